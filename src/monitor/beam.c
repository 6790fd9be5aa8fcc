/*
 * Both the screen and the raster run from -1 to 1 on each axis. Each pixel of the screen is traced
 * back to its place in the raster. The ranges are chosen to be plain to see, and are no real
 * monitor's.
 */
#include "monitor/beam.h"

#include "board/parts/tda9210.h"
#include "monitor/arithmetic.h"

#define ASPECT ((float)TUBE_WIDTH / TUBE_HEIGHT)

/* A whole line or frame with its blanking, where the picture is 2 wide and high. */
#define LINE_LENGTH 2.5F
#define FRAME_LENGTH 2.14F

/* These are the shares of a line and of a frame that pass between flyback and the picture. */
#define LINE_START 0.14F
#define FRAME_START 0.05F

/* Without sync, the raster runs free with this many lines. */
enum { FREE_RUNNING_LINES = 525 };

typedef struct point {
    float x;
    float y;
} point;

typedef struct beam {
    point centre;
    point shrink; /* from the screen to the raster */
    float cosine;
    float sine;
    float pincushion;
    float pincushion_centre;
    float balance;
    float trapezoid;
    float parallelogram;
    float corners[2]; /* This and the next have the top first, and then the bottom. */
    float corner_balances[2];
    float s_correction;
    float c_correction;
    bool tears;
    bool rolls;
    bool is_muted;
    float blacks[3];
    float gains[3];
    float osd_whites[3];
    float frame_lines;
    float degauss; /* its field, from 0 to 1 */
    float phase;
} beam;

/* This is how far a control is from its middle, from -1 to 1. */
static float deviation(const tube_signals *signals, tube_control control)
{
    return (float)(signals->controls[control] - TUBE_NEUTRAL) / TUBE_NEUTRAL;
}

/*
 * With a TDA9210, full video swings about 4 V. Brightness adds up to 2 V before the drive, and the
 * cut-off spans 2.3 V after it. The tube is just black with both at mid-scale.
 */
static void set_up_gun(beam *self, const tube_signals *s, int gun)
{
    tube_control gain_control = (tube_control)(TUBE_RED_GAIN + gun);
    float gain = 1 + deviation(s, gain_control);
    float contrast = 0.88F + 0.6F * deviation(s, TUBE_CONTRAST);
    float black = 0.3F * deviation(s, TUBE_BRIGHTNESS);
    if (s->has_preamp_chip) {
        gain = (float)s->controls[gain_control] / TDA9210_NOMINAL_GAIN;
        contrast = 0.88F * (float)s->controls[TUBE_CONTRAST] / TDA9210_NOMINAL_GAIN;
        black = 0.25F * (gain * (1 + deviation(s, TUBE_BRIGHTNESS)) - 1);
    }
    self->blacks[gun] =
        255 * (black + 0.29F * deviation(s, (tube_control)(TUBE_RED_CUT_OFF + gun)));
    self->gains[gun] = contrast * gain;
    self->osd_whites[gun] = 255 * gain * (0.5F + 0.045F * (float)s->osd_contrast);
}

