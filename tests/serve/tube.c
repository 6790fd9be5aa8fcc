/* `run --screenshot`: the picture follows the board's signals, whatever the firmware. */
#include "support/command.h"

#include <dlfcn.h>
#include <png.h>

enum { WIDTH = 640, HEIGHT = 480, RED = 0, GREEN = 1, BLUE = 2 };

/* The glass is never darker or lighter than a very dark grey. */
enum { GLASS = 20 };

static uint8_t pixels[HEIGHT][WIDTH][3];

static void *png_function(const char *name)
{
    void *function = dlsym(dlopen("libpng16.so.16", RTLD_LAZY), name);
    assert_non_null(function);
    return function;
}

static void shoot(const char *arguments)
{
    command_result result = run_crtmcu("run %s --screenshot shot.png", arguments);
    assert_string_equal(result.err, "");
    __typeof__(png_image_begin_read_from_file) *begin = NULL;
    __typeof__(png_image_finish_read) *finish = NULL;
    *(void **)&begin = png_function("png_image_begin_read_from_file");
    *(void **)&finish = png_function("png_image_finish_read");
    png_image image = {.version = PNG_IMAGE_VERSION};
    assert_true(begin(&image, scratch_path("shot.png")));
    assert_true(image.width == WIDTH && image.height == HEIGHT);
    image.format = PNG_FORMAT_RGB;
    assert_true(finish(&image, NULL, pixels, 0, NULL));
}

/* It only turns on the NT6862's sync outputs, so that the test has its hands on all else. */
static void write_firmware(const char *name, uint8_t hvcon)
{
    uint8_t rom[256] = {0xA9, hvcon, 0x85, 0x07, 0x4C, 0x04, 0xFF};
    rom[0xFD] = 0xFF;
    scratch_file(name, rom, sizeof rom);
}

static void shoot_part(const char *name, const char *kind, const char *level)
{
    const char *board = format_text("part('%s', '%s', { pin = 'P10' })", name, kind);
    scratch_file("board.lua", board, strlen(board));
    write_firmware("sync.bin", 0x03);
    shoot(format_text("sync.bin --chip nt6862 --board board.lua --video 640x480@60 --for 200ms "
                      "--at 0ms:P10=%s",
                      level));
}

static void shoot_control(const char *name, const char *volts)
{
    shoot_part(name, "filter", volts);
}

static double mean_of(int gun)
{
    double sum = 0;
    for (int y = 0; y < HEIGHT; y++)
        for (int x = 0; x < WIDTH; x++)
            sum += pixels[y][x][gun];
    return sum / WIDTH / HEIGHT;
}

/* The card's border has white blocks, so the lit pixels of a band reach the raster's edge. */
typedef struct extent {
    int left;
    int right;
    int top;
    int bottom;
} extent;

static extent extent_of(int first_row, int rows)
{
    extent lit = {WIDTH, -1, HEIGHT, -1};
    for (int y = first_row; y < first_row + rows; y++)
        for (int x = 0; x < WIDTH; x++) {
            if (pixels[y][x][GREEN] < 100)
                continue;
            lit.left = x < lit.left ? x : lit.left;
            lit.right = x > lit.right ? x : lit.right;
            lit.top = y < lit.top ? y : lit.top;
            lit.bottom = y;
        }
    return lit;
}

#define WHOLE extent_of(0, HEIGHT)
#define TOP extent_of(40, 50)
#define MIDDLE extent_of(215, 50)
#define BOTTOM extent_of(390, 50)

static int width_of(extent band)
{
    return band.right - band.left;
}

static void a_board_without_a_signal_has_its_middle_value(void **state)
{
    (void)state;
    shoot_control("unheeded", "5V");
    const char *bare = hex_text(pixels, sizeof pixels);
    assert_near(WHOLE.left, WIDTH - 1 - WHOLE.right, 1);
    assert_near(WHOLE.top, HEIGHT - 1 - WHOLE.bottom, 1);
    assert_in_range(width_of(WHOLE), WIDTH * 8 / 10, WIDTH - 10);
    shoot_control("h_size", "2.5V");
    assert_true(strcmp(bare, hex_text(pixels, sizeof pixels)) == 0);
}

