/*
 * Makes the reference monitor, sets its brightness over DDC/CI, and reads the tube's pixels.
 *
 *     brightness [FIRMWARE]
 *
 * FIRMWARE is an image for the NT68F62, which a library that was built without cc65 needs.
 */
#include <crtmcu/host.h>
#include <crtmcu/monitor.h>
#include <crtmcu/reference.h>

#include <stdio.h>

enum { VCP_BRIGHTNESS = 0x10, PIXELS = CRTMCU_TUBE_WIDTH * CRTMCU_TUBE_HEIGHT };

static bool load_file(crtmcu *machine, const char *path, crtmcu_error *error)
{
    static char bytes[1 << 18];
    FILE *file = fopen(path, "rb");
    if (!file) {
        snprintf(error->message, sizeof error->message, "cannot read %s", path);
        return false;
    }
    size_t size = fread(bytes, 1, sizeof bytes, file);
    fclose(file);
    return crtmcu_load_image(machine, path, bytes, size, CRTMCU_AT_END, error);
}

static bool switch_on(crtmcu *machine, const char *firmware, crtmcu_error *error)
{
    bool is_loaded = firmware ? load_file(machine, firmware, error)
                              : crtmcu_load_reference_firmware(machine, NULL, error);
    if (!is_loaded || !crtmcu_add_reference_board(machine, "monitor", error) ||
        !crtmcu_input(machine, 0, "video=1024x768@85", error))
        return false;
    /* The firmware finds the mode and degausses the tube. */
    crtmcu_run(machine, 2 * CRTMCU_SECOND);
    return true;
}

static bool try_brightness(crtmcu *machine, crtmcu_tube *tube, uint16_t value, crtmcu_error *error)
{
    if (!crtmcu_set_vcp(machine, VCP_BRIGHTNESS, value, error))
        return false;
    /* The PWM's filter needs time to settle. */
    crtmcu_run(machine, crtmcu_now(machine) + 200 * CRTMCU_MS);
    crtmcu_tube_update(tube, machine);
    const uint8_t *rgba = crtmcu_tube_pixels(tube);
    long green = 0;
    for (size_t i = 0; i < PIXELS; i++)
        green += rgba[4 * i + 1];
    printf("At brightness %u the mean green is %ld of 255\n", value, green / PIXELS);
    return true;
}

int main(int argc, char **argv)
{
    crtmcu_error error;
    crtmcu *machine = crtmcu_new(CRTMCU_OPTIONS(.chip = "nt68f62"), &error);
    crtmcu_tube *tube = machine ? crtmcu_tube_new(&error) : NULL;
    bool succeeded = tube && switch_on(machine, argc > 1 ? argv[1] : NULL, &error) &&
                     try_brightness(machine, tube, 20, &error) &&
                     try_brightness(machine, tube, 80, &error);
    if (!succeeded)
        fprintf(stderr, "%s\n", error.message);
    crtmcu_tube_free(tube);
    crtmcu_free(machine);
    return succeeded ? 0 : 1;
}
