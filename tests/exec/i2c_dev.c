/* The calls on /dev/i2c-N. This program starts itself under `crtmcu exec`, as the client. */
#include "exec/assert_fails.h"
#include "support/test.h"

#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <sys/ioctl.h>
#include <unistd.h>

/* In the order of main()'s monitors. */
enum { GOOD, SCL_LOW, SDA_LOW, SDA_NOISY, WITH_DEVICES };

static int open_bus(int which, unsigned long address)
{
    char *rest = format_text("%s", getenv("CRTMCU_BUSES"));
    long bus = 0;
    for (int i = 0; i <= which; i++)
        bus = strtol(rest, &rest, 10);
    int file = open(format_text("/dev/i2c-%ld", bus), O_RDWR);
    assert_int_equal(ioctl(file, I2C_SLAVE, address), 0);
    return file;
}

static int transfer(int file, struct i2c_msg *messages, unsigned count)
{
    return ioctl(file, I2C_RDWR, &(struct i2c_rdwr_ioctl_data){messages, count});
}

static int smbus(int file, uint8_t way, uint8_t command, unsigned size, union i2c_smbus_data *data)
{
    return ioctl(file, I2C_SMBUS, &(struct i2c_smbus_ioctl_data){way, command, size, data});
}

static void each_open_file_has_its_own_address(void **state)
{
    (void)state;
    int edid = open_bus(GOOD, 0x50);
    int nobody = open_bus(GOOD, 0x51);
    uint8_t bytes[4];
    assert_int_equal(write(edid, "\x08", 1), 1);
    assert_fails(read(nobody, bytes, 4), ENXIO);
    assert_int_equal(ioctl(nobody, I2C_SLAVE_FORCE, 0x50UL), 0);
    assert_int_equal(read(nobody, bytes, 4), 4);
    assert_string_equal(hex_text(bytes, 4), "0E546268");
}

static void limits_are_the_kernels(void **state)
{
    (void)state;
    static uint8_t bytes[9000];
    int file = open_bus(GOOD, 0x50);
    struct i2c_msg messages[43];
    for (size_t i = 0; i < COUNT_OF(messages); i++)
        messages[i] = (struct i2c_msg){0x50, I2C_M_RD, 1, bytes + i};
    assert_int_equal(transfer(file, messages, 42), 42);
    assert_fails(transfer(file, messages, 43), EINVAL);
    assert_fails(transfer(file, messages, 0), EINVAL);
    assert_fails(transfer(file, NULL, 1), EINVAL);
    assert_fails(transfer(file, &(struct i2c_msg){0x50, I2C_M_RD, 8193, bytes}, 1), EINVAL);
    assert_fails(transfer(file, &(struct i2c_msg){0x50, I2C_M_RD, 1, NULL}, 1), EFAULT);
    assert_fails(transfer(file, &(struct i2c_msg){0x50, I2C_M_TEN, 1, bytes}, 1), EAFNOSUPPORT);
    assert_int_equal(read(file, bytes, sizeof bytes), 8192);
    assert_fails(ioctl(file, I2C_SLAVE, 0x80UL), EINVAL);
    assert_fails(ioctl(file, I2C_FUNCS, NULL), EFAULT);
    assert_fails(ioctl(file, 0x07FF, NULL), ENOTTY);
    union i2c_smbus_data data = {.block = {33}};
    assert_fails(smbus(file, I2C_SMBUS_READ, 0, I2C_SMBUS_I2C_BLOCK_DATA, &data), EINVAL);
    assert_fails(smbus(file, I2C_SMBUS_READ, 0, I2C_SMBUS_BYTE_DATA, NULL), EINVAL);
    assert_fails(smbus(file, I2C_SMBUS_READ, 0, 9, &data), EINVAL);
    assert_fails(smbus(file, 2, 0, I2C_SMBUS_BYTE, &data), EINVAL);
}

