#include "wasm/include/jansson.h"

#include <math.h>
#include <stdarg.h>
#include <stdint.h>
#include <string.h>

typedef enum json_kind { KIND_LITERAL, KIND_STRING, KIND_ARRAY, KIND_OBJECT } json_kind;

typedef struct member {
    char *key; /* NULL in an array */
    json_t *value;
} member;

struct json_t {
    json_kind kind;
    size_t references;
    member *members;
    size_t count; /* of members, or of bytes in the text */
    size_t capacity;
    char text[]; /* a string's content, or a literal as it is written */
};

static json_t *make(json_kind kind, const char *text, size_t size)
{
    json_t *self = calloc(1, sizeof *self + size + 1);
    if (!self)
        return NULL;
    self->kind = kind;
    self->references = 1;
    self->count = size;
    memcpy(self->text, text, size);
    return self;
}

static json_t *make_literal(const char *text)
{
    return make(KIND_LITERAL, text, strlen(text));
}

/* RFC 3629: no overlong form, no surrogate and nothing past U+10FFFF. */
static bool is_utf8(const unsigned char *text, size_t size)
{
    static const uint32_t smallest[] = {0, 0x80, 0x800, 0x10000};
    for (size_t at = 0; at < size;) {
        uint32_t code = text[at++];
        if (code < 0x80)
            continue;
        size_t more = (size_t)(code >= 0xC0) + (code >= 0xE0) + (code >= 0xF0);
        if (!more || code >= 0xF8 || more > size - at)
            return false;
        code &= 0x3FU >> more;
        for (size_t i = 0; i < more; i++, at++) {
            if ((text[at] & 0xC0) != 0x80)
                return false;
            code = code << 6 | (text[at] & 0x3FU);
        }
        if (code < smallest[more] || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF))
            return false;
    }
    return true;
}

json_t *json_object(void)
{
    return make(KIND_OBJECT, "", 0);
}

json_t *json_array(void)
{
    return make(KIND_ARRAY, "", 0);
}

json_t *json_stringn(const char *text, size_t size)
{
    return text && is_utf8((const unsigned char *)text, size) ? make(KIND_STRING, text, size)
                                                              : NULL;
}

json_t *json_string(const char *text)
{
    return text ? json_stringn(text, strlen(text)) : NULL;
}

json_t *json_integer(json_int_t number)
{
    char text[24];
    snprintf(text, sizeof text, "%lld", number);
    return make_literal(text);
}

json_t *json_real(double number)
{
    char text[32];
    snprintf(text, sizeof text, "%.17g", number);
    return isfinite(number) ? make_literal(text) : NULL;
}

json_t *json_boolean(bool truth)
{
    return make_literal(truth ? "true" : "false");
}

json_t *json_null(void)
{
    return make_literal("null");
}

void json_decref(json_t *value)
{
    if (!value || --value->references)
        return;
    for (size_t i = 0; value->members && i < value->count; i++) {
        free(value->members[i].key);
        json_decref(value->members[i].value);
    }
    free(value->members);
    free(value);
}

/* ---- Arrays and objects ---- */

static bool make_room(json_t *self)
{
    if (self->count < self->capacity)
        return true;
    size_t capacity = 2 * self->capacity + 8;
    member *grown = realloc(self->members, capacity * sizeof *grown);
    if (!grown)
        return false;
    self->members = grown;
    self->capacity = capacity;
    return true;
}

static int append(json_t *self, json_kind kind, const char *key, json_t *value)
{
    char *copy = key ? strdup(key) : NULL;
    if (!self || self->kind != kind || !value || (kind == KIND_OBJECT && !copy) ||
        !make_room(self)) {
        free(copy);
        json_decref(value);
        return -1;
    }
    self->members[self->count++] = (member){copy, value};
    return 0;
}

static member *find(const json_t *object, const char *key)
{
    for (size_t i = 0; object && key && object->kind == KIND_OBJECT && i < object->count; i++)
        if (strcmp(object->members[i].key, key) == 0)
            return &object->members[i];
    return NULL;
}

int json_object_set_new(json_t *object, const char *key, json_t *value)
{
    member *old = value ? find(object, key) : NULL;
    if (!old)
        return append(object, KIND_OBJECT, key, value);
    json_decref(old->value);
    old->value = value;
    return 0;
}

int json_array_append_new(json_t *array, json_t *value)
{
    return append(array, KIND_ARRAY, NULL, value);
}

json_t *json_object_get(const json_t *object, const char *key)
{
    const member *found = find(object, key);
    return found ? found->value : NULL;
}