static beam beam_of(const tube_signals *s)
{
    float angle = 0.07F * deviation(s, TUBE_ROTATION);
    float left = 1 - (float)s->degauss / DEGAUSS_STEPS;
    beam self = {
        .centre = {0.16F * deviation(s, TUBE_H_POSITION), -0.16F * deviation(s, TUBE_V_POSITION)},
        .shrink = {1 / (0.92F + 0.18F * deviation(s, TUBE_H_SIZE)),
                   1 / (0.92F + 0.18F * deviation(s, TUBE_V_SIZE))},
        .cosine = cosine(angle),
        .sine = sine(angle),
        .pincushion = -0.12F * deviation(s, TUBE_PINCUSHION),
        .balance = -0.1F * deviation(s, TUBE_PINCUSHION_BALANCE),
        .trapezoid = -0.1F * deviation(s, TUBE_TRAPEZOID),
        .parallelogram = -0.06F * deviation(s, TUBE_PARALLELOGRAM),
        .corners = {0.08F * deviation(s, TUBE_TOP_CORNER),
                    0.08F * deviation(s, TUBE_BOTTOM_CORNER)},
        .corner_balances = {0.06F * deviation(s, TUBE_TOP_BALANCE),
                            0.06F * deviation(s, TUBE_BOTTOM_BALANCE)},
        .s_correction = -0.12F * deviation(s, TUBE_S_CORRECTION),
        .c_correction = 0.05F * deviation(s, TUBE_C_CORRECTION),
        .tears = s->has_video && !s->h_is_locked,
        .rolls = s->has_video && !s->v_is_locked,
        .is_muted = s->is_muted,
        .frame_lines = s->h_rate && s->v_rate ? 1000 * (float)s->h_rate / (float)s->v_rate
                                              : FREE_RUNNING_LINES,
        /* The thermistor never quite stops the current. */
        .degauss = s->degauss ? 0.03F + left * left : 0,
        .phase = 2.4F * (float)s->degauss,
    };
    /* A TDA9112's parabola stays with the screen, so its VPOS skews the pincushion. */
    if (s->has_deflection_chip)
        self.pincushion_centre = -self.centre.y;
    for (int gun = 0; gun < 3; gun++)
        set_up_gun(&self, s, gun);
    return self;
}

static float wrap(float value, float length)
{
    return value - length * round_down((value + 1) / length);
}

static point trace(const beam *self, point on_screen)
{
    float x = (on_screen.x * self->cosine + on_screen.y * self->sine / ASPECT) - self->centre.x;
    float y = (on_screen.y * self->cosine - on_screen.x * self->sine * ASPECT) - self->centre.y;
    y *= self->shrink.y;
    y += (self->s_correction * y + self->c_correction) * (1 - y * y);
    int half = y > 0;
    float bow = y - self->pincushion_centre;
    float corner = y * y * y * y;
    float width =
        1 + self->trapezoid * y + self->pincushion * bow * bow + self->corners[half] * corner;
    float shift =
        self->parallelogram * y + self->balance * y * y + self->corner_balances[half] * corner;
    return (point){(x * self->shrink.x - shift) / width, y};
}

/* 1 inside the raster, and falling to 0 over the last pixel. */
static float coverage(point at)
{
    return clamp((1 - magnitude(at.x)) * TUBE_WIDTH / 2, 0, 1) *
           clamp((1 - magnitude(at.y)) * TUBE_HEIGHT / 2, 0, 1);
}

static void sample(const picture *video, point at, float colour[3])
{
    float x = clamp((at.x + 1) * TUBE_WIDTH / 2 - 0.5F, 0, TUBE_WIDTH - 1.001F);
    float y = clamp((at.y + 1) * TUBE_HEIGHT / 2 - 0.5F, 0, TUBE_HEIGHT - 1.001F);
    const uint8_t(*above)[4] = &video->pixels[(int)y][(int)x];
    const uint8_t(*below)[4] = &video->pixels[(int)y + 1][(int)x];
    int right = (int)(x * 256) % 256;
    int down = (int)(y * 256) % 256;
    for (int gun = 0; gun < 3; gun++) {
        int top = above[0][gun] * (256 - right) + above[1][gun] * right;
        int bottom = below[0][gun] * (256 - right) + below[1][gun] * right;
        colour[gun] = (float)(top * (256 - down) + bottom * down) / 65536;
    }
}

static void add_video(const beam *self, const picture *video, point at, float light[3])
{
    if (self->tears)
        at.x = wrap(at.x + 9 * at.y, LINE_LENGTH);
    if (self->rolls)
        at.y = wrap(at.y + 0.8F, FRAME_LENGTH);
    if (self->is_muted || at.x > 1 || at.y > 1)
        return;
    sample(video, at, light);
    for (int gun = 0; gun < 3; gun++)
        light[gun] = clamp(self->blacks[gun] + light[gun] * self->gains[gun], 0, 255);
}

