/* Clients that a preloaded library cannot serve, and what becomes of them without the filter. */
/* CTest label: slow */
#include "support/command.h"

#include <unistd.h>

#define CRTMCU "'" BUILD_DIR "/crtmcu'"
#define CLIENTS SOURCE_DIR "/tests/exec/clients"
#define BUS "/dev/i2c-$CRTMCU_BUS"
#define REPORT "device 0e54 50/100\n"

static void assert_prints(command_result result, const char *expected)
{
    if (result.status != 0)
        fail_msg("status %d; standard error has \"%s\"", result.status, result.err);
    assert_string_equal(result.out, expected);
}

static int build_clients(void **state)
{
    (void)state;
    command_result result =
        run_shell("cd '%s' && cp '" CLIENTS "'/brightness.* . && "
                  "cc -static -o static brightness.c && "
                  "cc -O2 -U_FORTIFY_SOURCE -D_FORTIFY_SOURCE=2 -o fortified brightness.c && "
                  "nm -D fortified | grep -q __read_chk && "
                  "GOCACHE='" BUILD_DIR "/go-cache' CGO_ENABLED=0 go build -o go brightness.go",
                  scratch_path(""));
    fputs(result.err, stderr);
    return result.status;
}

static void a_fortified_client_works(void **state)
{
    (void)state;
    assert_prints(run_crtmcu("exec --strict -- sh -c './fortified " BUS "'"), REPORT);
}

static void a_static_client_works(void **state)
{
    (void)state;
    assert_prints(run_crtmcu("exec --strict -- sh -c 'env -i ./static " BUS "'"), REPORT);
}

static void a_go_client_finds_the_monitor_and_works(void **state)
{
    (void)state;
    assert_prints(run_crtmcu("exec --strict -- ./go"), REPORT);
}

static void a_node_client_works(void **state)
{
    (void)state;
    assert_prints(run_crtmcu("exec --strict -- node brightness.js"), REPORT);
}

static void serve_gives_its_command_the_same_device(void **state)
{
    (void)state;
    command_result result = run_crtmcu(
        "serve --port 0 -- sh -c './go; kill -TERM $(cut -d \" \" -f 4 /proc/$PPID/stat)'");
    assert_contains(result.out, REPORT);
}

#define SET_EDID_ADDRESS "/usr/bin/python3 -Sc \"import fcntl; fcntl.ioctl(3, 0x0703, 0x50)\""
#define READ_MAKER "printf \"\\010\" >&3; dd bs=2 count=1 status=none <&3 | od -An -tx1"

static void a_shells_redirections_reach_the_monitor(void **state)
{
    (void)state;
    assert_prints(
        run_crtmcu("exec -- sh -ec 'exec 3<>" BUS "; " SET_EDID_ADDRESS "; " READ_MAKER "'"),
        " 0e 54\n");
}

static void none_of_them_needs_root(void **state)
{
    (void)state;
    const char *drop = getuid() == 0 ? "setpriv --reuid=65534 --regid=65534 --clear-groups" : "";
    assert_prints(
        run_shell("home=$(mktemp -d /tmp/crtmcu-test-XXXXXX) && trap 'rm -r $home' EXIT && "
                  "cd '%s' && cp " CRTMCU " static go brightness.js $home && cd $home && "
                  "chmod 755 . * && %s ./crtmcu exec -- sh -ec 'test $(id -u) != 0; ./static " BUS
                  "; ./go; node brightness.js; exec 3<>" BUS "; " SET_EDID_ADDRESS "; " READ_MAKER
                  "'",
                  scratch_path(""), drop),
        REPORT REPORT REPORT " 0e 54\n");
}

static void a_nested_exec_falls_back_and_says_what_is_lost(void **state)
{
    (void)state;
    command_result result = run_crtmcu("exec -- " CRTMCU " exec -- sh -c 'echo $CRTMCU_DEVICE; "
                                       "./fortified " BUS "'");
    assert_prints(result, "umockdev\n" REPORT);
    assert_contains(result.err, "such as an outer crtmcu");
    assert_contains(result.err, "Static and Go programs see the host's buses");
}

static void without_the_filter_no_call_succeeds_with_wrong_data(void **state)
{
    (void)state;
    static const char script[] =
        "import ctypes, fcntl, os, subprocess\n"
        "path = '/dev/i2c-' + os.environ['CRTMCU_BUS']\n"
        "bus = os.open(path, os.O_RDWR)\n"
        "fcntl.ioctl(bus, 0x0703, 0x50)\n"
        "os.write(bus, b'\\x08')\n"
        "print(os.read(bus, 2).hex())\n"
        "for call in ('os.pread(bus, 1, 0)', 'os.pwrite(bus, b\"0\", 0)',\n"
        "             'os.readv(bus, [bytearray(1)])', 'os.writev(bus, [b\"0\"])',\n"
        "             'os.read(os.dup(bus), 1)', 'os.write(os.dup(bus), b\"0\")',\n"
        "             'os.read(os.open(path, os.O_RDONLY, dir_fd=os.open(\"/\", 0)), 1)',\n"
        "             'subprocess.run(\"cat\", stdin=bus, check=True)',\n"
        "             'subprocess.run([\"od\", \"-N1\", \"-An\", path], check=True)'):\n"
        "    try:\n"
        "        print(call, 'gave', eval(call))\n"
        "    except (OSError, subprocess.CalledProcessError):\n"
        "        pass\n";
    assert_prints(run_shell("CRTMCU_DEVICE=umockdev " CRTMCU " exec -- /usr/bin/python3 '%s'",
                            scratch_file("calls.py", script, strlen(script))),
                  "0e54\n");
    assert_refused(run_shell("CRTMCU_DEVICE=fuse " CRTMCU " exec -- true"), "seccomp or umockdev");
}

static void a_tmpdir_that_ld_preload_cannot_name_works(void **state)
{
    (void)state;
    command_result result =
        run_shell("folder=$(mktemp -d '/tmp/crtmcu test:XXXXXX') && trap 'rmdir \"$folder\"' EXIT "
                  "&& TMPDIR=$folder " CRTMCU " exec -- sh -c '\"$0\" " BUS "' '%s'",
                  scratch_path("fortified"));
    assert_prints(result, REPORT);
    assert_string_equal(result.err, "");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_fortified_client_works),
        cmocka_unit_test(a_static_client_works),
        cmocka_unit_test(a_go_client_finds_the_monitor_and_works),
        cmocka_unit_test(a_node_client_works),
        cmocka_unit_test(serve_gives_its_command_the_same_device),
        cmocka_unit_test(a_shells_redirections_reach_the_monitor),
        cmocka_unit_test(none_of_them_needs_root),
        cmocka_unit_test(a_nested_exec_falls_back_and_says_what_is_lost),
        cmocka_unit_test(without_the_filter_no_call_succeeds_with_wrong_data),
        cmocka_unit_test(a_tmpdir_that_ld_preload_cannot_name_works),
    };
    return cmocka_run_group_tests(tests, build_clients, NULL);
}