size_t json_array_size(const json_t *array)
{
    return array && array->kind == KIND_ARRAY ? array->count : 0;
}

/* ---- Packing ---- */

typedef struct packer {
    const char *format;
    va_list arguments;
    bool has_failed;
} packer;

static bool take(packer *self, char letter)
{
    self->format += strspn(self->format, " ,:");
    bool is_next = *self->format == letter;
    self->format += is_next;
    return is_next;
}

static json_t *required(packer *self, json_t *value)
{
    self->has_failed |= !value;
    return value;
}

/* A NULL argument gives null before "?", is left out before "*", and otherwise fails. */
static json_t *optional(packer *self, bool is_given, json_t *value)
{
    if (take(self, '?'))
        return required(self, is_given ? value : json_null());
    return take(self, '*') && !is_given ? NULL : required(self, value);
}

static json_t *pack_string(packer *self)
{
    const char *text = va_arg(self->arguments, const char *);
    if (take(self, '#'))
        return required(self, json_stringn(text, (size_t)va_arg(self->arguments, int)));
    if (take(self, '%'))
        return required(self, json_stringn(text, va_arg(self->arguments, size_t)));
    return optional(self, text != NULL, json_string(text));
}

static json_t *pack_made(packer *self, bool is_shared)
{
    json_t *value = va_arg(self->arguments, json_t *);
    if (value && is_shared)
        value->references++;
    return optional(self, value != NULL, value);
}

static json_t *pack_scalar(packer *self)
{
    if (take(self, 's'))
        return pack_string(self);
    if (take(self, 'o'))
        return pack_made(self, false);
    if (take(self, 'O'))
        return pack_made(self, true);
    if (take(self, 'i'))
        return required(self, json_integer(va_arg(self->arguments, int)));
    if (take(self, 'I'))
        return required(self, json_integer(va_arg(self->arguments, json_int_t)));
    if (take(self, 'f'))
        return required(self, json_real(va_arg(self->arguments, double)));
    if (take(self, 'b'))
        return required(self, json_boolean(va_arg(self->arguments, int)));
    if (take(self, 'n'))
        return required(self, json_null());
    self->format = "";
    return required(self, NULL);
}

/* It goes on after a failure, so that the values which it was to take over are freed. */
static json_t *pack(packer *self)
{
    bool is_object = take(self, '{');
    if (!is_object && !take(self, '['))
        return pack_scalar(self);
    json_t *whole = required(self, is_object ? json_object() : json_array());
    while (!take(self, is_object ? '}' : ']') && *self->format) {
        const char *key =
            is_object && take(self, 's') ? va_arg(self->arguments, const char *) : NULL;
        json_t *value = pack(self);
        if (value && (is_object ? json_object_set_new(whole, key, value)
                                : json_array_append_new(whole, value)) != 0)
            self->has_failed = true;
    }
    return whole;
}

json_t *json_pack(const char *format, ...)
{
    packer self = {.format = format};
    va_start(self.arguments, format);
    json_t *value = pack(&self);
    va_end(self.arguments);
    if (!self.has_failed)
        return value;
    json_decref(value);
    return NULL;
}

/* ---- Writing ---- */

static void write_string(const char *text, size_t size, FILE *stream)
{
    fputc('"', stream);
    for (size_t i = 0; i < size; i++) {
        unsigned char letter = (unsigned char)text[i];
        if (letter < ' ' || letter == '"' || letter == '\\')
            fprintf(stream, "\\u%04X", letter);
        else
            fputc(letter, stream);
    }
    fputc('"', stream);
}

static void write_value(const json_t *value, FILE *stream)
{
    if (value->kind == KIND_LITERAL) {
        fputs(value->text, stream);
        return;
    }
    if (value->kind == KIND_STRING) {
        write_string(value->text, value->count, stream);
        return;
    }
    fputc(value->kind == KIND_OBJECT ? '{' : '[', stream);
    for (size_t i = 0; i < value->count; i++) {
        const member *each = &value->members[i];
        if (i)
            fputc(',', stream);
        if (each->key) {
            write_string(each->key, strlen(each->key), stream);
            fputc(':', stream);
        }
        write_value(each->value, stream);
    }
    fputc(value->kind == KIND_OBJECT ? '}' : ']', stream);
}

char *json_dumps(const json_t *value, size_t flags)
{
    (void)flags;
    char *text = NULL;
    size_t size = 0;
    FILE *stream = value ? open_memstream(&text, &size) : NULL;
    if (!stream)
        return NULL;
    write_value(value, stream);
    if (fclose(stream) == 0)
        return text;
    free(text);
    return NULL;
}
