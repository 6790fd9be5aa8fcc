/* A part of one's own: a relay whose contact pulls P15 low 10 ms after P14 has gone low. */
#include <crtmcu/board.h>
#include <stdio.h>

typedef struct relay {
    crtmcu *machine;
    const crtmcu_pin *coil;
    const crtmcu_pin *contact;
} relay;

static void coil_changes(void *user, crtmcu_custom *part, const crtmcu_pin *pin, bool level)
{
    (void)user;
    (void)pin;
    (void)level;
    crtmcu_custom_set_timer(part, 0, 10 * CRTMCU_MS);
}

static void armature_arrives(void *user, crtmcu_custom *part, unsigned timer)
{
    (void)timer;
    const relay *self = user;
    bool is_energised = crtmcu_pin_level(self->machine, self->coil) == 0;
    crtmcu_custom_drive(part, self->contact, is_energised ? CRTMCU_LOW : CRTMCU_RELEASED);
}

static void print_edge(void *user, crtmcu_time time, bool level)
{
    (void)user;
    printf("P15 goes to %d at %g ms\n", level, (double)time / CRTMCU_MS);
}

static int fail(crtmcu *machine, const char *message)
{
    fprintf(stderr, "%s\n", message);
    crtmcu_free(machine);
    return 1;
}

int main(void)
{
    static const uint8_t idle_firmware[] = {0x4C, 0xF9, 0xFF, 0xF9, 0xFF, 0xF9, 0xFF};
    crtmcu_error error;
    crtmcu *machine = crtmcu_new(CRTMCU_OPTIONS(.chip = "nt68f62"), &error);
    if (!machine || !crtmcu_load_image(machine, "idle", idle_firmware, sizeof idle_firmware,
                                       CRTMCU_AT_END, &error))
        return fail(machine, error.message);

    /* All of this part's state is its timer and its drive, so it needs no `save` or `load`. */
    relay own = {machine, crtmcu_find_pin(machine, "P14", NULL),
                 crtmcu_find_pin(machine, "P15", NULL)};
    crtmcu_custom_callbacks callbacks = {
        .size = sizeof callbacks, .user = &own, .edge = coil_changes, .timer = armature_arrives};
    crtmcu_custom *part = crtmcu_add_custom(machine, "relay", &callbacks, &error);
    if (!part || !crtmcu_watch_pin(machine, "P15", print_edge, NULL, &error) ||
        !crtmcu_drive_pin(machine, 5 * CRTMCU_MS, own.coil, CRTMCU_LOW, &error) ||
        !crtmcu_drive_pin(machine, 50 * CRTMCU_MS, own.coil, CRTMCU_RELEASED, &error))
        return fail(machine, error.message);
    crtmcu_custom_watch(part, own.coil, true);

    if (crtmcu_run(machine, 100 * CRTMCU_MS) == CRTMCU_STOP_PART_FAULT)
        return fail(machine, crtmcu_part_fault(machine));
    crtmcu_free(machine);
    return 0;
}
