/*
 * crtmcu: a cycle-exact, pin-level simulator of the 6502 microcontrollers in CRT monitors.
 *
 *     crtmcu_error error;
 *     crtmcu *machine = crtmcu_new(CRTMCU_OPTIONS(.chip = "nt68f62"), &error);
 *     crtmcu_load_image(machine, "fw.hex", bytes, size, CRTMCU_AT_END, &error);
 *     crtmcu_input(machine, 0, "video=1024x768@85", &error);
 *     crtmcu_input(machine, 20 * CRTMCU_MS, "i2c=w1@0x50 0 r128", &error);
 *     crtmcu_run(machine, 50 * CRTMCU_MS);
 *     const crtmcu_transfer *edid = crtmcu_transfer_at(machine, 0);
 *     crtmcu_free(machine);
 *
 * A machine is one chip on a bare board: a crystal, a 5 V supply, pull-ups on RESET and the
 * open-drain pins, and a VGA connector with a video source and a DDC host behind it. Machines share
 * nothing, so each may run in a thread of its own. The same calls always give the same run.
 *
 * The library reads and writes no files, never prints and never exits. A function that can fail
 * returns false or NULL, changes nothing, and puts a sentence in `error`, which may be NULL.
 *
 * Structs that the library hands out may gain members at their end, and enums may gain values.
 */
#ifndef CRTMCU_H
#define CRTMCU_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct crtmcu crtmcu;

typedef struct crtmcu_error {
    char message[512];
} crtmcu_error;

/* Picoseconds since RESET was first released. A machine stops at CRTMCU_TIME_MAX, about 23 days. */
typedef int64_t crtmcu_time;

#define CRTMCU_NS INT64_C(1000)
#define CRTMCU_US (1000 * CRTMCU_NS)
#define CRTMCU_MS (1000 * CRTMCU_US)
#define CRTMCU_SECOND (1000 * CRTMCU_MS)
#define CRTMCU_TIME_MAX (2000000 * CRTMCU_SECOND)

const char *crtmcu_version(void);

/* ---- Making a machine ---- */

typedef struct crtmcu_chip {
    const char *name;     /* "nt6862u-16k" */
    const char *title;    /* "NT6862U-16K" */
    const char *family;   /* chips of one family run the same firmware */
    const char *rom_kind; /* "flash", "OTP" or "ROM"; NULL if there is none */
    uint32_t rom_base;
    uint32_t rom_size;
    uint32_t ram_base;
    uint32_t ram_size;
    unsigned package_pins;
} crtmcu_chip;

/* The chip variants, from index 0 until NULL. */
const crtmcu_chip *crtmcu_chip_at(size_t index);

/* Every member but `size` and `chip` may be 0. */
typedef struct crtmcu_options {
    size_t size;         /* sizeof(crtmcu_options), which lets later versions add members */
    const char *chip;    /* a chip's name, in any case */
    uint64_t seed;       /* for what is undetermined at power-up: RAM, A, X and Y */
    uint32_t crystal_hz; /* from 1 kHz to 24 MHz; 0 for 8 MHz */
    bool no_shortcuts;   /* deliver every edge and bus cycle: slower, with the same results */
    uint8_t ddc_channel; /* the one that the connector is on: 0, or 1 where the chip has two */
    bool no_findings;    /* do not check the firmware against the datasheet's rules */
    /* This is an int so that it lies past the padding at the end of version 0.1's struct. */
    int no_native; /* never translate ROM to the host's code: slower, with the same results */
} crtmcu_options;

#define CRTMCU_OPTIONS(...) (&(crtmcu_options){.size = sizeof(crtmcu_options), __VA_ARGS__})

/* The machine stands at time 0, about to run its reset sequence, with $FF in all of its ROM. */
crtmcu *crtmcu_new(const crtmcu_options *options, crtmcu_error *error);
void crtmcu_free(crtmcu *machine);

const crtmcu_chip *crtmcu_chip_of(const crtmcu *machine);

