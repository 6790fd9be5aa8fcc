/* LM-1995, a model-written stand-in for the dump of a 19-inch monitor with a WT6016. It is compiled
 * C, with a software stack, switches and a table of function pointers. It polls the sync processor
 * and the hardware I2C master. */
typedef unsigned char byte;

#define REGISTERS ((volatile byte *)0)
#define PAFUNC REGISTERS[0x10]
#define PORTA REGISTERS[0x11]
#define PBOE REGISTERS[0x12]
#define PORTB REGISTERS[0x13]
#define PCOE REGISTERS[0x14]
#define PORTC REGISTERS[0x15]
#define SYNC1 REGISTERS[0x16]
#define SYNC2 REGISTERS[0x17]
#define INTCON REGISTERS[0x1A]
#define TIMER REGISTERS[0x1B]
#define CLRWDT REGISTERS[0x1C]
#define I2CDATA REGISTERS[0x1D]
#define I2CADDR REGISTERS[0x1E]
#define I2CCON REGISTERS[0x1F]

enum { MSS = 0x80, MACK = 0x40, NAK = 0x40, BB = 0x20, ENI2C = 0x10 };
enum { I2C = 0x01, FRDY = 0x02, TOUT = 0x04 };
enum { EEPROM = 0xAE, CONVERGENCE = 0x42, PREAMP = 0xDC, OSD = 0x7A };
enum { SWITCH_OFF = 0x80, B_PLUS = 0x40, HEATER = 0x20, NO_X_RAY = 0x40 };
enum { KEY_MENU = 0x04, KEY_UP = 0x08, KEY_DOWN = 0x10 };
enum { OFF, SLEEP, OUT_OF_RANGE, GOOD };
enum { SETTINGS = 6, SIGNATURE = 0xC3 };

typedef struct control {
    const char *name;
    byte initial;
    byte target;
    void (*set)(byte target, byte value);
} control;

/* H is in pulses for each 8.192 ms, and V is a period in steps of 32 us. */
const unsigned limit_h_min_word = 243;
const unsigned limit_h_max_word = 787;
const unsigned limit_v_max_word = 193;
const unsigned limit_v_min_word = 650;
static const unsigned band_tops[] = {280, 340, 420, 530, 660, 0xFFFF};
static const byte capacitors[] = {0x0F, 0x0B, 0x07, 0x05, 0x02, 0x00};

static unsigned h_count;
static unsigned v_count;
static unsigned shown;
static byte settings[SETTINGS];
static byte selected;
static byte held;
static byte signal_state;
static byte menu_time;
static byte refused;
static byte scratch;

static void wait_ms(byte time)
{
    TIMER = time;
    while (!(INTCON & TOUT))
        CLRWDT = 0;
    scratch = TIMER;
}

static void clock_byte(void)
{
    byte tries = 0;
    I2CADDR = 0;
    while (!(INTCON & I2C) && --tries)
        ;
}

static void put(byte value)
{
    I2CDATA = value;
    clock_byte();
    refused |= I2CCON & NAK;
}

static void begin(byte address)
{
    refused = 0;
    I2CCON = ENI2C | MSS;
    put(address);
}

static void end(void)
{
    byte tries = 0;
    I2CCON = ENI2C;
    I2CADDR = 0;
    while ((I2CCON & BB) && --tries)
        ;
}

static void write_register(byte address, byte number, byte value)
{
    begin(address);
    put(number);
    put(value);
    end();
}

/* The master has no repeated START, so a read takes two transfers. */
static byte read_register(byte address, byte number)
{
    byte value;
    begin(address);
    put(number);
    end();
    begin(address | 1);
    clock_byte();
    value = I2CDATA;
    end();
    return value;
}

static void set_pwm(byte target, byte value)
{
    REGISTERS[target] = value; /* The duty registers begin at address 0. */
}

static void set_preamp(byte target, byte value)
{
    write_register(PREAMP, target, value);
}

static void set_convergence(byte target, byte value)
{
    write_register(CONVERGENCE, target, value >> 2);
}

static const control controls[SETTINGS] = {
    {"CONTRAST", 200, 1, set_preamp}, {"H SIZE", 128, 2, set_pwm},
    {"H POSITION", 128, 3, set_pwm},  {"V SIZE", 120, 4, set_pwm},
    {"V POSITION", 128, 5, set_pwm},  {"CONVERGENCE", 128, 6, set_convergence},
};