/* The display is timed from flyback, so it neither tears nor rolls, and muting leaves it. */
static void add_osd(const beam *self, const osd_layer *osd, point at, float light[3])
{
    enum { GRID = 3 }; /* A pixel can span several dots, so it takes a grid of samples. */
    point scale = {(float)osd->line_length / LINE_LENGTH, self->frame_lines / FRAME_LENGTH};
    float x = (at.x + 1 + LINE_START * LINE_LENGTH) * scale.x - (float)osd->left;
    float y = (at.y + 1 + FRAME_START * FRAME_LENGTH) * scale.y - (float)osd->top;
    if (x < -2 || x > OSD_DOTS + 2 || y < -2 || y > (float)osd->lines + 2)
        return;
    float change[3] = {0};
    for (int i = 0; i < GRID * GRID; i++) {
        int across = i % GRID - GRID / 2;
        int down = i / GRID - GRID / 2;
        int column = (int)round_down(x + (float)across * scale.x * 2 / (GRID * TUBE_WIDTH));
        int line = (int)round_down(y + (float)down * scale.y * 2 / (GRID * TUBE_HEIGHT));
        bool is_inside = column >= 0 && column < OSD_DOTS && line >= 0 && line < osd->lines;
        uint8_t dot = is_inside ? osd->dots[line][column] : 0;
        for (int gun = 0; dot && gun < 3; gun++) {
            float level = dot & 4 >> gun ? self->osd_whites[gun] * (dot & OSD_DIM ? 0.6F : 1) : 0;
            change[gun] += clamp(self->blacks[gun] + level, 0, 255) - light[gun];
        }
    }
    for (int gun = 0; gun < 3; gun++)
        light[gun] += change[gun] / (GRID * GRID);
}

/* A tube's gamma is close to that of a PNG, so the guns' drive serves as the pixel's value. */
static void shine(const beam *self, const picture *video, const osd_layer *osd, point on_screen,
                  float light[3])
{
    point at = trace(self, on_screen);
    float inside = coverage(at);
    if (inside <= 0)
        return;
    add_video(self, video, at, light);
    if (osd->lines)
        add_osd(self, osd, at, light);
    for (int gun = 0; gun < 3; gun++)
        light[gun] *= inside;
}

static float centre_of(int pixel, int count)
{
    return (float)(2 * pixel + 1) / (float)count - 1;
}

void beam_draw(picture *screen, const picture *video, const osd_layer *osd,
               const tube_signals *signals)
{
    static const float glass[3] = {15, 18, 18};
    beam self = beam_of(signals);
    bool is_lit = signals->has_power && signals->is_scanning && (!signals->is_muted || osd->lines);
    /* Degaussing bends the beams onto each other's phosphors. */
    float stains[TUBE_WIDTH][3];
    for (int x = 0; x < TUBE_WIDTH; x++)
        for (int gun = 0; gun < 3; gun++)
            stains[x][gun] = sine(4 * centre_of(x, TUBE_WIDTH) + self.phase + 2.1F * (float)gun);
    for (int y = 0; y < TUBE_HEIGHT; y++) {
        float down = centre_of(y, TUBE_HEIGHT);
        float shake = 0.05F * self.degauss * sine(7 * down + self.phase);
        float stain = 0.6F * self.degauss * cosine(2 * down + self.phase);
        for (int x = 0; x < TUBE_WIDTH; x++) {
            float across = centre_of(x, TUBE_WIDTH);
            float light[3] = {0};
            if (is_lit)
                shine(&self, video, osd, (point){across + shake, down}, light);
            float shade = 1 - 0.07F * (across * across + down * down);
            uint8_t *pixel = screen->pixels[y][x];
            for (int gun = 0; gun < 3; gun++) {
                float seen = glass[gun] + light[gun] * (1 + stain * stains[x][gun]);
                pixel[gun] = (uint8_t)clamp(seen * shade, 0, 255);
            }
            pixel[3] = 255;
        }
    }
}