/* ---- Firmware. `name` is what errors call the file. ---- */

enum { CRTMCU_AT_END = -1 };

/*
 * Loads an image in any format of docs/files.md, with the file's address 0 at `load_at`. With
 * CRTMCU_AT_END a raw image ends at $FFFF, a padded or zero-based one is placed by its vectors, and
 * a blank one is refused.
 */
bool crtmcu_load_image(crtmcu *machine, const char *name, const void *bytes, size_t size,
                       int32_t load_at, crtmcu_error *error);

/*
 * Whether the image last loaded was code with the vectors right behind it, as xa writes it. If so,
 * *origin is the address that was inferred for the code, and the user deserves a warning.
 */
bool crtmcu_guessed_origin(const crtmcu *machine, uint16_t *origin);

/*
 * Writes all of the ROM as Intel HEX, a piece at a time. An OTP chip's security byte, if it is
 * burnt, is a record at address 0, which crtmcu_load_image() takes back.
 */
typedef void crtmcu_text_callback(void *user, const char *text, size_t size);
void crtmcu_save_image(const crtmcu *machine, crtmcu_text_callback *callback, void *user);

/* An image for the NT68F62's $7800-$7FFF. It also enables the project's own way into it. */
bool crtmcu_load_boot_rom(crtmcu *machine, const char *name, const void *bytes, size_t size,
                          crtmcu_error *error);

/* ---- Running ---- */

typedef enum crtmcu_stop {
    CRTMCU_STOP_TIME,
    CRTMCU_STOP_BREAKPOINT,       /* before the instruction; the next run goes on from there */
    CRTMCU_STOP_UNDEFINED_OPCODE, /* it has been fetched, and PC points at it */
    CRTMCU_STOP_NO_MEMORY,        /* the list of resets could not grow, and is incomplete */
    CRTMCU_STOP_PART_FAULT        /* see crtmcu_part_fault() in <crtmcu/board.h> */
} crtmcu_stop;

/* Runs whole instructions until the time is `until` or up to seven cycles more. */
crtmcu_stop crtmcu_run(crtmcu *machine, crtmcu_time until);

void crtmcu_set_breakpoint(crtmcu *machine, uint16_t address, bool set);

crtmcu_time crtmcu_now(const crtmcu *machine);

/* CPU cycles since time 0, those spent in reset included. */
int64_t crtmcu_cycles(const crtmcu *machine);

/* ---- The CPU and memory ---- */

typedef enum crtmcu_register {
    CRTMCU_PC,
    CRTMCU_A,
    CRTMCU_X,
    CRTMCU_Y,
    CRTMCU_SP,
    CRTMCU_P /* with bit 5 set and B clear */
} crtmcu_register;

unsigned crtmcu_get(const crtmcu *machine, crtmcu_register which);

/* Setting PC before the first run skips the reset sequence: cycle 0 fetches the opcode there. */
void crtmcu_set(crtmcu *machine, crtmcu_register which, unsigned value);

/* What the CPU would read, but with no effect on the chip. */
uint8_t crtmcu_peek(crtmcu *machine, uint16_t address);

/* Likewise, by a register's name. A write-only one gives its last write. -1 if there is none. */
int crtmcu_peek_register(crtmcu *machine, const char *name);

/* Changes RAM or ROM. False for any other address. */
bool crtmcu_poke(crtmcu *machine, uint16_t address, uint8_t value);

/* ---- The world outside. A pin answers to each of its datasheet names, in any case. ---- */

/*
 * Makes something happen at `time`, or now if that has passed. Inputs for the same time happen in
 * the order of the calls.
 *
 *     P15=0  P15=1  P15=z    drive a pin low or high, or let it go
 *     ADC0=2.35V  VDD=3.5V   put a voltage on a pin
 *     video=1024x768@85      change the video mode
 *     i2c=w1@0x50 0 r128     one I2C transfer on the DDC lines, in i2ctransfer's syntax
 *     i2c-rate=400kHz        the clock of the transfers that follow; at first 100 kHz
 *     ddc1=128               read that many bytes over DDC1
 *     keys=menu+up  keys=none  hold those buttons, or keys of the part that is named "keys"
 *     menu=pressed  power=off  work a button or a switch, by its name
 */
