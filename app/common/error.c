#include "common/error.h"

#include <stdarg.h>
#include <stdio.h>

void set_error(app_error *error, const char *format, ...)
{
    if (!error)
        return;
    app_error formatted;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(formatted.message, sizeof formatted.message, format, arguments);
    va_end(arguments);
    snprintf(error->message, sizeof error->message, "%s", formatted.message);
}

static void print_line(const char *prefix, const char *format, va_list arguments)
    __attribute__((format(printf, 2, 0)));

static void print_line(const char *prefix, const char *format, va_list arguments)
{
    fputs(prefix, stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
}

void print_error(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_line("crtmcu: ", format, arguments);
    va_end(arguments);
}

void print_warning(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_line("crtmcu: warning: ", format, arguments);
    va_end(arguments);
}

void gather_error(app_error *all, bool succeeded, const app_error *step)
{
    if (!succeeded)
        set_error(all, "%s%s%s", all->message, *all->message ? "; " : "", step->message);
}
