/* The companion chips reach the tube's pixels. tests/serve/tube.c has the filters and lines. */
#include "support/companions.h"

enum { WIDTH = CRTMCU_TUBE_WIDTH, HEIGHT = CRTMCU_TUBE_HEIGHT, RED = 0, GREEN = 1, BLUE = 2 };

/* The unlit glass is darker than this. */
enum { GLASS = 20 };

static crtmcu_tube *tube;
static const uint8_t (*pixels)[WIDTH][4];

static void look(crtmcu *machine)
{
    crtmcu_tube_update(tube, machine);
    pixels = (const uint8_t(*)[WIDTH][4])crtmcu_tube_pixels(tube);
}

static void set(crtmcu *machine, int address, const char *bytes)
{
    send(machine, address, bytes);
    run_for(machine, 20 * MS);
    look(machine);
}

/* With `has_video` false, the tube shows only what the OSD draws. */
static crtmcu *scanning_monitor(bool has_video)
{
    crtmcu *machine = with_companions(idle_chip("nt68f62"));
    at(machine, 0, has_video ? "video=640x480@60" : "video=none");
    run_for(machine, 100 * MS);
    set(machine, DEFLECTION, "0x17 6");
    return machine;
}

typedef struct box {
    int left;
    int right;
    int top;
    int bottom;
    int count;
} box;

/* This bounds the pixels of some rows in which a gun is well lit. */
static box lit_in(int gun, int first_row, int rows)
{
    box lit = {WIDTH, -1, HEIGHT, -1, 0};
    for (int y = first_row; y < first_row + rows; y++)
        for (int x = 0; x < WIDTH; x++)
            if (pixels[y][x][gun] > 100)
                lit = (box){x < lit.left ? x : lit.left, x > lit.right ? x : lit.right,
                            y < lit.top ? y : lit.top, y, lit.count + 1};
    return lit;
}

#define ALL(gun) lit_in(gun, 0, HEIGHT)
#define TOP lit_in(GREEN, 20, 8)
#define MIDDLE lit_in(GREEN, 215, 50)
#define BOTTOM lit_in(GREEN, 452, 8)

static int width_of(box lit)
{
    return lit.right - lit.left + 1;
}

static int height_of(box lit)
{
    return lit.bottom - lit.top + 1;
}

static void the_tube_is_dark_unless_both_outputs_run(void **state)
{
    (void)state;
    crtmcu *machine = scanning_monitor(true);
    assert_true(ALL(GREEN).count > 10000);
    set(machine, DEFLECTION, "0x17 4");
    assert_int_equal(ALL(GREEN).count, 0);
    set(machine, DEFLECTION, "0x17 2");
    assert_int_equal(ALL(GREEN).count, 0);
    at(machine, 0, "deflection=xray");
    set(machine, DEFLECTION, "0x17 6");
    assert_int_equal(ALL(GREEN).count, 0);
}

static void deflection_data_acts_at_the_next_vsync(void **state)
{
    (void)state;
    crtmcu *machine = scanning_monitor(true);
    const edge_log *vsync = log_edges(machine, "VSYNC");
    crtmcu_time from = crtmcu_now(machine);
    run_for(machine, 40 * MS);
    crtmcu_time next = next_edge(vsync, from, false) + 4 * pulse_period(vsync, from, false);
    run_until(machine, next - 10 * MS);
    send(machine, DEFLECTION, "0x17 0");
    run_until(machine, next - 10 * US);
    assert_true(crtmcu_tube_update(tube, machine)->is_scanning);
    run_until(machine, next + 10 * US);
    assert_false(crtmcu_tube_update(tube, machine)->is_scanning);
}

