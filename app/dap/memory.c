/* Memory as bytes and as instructions. */
#include "dap/adapter.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_INSTRUCTIONS = 4096, FARTHEST_BACK = 1024 };

static const char base64[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

bool on_read_memory(adapter *self, const json_t *arguments, json_t *body)
{
    static char text[ADDRESSES / 3 * 4 + 4];
    int64_t address = 0;
    int64_t wanted = number_argument(arguments, "count");
    if (!address_argument(self, arguments, "memoryReference", &address))
        return false;
    if (address < 0 || wanted < 0)
        return FAIL(&self->error, "an address or a count cannot be negative");
    int64_t count = address < ADDRESSES ? ADDRESSES - address : 0;
    count = wanted < count ? wanted : count;
    size_t used = 0;
    for (int64_t done = 0; done < count; done += 3) {
        unsigned group = 0;
        for (int64_t i = done; i < done + 3; i++)
            group = group << 8 |
                    (i < count ? crtmcu_peek(self->session->machine, (uint16_t)(address + i)) : 0U);
        for (int i = 0; i < 4; i++)
            text[used++] = done + i <= count ? base64[group >> (18 - 6 * i) & 63] : '=';
    }
    json_object_set_new(body, "address", address_json((unsigned)address));
    json_object_set_new(body, "data", json_stringn(text, used));
    json_object_set_new(body, "unreadableBytes", json_integer(wanted - count));
    return true;
}

bool on_write_memory(adapter *self, const json_t *arguments, json_t *body)
{
    const char *text = text_argument(arguments, "data");
    size_t digits = strspn(text, base64);
    int64_t address = 0;
    if (!address_argument(self, arguments, "memoryReference", &address))
        return false;
    if (text[digits + strspn(text + digits, "=")] || digits % 4 == 1)
        return FAIL(&self->error, "the data is not base64");
    int64_t count = (int64_t)(digits * 3 / 4);
    if (address < 0 || address + count > ADDRESSES)
        return FAIL(&self->error, "memory runs from $0000 to $FFFF");
    for (int64_t i = 0; i < count; i++) {
        const char *pair = text + i * 4 / 3;
        long bits = (strchr(base64, pair[0]) - base64) << 6 | (strchr(base64, pair[1]) - base64);
        char where[16];
        crtmcu_error error;
        snprintf(where, sizeof where, "*$%04X", (unsigned)(address + i));
        if (!crtmcu_debugger_assign(self->session->debugger, where, bits >> (4 - i % 3 * 2) & 0xFF,
                                    &error))
            return FAIL(&self->error, "%s, so only %lld bytes were written", error.message,
                        (long long)i);
    }
    json_object_set_new(body, "bytesWritten", json_integer(count));
    return true;
}

static unsigned size_at(adapter *self, int64_t address)
{
    char text[8];
    return crtmcu_instruction_at(self->session->machine, (uint16_t)address, text, sizeof text);
}

/* Gives its size. The protocol wants a filler for each instruction that there is not. */
static unsigned add_instruction(adapter *self, json_t *list, int64_t address)
{
    crtmcu *machine = self->session->machine;
    if (address < 0 || address >= ADDRESSES) {
        json_array_append_new(list, json_pack("{so ss ss}", "address",
                                              json_sprintf("%lld", (long long)address),
                                              "instruction", "", "presentationHint", "invalid"));
        return 1;
    }
    char text[128];
    char bytes[12] = "";
    unsigned size = crtmcu_instruction_at(machine, (uint16_t)address, text, sizeof text);
    for (unsigned i = 0; i < size; i++)
        snprintf(bytes + strlen(bytes), sizeof bytes - strlen(bytes), i ? " %02X" : "%02X",
                 crtmcu_peek(machine, (uint16_t)(address + i)));
    json_t *made = json_pack("{so so ss}", "address", address_json((unsigned)address),
                             "instruction", text_json(text), "instructionBytes", bytes);
    unsigned offset = 0;
    const char *name = crtmcu_symbol_at(machine, (uint16_t)address, &offset);
    if (name && !offset)
        json_object_set_new(made, "symbol", text_json(name));
    add_source_line(self, made, "location", (uint16_t)address);
    json_array_append_new(list, made);
    return size;
}

/* The addresses of the `count` instructions before one. Where none leads there, a byte is one. */
static void find_earlier(adapter *self, int64_t address, int64_t *addresses, int64_t count)
{
    while (count) {
        int64_t first = address;
        if (address > 0 && address < ADDRESSES)
            first = crtmcu_instructions_before(self->session->machine, (uint16_t)address,
                                               (unsigned)count);
        if (first == address) {
            addresses[--count] = --address;
            continue;
        }
        for (int64_t at = first; at < address; at += size_at(self, at))
            count--;
        for (int64_t at = first, i = count; at < address; at += size_at(self, at))
            addresses[i++] = at;
        address = first;
    }
}

bool on_disassemble(adapter *self, const json_t *arguments, json_t *body)
{
    int64_t address = 0;
    int64_t first = number_argument(arguments, "instructionOffset");
    int64_t count = number_argument(arguments, "instructionCount");
    if (!address_argument(self, arguments, "memoryReference", &address))
        return false;
    if (first < -FARTHEST_BACK || first > MAX_INSTRUCTIONS || count > MAX_INSTRUCTIONS)
        return FAIL(&self->error, "a listing may have %d instructions, and begin %d back",
                    MAX_INSTRUCTIONS, FARTHEST_BACK);
    int64_t earlier[FARTHEST_BACK] = {0};
    find_earlier(self, address, earlier, first < 0 ? -first : 0);
    for (int64_t i = 0; i < first; i++)
        address += size_at(self, address);
    json_t *list = json_array();
    for (int64_t i = 0; i < count; i++) {
        if (first + i < 0)
            add_instruction(self, list, earlier[i]);
        else
            address += add_instruction(self, list, address);
    }
    json_object_set_new(body, "instructions", list);
    return true;
}