bool crtmcu_input(crtmcu *machine, crtmcu_time time, const char *assignment, crtmcu_error *error);

/* Joins two pins for good. A wire to "GND" or "VDD" ties the other pin to that rail. */
bool crtmcu_wire(crtmcu *machine, const char *pin, const char *other, crtmcu_error *error);

/* The pins' main names, from index 0 until NULL. */
const char *crtmcu_pin_at(const crtmcu *machine, size_t index);

/* 0 or 1; -1 if the chip has no such pin. */
int crtmcu_level(crtmcu *machine, const char *pin);

typedef enum crtmcu_transfer_status {
    CRTMCU_TRANSFER_UNFINISHED,
    CRTMCU_TRANSFER_OK,
    CRTMCU_TRANSFER_ADDRESS_NAK,
    CRTMCU_TRANSFER_DATA_NAK,
    CRTMCU_TRANSFER_TIMEOUT,          /* 50 ms passed without a byte */
    CRTMCU_TRANSFER_SDA_STUCK,        /* it stayed low, so no START or STOP was possible */
    CRTMCU_TRANSFER_ARBITRATION_LOST, /* SDA was low where the host sent a 1 */
    CRTMCU_TRANSFER_UNFRAMED          /* DDC1: no ninth bit was always 1 */
} crtmcu_transfer_status;

typedef struct crtmcu_transfer {
    crtmcu_transfer_status status;
    bool is_ddc1;
    const uint8_t *read; /* the bytes of all its reads so far */
    size_t read_size;
    crtmcu_time began; /* when the host took it up, after those before it */
    crtmcu_time ended;
} crtmcu_transfer;

/* One for each `i2c=` and `ddc1=`, in the order of the calls, then NULL. */
const crtmcu_transfer *crtmcu_transfer_at(const crtmcu *machine, size_t index);

/* Frees the transfers that have ended, which otherwise last until free. The rest move up. */
void crtmcu_forget_transfers(crtmcu *machine);

/* ---- Parts on the board. They run from VDD. docs/boards.md has each kind's settings. ---- */

/*
 * Fits a part, which then goes by `name`: letters, digits, "-" and "_". `spec` is its kind and
 * settings, such as:
 *
 *     24c02,scl=P14,sda=P15,page=16,write=3.5ms    an EEPROM, from 24c01 to 24c512
 *     registers,scl=P14,sda=P15,address=0x40       an I2C device that logs its writes
 *     keys,pin=ADC0,pull-up=10k,menu=5.1k,up=15k   a resistor ladder; see crtmcu_input()
 *     button,pin=P20   switch,pin=P22,closed=1     a contact to ground, with a pull-up
 *     filter,pin=DAC0,rc=10ms                      an RC filter
 *     line,pin=P20,active=low                      an LED, a relay or the like
 *     pull-up,pin=P14   pull-down,pin=P14
 */
bool crtmcu_add_part(crtmcu *machine, const char *name, const char *spec, crtmcu_error *error);

/* The caller's own I2C slave. Any callback may be NULL: it then acknowledges, and sends $FF. */
typedef struct crtmcu_i2c_device {
    size_t size;                                     /* sizeof(crtmcu_i2c_device) */
    bool (*addressed)(void *user, bool for_reading); /* whether to acknowledge */
    bool (*write)(void *user, uint8_t byte);         /* likewise */
    uint8_t (*read)(void *user);
    void (*stop)(void *user); /* after a transfer that addressed it */
    void *user;
    /* For a device with state of its own, which snapshots then keep. False refuses. */
    bool (*save)(void *user, crtmcu_text_callback *callback, void *callback_user);
    bool (*load)(void *user, const void *bytes, size_t size);
} crtmcu_i2c_device;