/* Each row gives the way in which six edges move: left and right at the top, middle and bottom. */
static void each_register_moves_its_own_edges(void **state)
{
    (void)state;
    static const struct {
        const char *change;
        const char *back;
        const char *moves;
    } cases[] = {
        {"0x01 0xB0", "0x01 0x80", ">>>>>>"}, {"0x10 0x40", "0x10 0x80", "><><><"},
        {"0x0C 0x7F", "0x0C 0x40", "><..><"}, {"0x0D 0x7F", "0x0D 0x40", "><..<>"},
        {"0x0E 0x00", "0x0E 0x40", "><...."}, {"0x0F 0x00", "0x0F 0x40", "....><"},
        {"0x11 0x60", "0x11 0x40", "<<..<<"}, {"0x12 0x7F", "0x12 0x40", ">>..<<"},
        {"0x13 0x7F", "0x13 0x40", ">>...."}, {"0x14 0x7F", "0x14 0x40", "....>>"},
    };
    crtmcu *machine = scanning_monitor(true);
    /* Full brightness lights the whole raster. */
    set(machine, PREAMP, "2 255 255 255 255 0 0 0 0 255 255 255");
    int before[] = {TOP.left, TOP.right, MIDDLE.left, MIDDLE.right, BOTTOM.left, BOTTOM.right};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        set(machine, DEFLECTION, cases[i].change);
        int after[] = {TOP.left, TOP.right, MIDDLE.left, MIDDLE.right, BOTTOM.left, BOTTOM.right};
        char moves[7] = "";
        for (int each = 0; each < 6; each++)
            moves[each] =
                "<.>"[1 + (after[each] > before[each] + 6) - (after[each] < before[each] - 6)];
        assert_string_equal(moves, cases[i].moves);
        send(machine, DEFLECTION, cases[i].back);
    }
    set(machine, DEFLECTION, "7 0");
    box small = ALL(GREEN);
    assert_near(height_of(small), 0.74 * HEIGHT, 3);
    set(machine, DEFLECTION, "8 0x7F");
    assert_near(ALL(GREEN).top, small.top - 0.08 * HEIGHT, 3);
}

static void the_preamp_scales_the_video_and_moves_black(void **state)
{
    (void)state;
    crtmcu *machine = scanning_monitor(true);
    /* These are beside the card's label, and in the white at the top of its circle. */
    const uint8_t *black = pixels[355][240];
    const uint8_t *white = pixels[75][320];
    int usual = white[RED] - black[RED];
    assert_true(black[RED] < GLASS && usual > 180);
    set(machine, PREAMP, "1 90");
    assert_near(white[RED] - black[RED], usual / 2.0, 2);
    set(machine, PREAMP, "1 180 255");
    assert_true(black[RED] > 3 * GLASS);
    set(machine, PREAMP, "2 128 180 0");
    assert_true(white[GREEN] < GLASS && white[RED] > 200 && white[BLUE] > 200);
    set(machine, PREAMP, "12 255");
    assert_true(black[BLUE] > 3 * GLASS && black[RED] < GLASS);
}

/* A line has 768 dots, of which 80% fill 92% of the screen. The free-running frame has 525 lines.
 */
#define DOT (0.92 * WIDTH / (0.8 * 768))
#define LINE (0.92 * HEIGHT / (525 / 1.07))

static void a_cell_has_its_colour_size_and_place(void **state)
{
    (void)state;
    crtmcu *machine = scanning_monitor(false);
    set(machine, OSD, "0xAF 17 0x80 0xA2 4 0x40");
    box cell = ALL(RED);
    assert_near(width_of(cell), 12 * DOT, 1.5);
    assert_near(height_of(cell), 18 * LINE, 1.5);
    assert_int_equal(ALL(GREEN).count + ALL(BLUE).count, 0);
    set(machine, OSD, "0xAF 12 26 13 25");
    assert_near(ALL(RED).left, cell.left + 60 * DOT, 1.5);
    assert_near(ALL(RED).top, cell.top + 40 * LINE, 1.5);
    set(machine, OSD, "0xA2 30 3 0xAF 14 0x44");
    assert_near(width_of(ALL(RED)), 24 * DOT, 1.5);
    assert_near(height_of(ALL(RED)), 80 * LINE, 1.5);
    set(machine, OSD, "0xAF 17 0");
    assert_int_equal(ALL(RED).count, 0);
}