static void brightness_moves_black_and_contrast_moves_white(void **state)
{
    (void)state;
    /* Beside the label, and in the white at the top of the circle. */
    const uint8_t *black = pixels[355][240];
    const uint8_t *white = pixels[75][320];
    shoot_control("brightness", "2.5V");
    int usual_white = *white;
    assert_true(*black < GLASS);
    shoot_control("brightness", "5V");
    assert_true(*black > 3 * GLASS);
    shoot_control("contrast", "5V");
    assert_true(*black < GLASS);
    shoot_control("contrast", "1V");
    assert_true(*white < usual_white - 50);
}

static void a_gain_changes_only_its_colour(void **state)
{
    (void)state;
    shoot_control("green_gain", "2.5V");
    double red = mean_of(RED);
    shoot_control("green_gain", "0V");
    assert_true(mean_of(GREEN) < GLASS);
    assert_near(mean_of(RED), red, 0);
    shoot("--chip wt6016 --video 640x480@60 --for 1.2s "
          "--at '500ms:i2c=w7@0x37 0x51 0x84 3 0x1A 0 0 0xA2'");
    assert_true(mean_of(BLUE) < GLASS + 2 && mean_of(RED) > 4 * GLASS);
}

static void size_and_position_move_the_edges(void **state)
{
    (void)state;
    shoot_control("h_size", "2.5V");
    extent usual = WHOLE;
    shoot_control("h_size", "1V");
    assert_true(WHOLE.left > usual.left + 20 && WHOLE.right < usual.right - 20);
    assert_int_equal(WHOLE.top, usual.top);
    shoot_control("v_size", "1V");
    assert_true(WHOLE.top > usual.top + 15 && WHOLE.bottom < usual.bottom - 15);
    assert_int_equal(WHOLE.left, usual.left);
    shoot_control("h_position", "3.5V");
    assert_true(WHOLE.left > usual.left + 10);
    assert_near(width_of(WHOLE), width_of(usual), 1);
    shoot_control("v_position", "3.5V");
    assert_true(WHOLE.top < usual.top - 10 && WHOLE.bottom < usual.bottom - 10);
}

static void each_distortion_has_its_shape(void **state)
{
    (void)state;
    shoot_control("pincushion", "5V");
    assert_true(width_of(MIDDLE) > width_of(TOP) + 20);
    assert_near(width_of(TOP), width_of(BOTTOM), 10);
    shoot_control("pincushion_balance", "5V");
    assert_true(MIDDLE.right > TOP.right + 8 && MIDDLE.left > TOP.left + 8);
    shoot_control("trapezoid", "4V");
    assert_true(width_of(TOP) > width_of(MIDDLE) + 10 && width_of(MIDDLE) > width_of(BOTTOM) + 10);
    shoot_control("rotation", "5V");
    assert_true(TOP.left > BOTTOM.left + 15 && TOP.right > BOTTOM.right + 15);
}

/* The request sets that feature to 90. */
static void shoot_feature(const char *board, int code)
{
    shoot(format_text("--chip nt68f62 --board %s --video 640x480@60 --for 1.2s "
                      "--at '500ms:i2c=w7@0x37 0x51 0x84 3 %d 0 90 %d'",
                      board, code, 0x6E ^ 0x51 ^ 0x84 ^ 3 ^ code ^ 90));
}

static void a_control_shapes_the_picture_alike_on_both_reference_boards(void **state)
{
    (void)state;
    static const int codes[] = {0x20, 0x22, 0x30, 0x32, 0x24, 0x26, 0x42, 0x44};
    for (size_t i = 0; i < COUNT_OF(codes); i++) {
        shoot_feature("monitor", codes[i]);
        extent top = TOP;
        extent whole = WHOLE;
        shoot_feature("monitor-osd", codes[i]);
        assert_near(TOP.left, top.left, 2);
        assert_near(TOP.right, top.right, 2);
        assert_near(WHOLE.top, whole.top, 2);
    }
}

static void degaussing_shakes_the_picture_and_dies_away(void **state)
{
    (void)state;
    shoot_part("degauss", "line", "0");
    int usual = width_of(WHOLE);
    shoot_part("degauss", "line", "1");
    assert_true(width_of(WHOLE) > usual + 8);
    shoot("--chip nt6862 --video 640x480@60 --for 950ms");
    assert_near(width_of(WHOLE), usual, 2);
}