/* `spec` is only the settings, such as "scl=P14,sda=P15,address=0x44". `device` is copied. */
bool crtmcu_add_i2c_device(crtmcu *machine, const char *name, const char *spec,
                           const crtmcu_i2c_device *device, crtmcu_error *error);

/* Gives a device of a loaded snapshot its callbacks, and calls `load` with what was saved. */
bool crtmcu_connect_i2c_device(crtmcu *machine, const char *name, const crtmcu_i2c_device *device,
                               crtmcu_error *error);

typedef struct crtmcu_part {
    const char *name;
    const char *kind; /* "eeprom", "registers", "device", "custom", or as in its spec */
    uint8_t *memory;  /* of an EEPROM or registers, for the caller to read and change; else NULL */
    size_t memory_size;
    int64_t writes; /* so far: bytes in the write log, or an EEPROM's write cycles */
} crtmcu_part;

/* From index 0 until NULL, or by name. They last until free. */
const crtmcu_part *crtmcu_part_at(const crtmcu *machine, size_t index);
const crtmcu_part *crtmcu_part_named(const crtmcu *machine, const char *name);

/* The volts of a filter or of keys, or 1 while a line is active and else 0. */
bool crtmcu_signal(crtmcu *machine, const char *name, double *value, crtmcu_error *error);

typedef struct crtmcu_write {
    crtmcu_time time;
    uint8_t address; /* the low byte of `subaddress` */
    uint8_t value;
    uint16_t subaddress; /* the register; for a device, the byte's place in its message, from 0 */
} crtmcu_write;

enum { CRTMCU_WRITES_KEPT = 4096 };

/* A write to `registers` or a device, from 0. NULL unless among the last CRTMCU_WRITES_KEPT. */
const crtmcu_write *crtmcu_write_at(const crtmcu *machine, const char *name, int64_t index);

/* ---- Results ---- */

typedef struct crtmcu_reset {
    const char *cause; /* "watchdog", "pin" or "low-voltage" */
    crtmcu_time time;  /* when it began */
} crtmcu_reset;

/* The resets after the first, from index 0 until NULL. They last until the next run. */
const crtmcu_reset *crtmcu_reset_at(const crtmcu *machine, size_t index);

/* Empties the list of crtmcu_reset_at(), which otherwise grows for as long as the machine runs. */
void crtmcu_forget_resets(crtmcu *machine);

/* The name of a PWM channel, from index 0 until NULL, and in *value that of its register. */
const char *crtmcu_pwm_at(const crtmcu *machine, size_t index, uint8_t *value);

/* A rule of the datasheet that was broken. docs/findings.md lists them. */
typedef struct crtmcu_finding {
    const char *id;      /* "uninitialised-read" */
    const char *message; /* what happened, the first time */
    const char *rule;    /* what the datasheet says, and where */
    const char *pin;     /* for a finding whose place is a pin; else NULL */
    uint16_t pc;         /* the instruction at fault; with a pin, where the CPU was */
    int64_t count;
    crtmcu_time time; /* of the first */
} crtmcu_finding;

/* One for each rule and place, from index 0 until NULL. They last until the next run. */
const crtmcu_finding *crtmcu_finding_at(const crtmcu *machine, size_t index);

/* ---- Snapshots. docs/snapshots.md has the format. Not from a callback. ---- */

/* Writes the chip, the board, the inputs still to come and the results so far. */
bool crtmcu_save(crtmcu *machine, crtmcu_text_callback *callback, void *user, crtmcu_error *error);

/*
 * Makes the machine that was saved, without its symbols, breakpoints and watches. Of `options`,
 * which may be NULL, only the three no_ members count. An I2C device of the caller's comes
 * back without callbacks, until crtmcu_connect_i2c_device().
 */
crtmcu *crtmcu_load(const char *name, const void *bytes, size_t size, const crtmcu_options *options,
                    crtmcu_error *error);

/* Keeps a copy of the caller's own bytes under `name`, here and in snapshots. */
bool crtmcu_attach(crtmcu *machine, const char *name, const void *bytes, size_t size,
                   crtmcu_error *error);