static void faults_on_the_wires_have_the_kernels_errno(void **state)
{
    (void)state;
    assert_fails(write(open_bus(GOOD, 0x51), "", 1), ENXIO);
    assert_fails(write(open_bus(SCL_LOW, 0x50), "", 1), ETIMEDOUT);
    assert_fails(write(open_bus(SDA_LOW, 0x50), "", 1), EBUSY);
    assert_fails(write(open_bus(SDA_NOISY, 0x7F), "", 1), EAGAIN);
    assert_fails(write(open_bus(WITH_DEVICES, 0x44), "", 1), EIO);
}

static void smbus_calls_become_messages(void **state)
{
    (void)state;
    int file = open_bus(WITH_DEVICES, 0x40);
    unsigned long functions = 0;
    assert_int_equal(ioctl(file, I2C_FUNCS, &functions), 0);
    assert_int_equal(functions, I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL);
    union i2c_smbus_data data = {.word = 0x2211};
    assert_int_equal(smbus(file, I2C_SMBUS_WRITE, 0, I2C_SMBUS_WORD_DATA, &data), 0);
    data = (union i2c_smbus_data){.block = {2, 0x33, 0x44}};
    assert_int_equal(smbus(file, I2C_SMBUS_WRITE, 2, I2C_SMBUS_BLOCK_DATA, &data), 0);
    assert_int_equal(smbus(file, I2C_SMBUS_WRITE, 5, I2C_SMBUS_I2C_BLOCK_DATA, &data), 0);
    data.block[0] = 7;
    assert_int_equal(smbus(file, I2C_SMBUS_READ, 0, I2C_SMBUS_I2C_BLOCK_DATA, &data), 0);
    assert_string_equal(hex_text(data.block + 1, 7), "11220233443344");
    assert_int_equal(smbus(file, I2C_SMBUS_READ, 3, I2C_SMBUS_WORD_DATA, &data), 0);
    assert_int_equal(data.word, 0x4433);
    assert_fails(smbus(file, I2C_SMBUS_READ, 0, I2C_SMBUS_BLOCK_DATA, &data), EOPNOTSUPP);
}

static void packet_error_codes_are_sent_and_checked(void **state)
{
    (void)state;
    int plain = open_bus(WITH_DEVICES, 0x40);
    int checked = open_bus(WITH_DEVICES, 0x40);
    assert_int_equal(ioctl(checked, I2C_PEC, 1UL), 0);
    union i2c_smbus_data data = {.byte = 0};
    assert_int_equal(smbus(checked, I2C_SMBUS_WRITE, 0, I2C_SMBUS_BYTE_DATA, &data), 0);
    assert_int_equal(smbus(plain, I2C_SMBUS_READ, 1, I2C_SMBUS_BYTE_DATA, &data), 0);
    /* CRC-8/SMBUS of 80 00 00. */
    assert_int_equal(data.byte, 0x0B);
    assert_fails(smbus(checked, I2C_SMBUS_READ, 0, I2C_SMBUS_BYTE_DATA, &data), EBADMSG);
}

static int start_under_exec(const char *self)
{
    static const char board[] =
        "part('memory', 'registers', { scl = 'SCL', sda = 'SDA', address = 0x40, size = 8 })\n"
        "device('refuser', { scl = 'SCL', sda = 'SDA', address = 0x44,\n"
        "                    write = function() return false end })\n";
    command_result result =
        run_shell("'" BUILD_DIR "/crtmcu' exec --and --at 400ms:SCL=0 --and --at 400ms:SDA=0 "
                  "--and --wire SDA=DAC0 --and --board '%s' -- '%s' inside",
                  scratch_file("board.lua", board, strlen(board)), self);
    printf("%s%s", result.out, result.err);
    return result.status;
}

int main(int argc, char **argv)
{
    if (argc < 2 || !getenv("UMOCKDEV_DIR"))
        return start_under_exec(argv[0]);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_open_file_has_its_own_address),
        cmocka_unit_test(limits_are_the_kernels),
        cmocka_unit_test(faults_on_the_wires_have_the_kernels_errno),
        cmocka_unit_test(smbus_calls_become_messages),
        cmocka_unit_test(packet_error_codes_are_sent_and_checked),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
