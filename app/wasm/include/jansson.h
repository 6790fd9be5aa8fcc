/*
 * Debian has no Jansson for WebAssembly, so ../json.c has the functions that the page's views call.
 * It only builds and writes values. A view that calls another function fails to build.
 */
#ifndef APP_WASM_JANSSON_H
#define APP_WASM_JANSSON_H

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>

#define JSON_COMPACT 0x20

typedef struct json_t json_t;
typedef long long json_int_t;

/* Each gives NULL if memory is short, or if JSON cannot hold the text or the number. */
json_t *json_object(void);
json_t *json_array(void);
json_t *json_string(const char *text);
json_t *json_stringn(const char *text, size_t size);
json_t *json_integer(json_int_t number);
json_t *json_real(double number);
json_t *json_boolean(bool truth);
json_t *json_null(void);
json_t *json_pack(const char *format, ...);

#define json_true() json_boolean(true)
#define json_false() json_boolean(false)

/* These take the value over, even if they fail with -1. */
int json_object_set_new(json_t *object, const char *key, json_t *value);
int json_array_append_new(json_t *array, json_t *value);

json_t *json_object_get(const json_t *object, const char *key);
size_t json_array_size(const json_t *array);
void json_decref(json_t *value);

/* The text is always compact. It is the caller's to free. */
char *json_dumps(const json_t *value, size_t flags);

/* report/json.c needs these to compile. The page links only its other functions. */
#define JSON_REAL_PRECISION(digits) ((digits) << 11)
int json_dumpf(const json_t *value, FILE *stream, size_t flags);

#endif