/* NULL if there is none. It is followed by a NUL, and lasts until the machine next changes. */
const void *crtmcu_attachment(const crtmcu *machine, const char *name, size_t *size);

/* ---- Watching. A callback may inspect the machine and give inputs, but not run it. ---- */

typedef void crtmcu_edge_callback(void *user, crtmcu_time time, bool level);

/* Reports every edge of the pin from now on. */
bool crtmcu_watch_pin(crtmcu *machine, const char *pin, crtmcu_edge_callback *callback, void *user,
                      crtmcu_error *error);

/* Ends the watches that were made with this `user`. Not from a callback. */
void crtmcu_unwatch_pins(crtmcu *machine, const void *user);

typedef void crtmcu_bus_callback(void *user, int64_t cycle, bool write, uint16_t address,
                                 uint8_t value);

/* Reports every bus cycle from now on. NULL ends that. */
void crtmcu_watch_bus(crtmcu *machine, crtmcu_bus_callback *callback, void *user);

/* Writes up to 52 pins as a Value Change Dump in nanoseconds, a piece at a time. One at a time. */
bool crtmcu_vcd_begin(crtmcu *machine, const char *const *pins, size_t count,
                      crtmcu_text_callback *callback, void *user, crtmcu_error *error);
void crtmcu_vcd_end(crtmcu *machine);

/* ---- Disassembling. docs/disasm.md describes the source and the evidence. ---- */

typedef struct crtmcu_dump {
    size_t size;      /* sizeof(crtmcu_dump) */
    const char *name; /* this and the next three are as for crtmcu_load_image() */
    const void *bytes;
    size_t byte_count;
    int32_t load_at;
    const uint16_t *entries; /* where code begins, besides the vectors */
    size_t entry_count;
    const char *source_name; /* for the commands in the source's header; may be NULL */
} crtmcu_dump;

/* Writes ca65 source, a piece at a time. The machine gives only the chip and the symbols. */
bool crtmcu_disassemble(const crtmcu *machine, const crtmcu_dump *dump,
                        crtmcu_text_callback *callback, void *user, crtmcu_error *error);

/* How a dump's code suits a family. The counts are of instructions. */
typedef struct crtmcu_fit {
    const crtmcu_chip *chip; /* the family's smallest chip that holds the dump, else its largest */
    bool holds_image;
    bool stands_out;            /* true of the first alone, and only if the evidence separates it */
    unsigned register_accesses; /* those that the family allows */
    unsigned write_only_reads;
    unsigned read_only_writes;
    unsigned empty_accesses; /* below RAM, where there is no register */
    unsigned outside_ram;    /* above that, where there is neither RAM nor ROM */
    unsigned stacks_outside_ram;
    unsigned watchdog_clears;
} crtmcu_fit;

/* Reports each family, the best first. A fit lasts until the callback returns. */
typedef void crtmcu_fit_callback(void *user, const crtmcu_fit *fit);
bool crtmcu_guess_chip(const crtmcu_dump *dump, crtmcu_fit_callback *callback, void *user,
                       crtmcu_error *error);

/* ---- Text as the command takes it ---- */

/* "500ns", "250us", "1.5ms", "2s", or "1200cy" in this machine's CPU cycles. */
bool crtmcu_parse_time(const crtmcu *machine, const char *text, crtmcu_time *time,
                       crtmcu_error *error);

/* "8MHz", "400kHz" or "8000000". */
bool crtmcu_parse_frequency(const char *text, uint32_t *hz, crtmcu_error *error);

enum { CRTMCU_EDID_MAX = 256 };

/* An EDID file: binary, hex text or a tool's report. *edid_size is 128 or 256. */
bool crtmcu_parse_edid(const char *name, const void *bytes, size_t size,
                       uint8_t edid[CRTMCU_EDID_MAX], size_t *edid_size, crtmcu_error *error);

#ifdef __cplusplus
}
#endif

#include <crtmcu/symbols.h>

#endif
