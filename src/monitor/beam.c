/*
 * Both the screen and the raster run from -1 to 1 on each axis. Each pixel of the screen is traced
 * back to its place in the raster. The ranges are chosen to be plain to see, and are no real
 * monitor's.
 */
#include "monitor/beam.h"

#include "monitor/arithmetic.h"

#define ASPECT ((float)TUBE_WIDTH / TUBE_HEIGHT)

/* A whole line or frame with its blanking, where the picture is 2 wide and high. */
#define LINE_LENGTH 2.5F
#define FRAME_LENGTH 2.14F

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
    float balance;
    float trapezoid;
    bool tears;
    bool rolls;
    float black;
    float gains[3];
    float degauss; /* its field, from 0 to 1 */
    float phase;
} beam;

/* From -1 to 1. */
static float setting(const tube_signals *signals, tube_control control)
{
    return (float)(signals->controls[control] - TUBE_NEUTRAL) / TUBE_NEUTRAL;
}

static beam beam_of(const tube_signals *s)
{
    float angle = 0.07F * setting(s, TUBE_ROTATION);
    float left = 1 - (float)s->degauss / DEGAUSS_STEPS;
    beam self = {
        .centre = {0.16F * setting(s, TUBE_H_POSITION), -0.16F * setting(s, TUBE_V_POSITION)},
        .shrink = {1 / (0.92F + 0.18F * setting(s, TUBE_H_SIZE)),
                   1 / (0.92F + 0.18F * setting(s, TUBE_V_SIZE))},
        .cosine = cosine(angle),
        .sine = sine(angle),
        .pincushion = -0.12F * setting(s, TUBE_PINCUSHION),
        .balance = -0.1F * setting(s, TUBE_PINCUSHION_BALANCE),
        .trapezoid = -0.1F * setting(s, TUBE_TRAPEZOID),
        .tears = s->has_video && !s->h_is_locked,
        .rolls = s->has_video && !s->v_rate,
        .black = 255 * 0.3F * setting(s, TUBE_BRIGHTNESS),
        /* The thermistor never quite stops the current. */
        .degauss = s->degauss ? 0.03F + left * left : 0,
        .phase = 2.4F * (float)s->degauss,
    };
    for (int gun = 0; gun < 3; gun++)
        self.gains[gun] = (0.88F + 0.6F * setting(s, TUBE_CONTRAST)) *
                          (1 + setting(s, (tube_control)(TUBE_RED_GAIN + gun)));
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
    float width = 1 + self->pincushion * y * y + self->trapezoid * y;
    return (point){(x * self->shrink.x - self->balance * y * y) / width, y};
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

/* A tube's gamma is close to that of a PNG, so the guns' drive serves as the pixel's value. */
static void shine(const beam *self, const picture *video, point on_screen, float light[3])
{
    point at = trace(self, on_screen);
    float inside = coverage(at);
    if (inside <= 0)
        return;
    if (self->tears)
        at.x = wrap(at.x + 9 * at.y, LINE_LENGTH);
    if (self->rolls)
        at.y = wrap(at.y + 0.8F, FRAME_LENGTH);
    if (at.x > 1 || at.y > 1)
        return;
    sample(video, at, light);
    for (int gun = 0; gun < 3; gun++)
        light[gun] = inside * clamp(self->black + light[gun] * self->gains[gun], 0, 255);
}

static float centre_of(int pixel, int count)
{
    return (float)(2 * pixel + 1) / (float)count - 1;
}

void beam_draw(picture *screen, const picture *video, const tube_signals *signals)
{
    static const float glass[3] = {15, 18, 18};
    beam self = beam_of(signals);
    bool is_lit = signals->has_power && !signals->is_muted;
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
                shine(&self, video, (point){across + shake, down}, light);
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
