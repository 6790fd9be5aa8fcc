#include "support/command.h"

command_result run_crtmcu(const char *format, ...)
{
    char arguments[4096];
    va_list list;
    va_start(list, format);
    int length = vsnprintf(arguments, sizeof arguments, format, list);
    va_end(list);
    assert_true(length < (int)sizeof arguments);
    return run_shell("cd '%s' && '" BUILD_DIR "/crtmcu' %s", scratch_path(""), arguments);
}

const json_t *report_of(command_result result)
{
    static json_t *report;
    json_decref(report);
    report = json_loads(result.out, 0, NULL);
    if (!report)
        fail_msg("no JSON in \"%.200s\"; standard error has \"%s\"", result.out, result.err);
    return report;
}

const json_t *member(const json_t *root, const char *path)
{
    for (const char *at = path; *at;) {
        size_t length = strcspn(at, ".");
        root = json_is_array(root) ? json_array_get(root, strtoul(at, NULL, 10))
                                   : json_object_getn(root, at, length);
        if (!root)
            fail_msg("the report has no %s", path);
        at += length + (at[length] == '.');
    }
    return root;
}

long long integer_at(const json_t *root, const char *path)
{
    assert_true(json_is_integer(member(root, path)));
    return json_integer_value(member(root, path));
}

const char *string_at(const json_t *root, const char *path)
{
    assert_true(json_is_string(member(root, path)));
    return json_string_value(member(root, path));
}

void assert_refused(command_result result, const char *cause)
{
    assert_contains(result.err, cause);
    assert_int_equal(result.status, 2);
    assert_string_equal(result.out, "");
}

command_result run_debugger(const char *options, const char *commands)
{
    scratch_file("input", commands, strlen(commands));
    return run_crtmcu("debug --chip nt68f62 %s < input", options);
}
