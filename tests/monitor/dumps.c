/* Firmware that was written apart from the project runs on a board of named parts. */
#include "support/companions.h"

static crtmcu *f986d(const char *video)
{
    size_t size = 0;
    const char *image = read_whole_file(test_data_path("dumps/f986d.bin"), &size);
    crtmcu *machine = new_machine((crtmcu_options){.chip = "nt68f62"});
    assert_true(crtmcu_load_image(machine, "f986d", image, size, CRTMCU_AT_END, NULL));
    fit(machine, "eeprom", "24c16,scl=SCL1,sda=SDA1,wp=P12");
    fit(machine, "deflection", "tda9112,scl=SCL1,sda=SDA1");
    fit(machine, "preamp", "tda9210,scl=SCL1,sda=SDA1");
    fit(machine, "osd", "mtv021,scl=SCL1,sda=SDA1");
    fit(machine, "keys", "keys,pin=ADC0,pull-up=10k,pull-down=22k,menu=22k");
    fit(machine, "mute", "line,pin=P05");
    wire(machine, "P22", "GND");
    at(machine, 0, "video=%s", video);
    run_until(machine, 1500 * MS);
    return machine;
}

typedef struct census {
    int white;
    int blue;    /* This is the dark blue of a window, which the test card lacks. */
    int left[2]; /* These are the picture's edges in its upper and its lower half. */
    int right[2];
} census;

static census count_pixels(crtmcu *machine)
{
    census seen = {.left = {CRTMCU_TUBE_WIDTH, CRTMCU_TUBE_WIDTH}};
    crtmcu_tube *tube = crtmcu_tube_new(NULL);
    crtmcu_tube_update(tube, machine);
    const uint8_t *pixel = crtmcu_tube_pixels(tube);
    for (int y = 0; y < CRTMCU_TUBE_HEIGHT; y++)
        for (int x = 0; x < CRTMCU_TUBE_WIDTH; x++, pixel += 4) {
            int half = y >= CRTMCU_TUBE_HEIGHT / 2;
            seen.blue += pixel[0] < 25 && pixel[1] < 25 && pixel[2] > 80 && pixel[2] < 150;
            if (pixel[0] < 150 || pixel[1] < 150 || pixel[2] < 150)
                continue;
            seen.white++;
            seen.left[half] = x < seen.left[half] ? x : seen.left[half];
            seen.right[half] = x > seen.right[half] ? x : seen.right[half];
        }
    crtmcu_tube_free(tube);
    return seen;
}

static void f986d_shows_a_centred_picture_that_fills_the_screen(void **state)
{
    (void)state;
    crtmcu *machine = f986d("1280x1024@85");
    census seen = count_pixels(machine);
    assert_string_equal(crtmcu_osd_text(machine, "osd", NULL), "");
    assert_true(seen.white > 30000 && seen.blue < 1000);
    assert_near(seen.left[0], seen.left[1], 2);
    assert_near(seen.right[0], seen.right[1], 2);
    assert_in_range(seen.left[0], 1, 40);
    assert_in_range(seen.right[0], CRTMCU_TUBE_WIDTH - 40, CRTMCU_TUBE_WIDTH - 1);
}

static void f986d_says_out_of_range_on_a_muted_screen(void **state)
{
    (void)state;
    crtmcu *machine = f986d("1600x1200@85");
    census seen = count_pixels(machine);
    assert_contains(crtmcu_osd_text(machine, "osd", NULL), "OUT OF RANGE\n");
    assert_true(seen.blue > 10000);
    assert_in_range(seen.white, 200, 5000);
}

static void f986d_opens_its_menu_on_a_key(void **state)
{
    (void)state;
    crtmcu *machine = f986d("1280x1024@85");
    at(machine, 0, "keys=menu");
    run_for(machine, 200 * MS);
    census seen = count_pixels(machine);
    assert_contains(crtmcu_osd_text(machine, "osd", NULL), "MAIN MENU\nCONTRAST\n");
    assert_true(seen.blue > 10000 && seen.white > 20000);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(f986d_shows_a_centred_picture_that_fills_the_screen),
        cmocka_unit_test(f986d_says_out_of_range_on_a_muted_screen),
        cmocka_unit_test(f986d_opens_its_menu_on_a_key),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