static void it_is_dark_when_muted_or_without_power_or_video(void **state)
{
    (void)state;
    static const char *const inputs[] = {"VDD=0V", "video=none", "video=640x480@60,standby",
                                         "video=640x480@60,suspend"};
    for (size_t i = 0; i < COUNT_OF(inputs); i++) {
        shoot_part("mute", "line", format_text("0 --at 100ms:%s", inputs[i]));
        assert_true(mean_of(GREEN) < GLASS);
    }
    shoot_part("mute", "line", "1");
    assert_true(mean_of(GREEN) < GLASS);
}

/* The red bar is the only thing that is pure red, but for the mark at the circle's foot. */
static int pure_red_in_bar(void)
{
    int count = 0;
    for (int y = 140; y < 210; y++)
        for (int x = 370; x < 408; x++)
            count += pixels[y][x][RED] > 150 && pixels[y][x][GREEN] < GLASS;
    return count;
}

static void lost_sync_scrambles_the_card(void **state)
{
    (void)state;
    static const uint8_t hvcons[] = {0x03, 0x83, 0x43};
    for (size_t i = 0; i < COUNT_OF(hvcons); i++) {
        write_firmware("sync.bin", hvcons[i]);
        shoot("sync.bin --chip nt6862 --video 640x480@60 --for 200ms");
        assert_true(mean_of(GREEN) > 3 * GLASS);
        assert_true(i == 0 ? pure_red_in_bar() == 70 * 38 : pure_red_in_bar() < 70 * 38 / 2);
    }
}

static void every_family_shows_composite_sync(void **state)
{
    (void)state;
    static const char *const chips[] = {"nt68f62", "nt68p61a", "wt6016"};
    for (size_t i = 0; i < COUNT_OF(chips); i++) {
        shoot(format_text("--chip %s --video 800x600@75,composite --for 1.2s", chips[i]));
        assert_int_equal(pure_red_in_bar(), 70 * 38);
    }
}

static int strokes_along(const uint8_t *first, size_t stride, int count)
{
    int strokes = 0;
    for (size_t i = 1; i < (size_t)count; i++)
        strokes += first[i * stride] > 100 && first[(i - 1) * stride] <= 100;
    return strokes;
}

/* docs/nt6862.md and docs/wt6016.md: the hatch has 16 by 12 cells. */
static void burn_in_shows_the_chips_own_hatch(void **state)
{
    (void)state;
    static const char *const chips[] = {"nt6862", "wt6016"};
    for (size_t i = 0; i < COUNT_OF(chips); i++) {
        shoot(format_text("--chip %s --at 200ms:keys=menu --for 2.6s", chips[i]));
        assert_int_equal(strokes_along(pixels[222][0], sizeof pixels[0][0], WIDTH), 17);
        assert_int_equal(strokes_along(pixels[0][300], sizeof pixels[0], HEIGHT), 13);
    }
}

static void a_screenshot_leaves_the_run_as_it_was(void **state)
{
    (void)state;
    const char *run = "run --chip nt6862 --at 200ms:keys=menu --for 2.6s --json";
    assert_string_equal(run_crtmcu("%s --screenshot shot.png", run).out, run_crtmcu("%s", run).out);
}

static void bad_usage_is_refused(void **state)
{
    (void)state;
    write_firmware("sync.bin", 0x03);
    assert_refused(run_crtmcu("run sync.bin --chip nt6862 --screenshot sync.bin"), "overwrite");
    assert_refused(run_crtmcu("run sync.bin --chip 6502 --screenshot a.png"), "no sync pins");
    assert_refused(run_crtmcu("run --chip nt6862 --screenshot no/a.png"), "cannot write no/a.png");
    assert_refused(run_crtmcu("run --chip nt6862 --screenshot -"), "needs a file");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_board_without_a_signal_has_its_middle_value),
        cmocka_unit_test(brightness_moves_black_and_contrast_moves_white),
        cmocka_unit_test(a_gain_changes_only_its_colour),
        cmocka_unit_test(size_and_position_move_the_edges),
        cmocka_unit_test(each_distortion_has_its_shape),
        cmocka_unit_test(a_control_shapes_the_picture_alike_on_both_reference_boards),
        cmocka_unit_test(degaussing_shakes_the_picture_and_dies_away),
        cmocka_unit_test(it_is_dark_when_muted_or_without_power_or_video),
        cmocka_unit_test(lost_sync_scrambles_the_card),
        cmocka_unit_test(every_family_shows_composite_sync),
        cmocka_unit_test(burn_in_shows_the_chips_own_hatch),
        cmocka_unit_test(a_screenshot_leaves_the_run_as_it_was),
        cmocka_unit_test(bad_usage_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