static void apply(byte index)
{
    const control *item = &controls[index];
    item->set(item->target, settings[index]);
}

static void store(byte offset, byte value)
{
    write_register(EEPROM, offset, value);
    wait_ms(10);
}

static void load_settings(void)
{
    byte i;
    while (read_register(EEPROM, 0xFF) != SIGNATURE) {
        for (i = 0; i < SETTINGS; ++i)
            store(i, controls[i].initial);
        store(0xFF, SIGNATURE);
    }
    for (i = 0; i < SETTINGS; ++i) {
        settings[i] = read_register(EEPROM, i);
        apply(i);
    }
}

static void control_osd(byte value)
{
    begin(OSD);
    put(0xAF);
    put(17);
    put(value);
    end();
}

static void show(const char *text)
{
    byte length = 0;
    control_osd(0x02);
    begin(OSD);
    put(0x86);
    put(0x47);
    while (text[length])
        put(text[length++]);
    end();
    begin(OSD);
    put(0xA6);
    put(0x47);
    while (length--)
        put(0x06);
    end();
    control_osd(0x80);
}

/* The counter takes V and H in turn. Without Vsync it overflows, and the count is 0. */
static void measure(void)
{
    byte turn;
    for (turn = 0; turn < 2; ++turn) {
        byte status;
        unsigned count;
        while (!(INTCON & FRDY))
            CLRWDT = 0;
        status = SYNC2;
        count = SYNC1 << 2 | (status & 0x03);
        if (status & 0x80)
            h_count = status & 0x0C ? 1024 : count;
        else
            v_count = status & 0x0C ? 0 : count;
    }
    CLRWDT = 0;
}

static byte classify(void)
{
    if ((PORTC & SWITCH_OFF) || !(PORTB & NO_X_RAY) || (h_count < 10 && !v_count))
        return OFF;
    if (h_count < 10 || !v_count)
        return SLEEP;
    if (h_count < limit_h_min_word || h_count > limit_h_max_word)
        return OUT_OF_RANGE;
    if (v_count < limit_v_max_word || v_count > limit_v_min_word)
        return OUT_OF_RANGE;
    return GOOD;
}

void picture_on(void)
{
    PORTA = 0xFE;
}

static void enter(byte state)
{
    byte band = 0;
    PORTA = 0xFF;
    SYNC1 = 0;
    control_osd(0x02);
    switch (state) {
    case OFF:
        PORTC = (byte) ~(B_PLUS | HEATER);
        break;
    case SLEEP:
        PORTC = (byte)~B_PLUS;
        break;
    case OUT_OF_RANGE:
        PORTC = 0xFF;
        SYNC1 = 0x05; /* Run free at 48 kHz, to show the message. */
        show("CHECK PC SETTING");
        break;
    default:
        PORTC = 0xFF;
        while (h_count > band_tops[band])
            ++band;
        PORTB = 0xF0 | capacitors[band];
        wait_ms(60);
        picture_on();
    }
    signal_state = state;
    shown = h_count;
}

static void serve_keys(void)
{
    byte keys = ~PORTC & (KEY_MENU | KEY_UP | KEY_DOWN);
    byte pressed = keys & ~held;
    held = keys;
    switch (pressed) {
    case KEY_MENU:
        if (++selected == SETTINGS)
            selected = 0;
        break;
    case KEY_UP:
        if (settings[selected] < 252)
            settings[selected] += 4;
        break;
    case KEY_DOWN:
        if (settings[selected] > 4)
            settings[selected] -= 4;
        break;
    default:
        if (menu_time && !--menu_time)
            control_osd(0x02);
        return;
    }
    apply(selected);
    store(selected, settings[selected]);
    show(controls[selected].name);
    menu_time = 100;
}

void monitor(void)
{
    byte previous = OFF;
    PAFUNC = 0xC0;
    PBOE = 0x0F;
    PORTC = (byte) ~(B_PLUS | HEATER);
    PCOE = B_PLUS | HEATER;
    I2CCON = ENI2C;
    do
        wait_ms(20);
    while ((read_register(CONVERGENCE, 0x0F) & 0xF0) != 0x90 || refused);
    load_settings();
    for (;;) {
        byte state;
        measure();
        state = classify();
        if (state != previous)
            previous = state;
        else if (state != signal_state || (state == GOOD && h_count - shown + 3 > 6))
            enter(state);
        else if (state == GOOD)
            serve_keys();
    }
}
