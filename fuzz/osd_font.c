/* Font files and glyph maps for the on-screen display. */
#include "support/fuzz.h"

#include <crtmcu/monitor.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    crtmcu *machine = fuzz_machine("nt68f62");
    REQUIRE(crtmcu_add_part(machine, "osd", "mtv021,scl=SCL,sda=SDA", NULL));
    crtmcu_error error = {""};
    if (!crtmcu_osd_load_font(machine, "osd", "input", bytes, size, &error))
        REQUIRE(strstr(error.message, "input"));
    if (!crtmcu_osd_load_glyph_map(machine, "osd", "input", bytes, size, &error))
        REQUIRE(strstr(error.message, "input"));
    /* This shows every glyph. The memory has 512 glyphs, then attributes with the controls last. */
    uint8_t *memory = crtmcu_part_named(machine, "osd")->memory;
    for (int cell = 0; cell < 512; cell++)
        memory[cell] = (uint8_t)(cell / 32 * 30 + cell % 32);
    memory[512 + 15 * 32 + 17] = 0x80;
    for (const char *at = crtmcu_osd_text(machine, "osd", NULL); *at; at++)
        REQUIRE(*at == '\n' || (uint8_t)*at >= ' ');
    crtmcu_free(machine);
    return 0;
}