static void the_first_window_lies_on_top(void **state)
{
    (void)state;
    crtmcu *machine = scanning_monitor(false);
    /* Blue has columns 0 to 4, red 0 to 9, and green ends before it starts. */
    set(machine, OSD, "0xAF 17 0x80 0x40 0x01 0x06 0x21 0x01 0x06 0x4C 0x54 0x06 0x4A");
    assert_near(width_of(ALL(BLUE)), 60 * DOT, 1.5);
    assert_near(height_of(ALL(BLUE)), 36 * LINE, 1.5);
    assert_near(ALL(RED).left, ALL(BLUE).right + 1, 1);
    assert_int_equal(ALL(GREEN).count, 0);
}

static void a_blinking_glyph_comes_and_goes(void **state)
{
    (void)state;
    crtmcu *machine = scanning_monitor(false);
    set(machine, OSD, "0xAF 17 0x80 0x80 0 0x41 0xA0 0 0x0A");
    assert_true(ALL(GREEN).count > 40);
    run_for(machine, 500 * MS);
    look(machine);
    assert_int_equal(ALL(GREEN).count, 0);
}

static void a_font_file_replaces_a_glyph_and_stays_in_a_snapshot(void **state)
{
    (void)state;
    crtmcu *machine = scanning_monitor(false);
    const char *font = "; A stroke at the left\nglyph 41\n";
    crtmcu_error error;
    for (int y = 0; y < 18; y++) {
        assert_false(crtmcu_osd_load_font(machine, NULL, "f.txt", font, strlen(font), &error));
        assert_contains(error.message, format_text("row %d of glyph 41", y + 1));
        font = format_text("%s###.........\n", font);
    }
    assert_true(crtmcu_osd_load_font(machine, NULL, "f.txt", font, strlen(font), &error));
    set(machine, OSD, "0xAF 17 0x80 0x80 0 0x41 0xA0 0 0x12");
    snapshot saved = save_snapshot(machine);
    crtmcu *copy = crtmcu_load("copy", saved.bytes, saved.size, NULL, NULL);
    look(copy);
    assert_near(width_of(ALL(GREEN)), 3 * DOT, 1.5);
    assert_near(ALL(BLUE).left, ALL(GREEN).right + 1, 1);
    crtmcu_free(copy);
    free(saved.bytes);
}

static void registers_tint_only_as_the_reference_preamp_or_when_the_board_says_so(void **state)
{
    (void)state;
    static const struct {
        const char *name;
        const char *settings;
        bool tints;
    } cases[] = {{"preamp", "size=3", true},
                 {"preamp", "size=16", false},
                 {"preamp", "size=3,gains=false", false},
                 {"dac", "size=3", false},
                 {"dac", "size=16,gains=true", true}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        crtmcu *machine = idle_chip("nt68f62");
        fit(machine, cases[i].name,
            format_text("registers,scl=SCL,sda=SDA,address=0x40,%s", cases[i].settings));
        crtmcu_tube_update(tube, machine);
        int level = -1;
        for (size_t each = 0; strcmp(crtmcu_tube_control_at(tube, each, &level), "red_gain") != 0;)
            each++;
        assert_int_equal(level, cases[i].tints ? 0 : 128);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_tube_is_dark_unless_both_outputs_run),
        cmocka_unit_test(deflection_data_acts_at_the_next_vsync),
        cmocka_unit_test(each_register_moves_its_own_edges),
        cmocka_unit_test(the_preamp_scales_the_video_and_moves_black),
        cmocka_unit_test(a_cell_has_its_colour_size_and_place),
        cmocka_unit_test(the_first_window_lies_on_top),
        cmocka_unit_test(a_blinking_glyph_comes_and_goes),
        cmocka_unit_test(a_font_file_replaces_a_glyph_and_stays_in_a_snapshot),
        cmocka_unit_test(registers_tint_only_as_the_reference_preamp_or_when_the_board_says_so),
    };
    tube = crtmcu_tube_new(NULL);
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    crtmcu_tube_free(tube);
    return failures;
}
