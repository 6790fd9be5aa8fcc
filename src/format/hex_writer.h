/* Writes Intel HEX. */
#ifndef FORMAT_HEX_WRITER_H
#define FORMAT_HEX_WRITER_H

#include <crtmcu/crtmcu.h>

void hex_write_data(uint16_t address, const uint8_t *bytes, size_t size,
                    crtmcu_text_callback *write, void *user);
void hex_write_end(crtmcu_text_callback *write, void *user);

#endif
