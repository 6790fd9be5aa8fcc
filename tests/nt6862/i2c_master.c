/* Each channel as master (§15.4), with the other as its slave at $6E. */
#include "support/i2c_nt6862.h"

/* Values for CHxCLK. WRITE and READ clear /MODE, and RESTART clears /RSTART too. */
enum { WRITE = RSTART, READ = MRW | RSTART, RESTART = MRW, END = MODE | RSTART };
enum { AT_400_KHZ = 0, AT_100_KHZ = 2 };

typedef struct bench {
    crtmcu *machine;
    const channel *master;
    const channel *slave;
    i2c_wires wires;
    unsigned rate;
} bench;

static bench set_up(const channel *master, unsigned rate)
{
    const channel *slave = &channels[!master->number];
    crtmcu *machine = boot_ddc("nt68f62", slave);
    put(machine, master->con, 0);
    put(machine, slave->con, 0);
    put(machine, slave->addr, 0x6E);
    join_channels(machine);
    serve(machine, slave, "4C00FF81");
    return (bench){machine, master, slave, watch_i2c(machine, "SCL0", "SDA0"), rate};
}

static void command(const bench *b, unsigned bits)
{
    put(b->machine, b->master->clk, bits | b->rate);
}

/* Returns once the byte has gone to the shift register. Inferred: each load raises INTTX. */
static void send(const bench *b, unsigned byte)
{
    put(b->machine, b->master->irq, INTTX);
    put(b->machine, b->master->txdat, byte);
    await_flag(b->machine, b->master, INTTX);
}

static void call(const bench *b, unsigned address)
{
    command(b, address & 1 ? READ : WRITE);
    put(b->machine, b->master->txdat, address);
    if (!(address & 1))
        await_flag(b->machine, b->master, INTTX);
}

static uint8_t receive(const bench *b)
{
    await_flag(b->machine, b->master, INTRX);
    return get(b->machine, b->master->rxdat);
}

/* The traffic after 40 more clocks' time. */
static const char *settled(const bench *b)
{
    run_for(b->machine, (100 * US) << b->rate);
    return i2c_traffic(&b->wires);
}

static void a_write_reaches_the_slave_and_setting_mode_stops_after_the_byte(void **state)
{
    (void)state;
    FOR_EACH_CHANNEL(ch)
    {
        bench b = set_up(ch, AT_100_KHZ);
        call(&b, 0x6E);
        send(&b, 0x00);
        send(&b, 0xFF);
        send(&b, 0x2D);
        put(b.machine, ch->txdat, 0x99); /* inferred: the STOP drops it */
        command(&b, END);
        assert_string_equal(settled(&b), "S 6E+ 00+ FF+ 2D+ P");
        assert_string_equal(received(b.machine), "6E00FF2D");
        /* Inferred: its own STOP sets the bit, but not INTSTOP. */
        assert_int_equal(get(b.machine, ch->con) & (STOP | RXACK), STOP);
        assert_int_equal(get(b.machine, ch->irq) & ~INTTX, 0);
        assert_int_equal(get(b.machine, b.slave->irq), INTSTOP);
        command(&b, WRITE);
        assert_string_equal(settled(&b), "S 6E+ 00+ FF+ 2D+ P S");
    }
}

static void txack_1_ends_a_read_with_nak_and_stop(void **state)
{
    (void)state;
    FOR_EACH_CHANNEL(ch)
    {
        bench b = set_up(ch, AT_100_KHZ);
        call(&b, 0x6F);
        assert_int_equal(receive(&b), 0x4C);
        assert_int_equal(receive(&b), 0x00);
        put(b.machine, ch->con, TXACK);
        assert_int_equal(receive(&b), 0xFF);
        assert_string_equal(settled(&b), "S 6F+ 4C+ 00+ FF- P");
        assert_int_equal(get(b.machine, ch->irq) & INTNAK, 0);
    }
}

/* Its own $A0 must not answer it, and §15.4 has it return to slave mode afterwards. */
static void an_unanswered_address_ends_in_stop_and_slave_mode(void **state)
{
    (void)state;
    FOR_EACH_CHANNEL(ch)
    {
        for (unsigned address = 0xA0; address <= 0xA1; address++) {
            bench b = set_up(ch, AT_100_KHZ);
            put(b.machine, ISPREG, 1U << ch->number);
            call(&b, address);
            assert_string_equal(settled(&b), format_text("S %02X- P", address));
            assert_int_equal(get(b.machine, ch->irq) & ~INTTX, INTNAK);
            assert_int_equal(host_i2c(b.machine, "w0@0x50")->status, CRTMCU_TRANSFER_OK);
            assert_int_equal(get(b.machine, ch->rxdat), 0xA0);
        }
    }
}

/* §11, INTNAK. Inferred: it is no cause for a STOP. */
static void a_refused_byte_raises_intnak_and_the_write_goes_on(void **state)
{
    (void)state;
    FOR_EACH_CHANNEL(ch)
    {
        bench b = set_up(ch, AT_100_KHZ);
        put(b.machine, b.slave->con, TXACK);
        call(&b, 0x6E);
        send(&b, 0x11);
        assert_int_equal(get(b.machine, ch->irq), 0);
        assert_string_equal(settled(&b), "S 6E+ 11-");
        assert_int_equal(get(b.machine, ch->irq), INTNAK | INTTX); /* §15.4: a byte is done */
        assert_int_equal(get(b.machine, ch->con) & RXACK, RXACK);
        send(&b, 0x22);
        command(&b, END);
        assert_string_equal(settled(&b), "S 6E+ 11- 22- P");
    }
}

/* §15.4's table. Inferred: low for 11/20 of the period, and SDA 300 ns behind SCL. */
static void scl_runs_at_the_eight_rates_within_the_ac_table(void **state)
{
    (void)state;
    static const int hz[] = {400000, 200000, 100000, 50000, 25000, 12500, 6250, 3125};
    const i2c_times table = {.period = 2500 * NS,
                             .buf = 4700 * NS,
                             .hd_sta = 800 * NS,
                             .low = 1300 * NS,
                             .high = 800 * NS,
                             .su_sta = 1300 * NS,
                             .hd_dat = 200 * NS,
                             .su_dat = 300 * NS,
                             .su_sto = 800 * NS};
    FOR_EACH_CHANNEL(ch)
    {
        for (unsigned rate = 0; rate < COUNT_OF(hz); rate++) {
            bench b = set_up(ch, rate);
            put(b.machine, ch->con, TXACK);
            call(&b, 0x6E);
            send(&b, 0x55);
            command(&b, RESTART);
            put(b.machine, ch->txdat, 0x6F);
            assert_int_equal(receive(&b), 0x4C);
            call(&b, 0x22); /* at once, to try tBUF */
            assert_string_equal(settled(&b), "S 6E+ 55+ Sr 6F+ 4C- P S 22- P");
            assert_i2c_times(&b.wires, table);
            assert_int_equal(i2c_shortest(&b.wires).hd_dat, 300 * NS);
            crtmcu_time period = CRTMCU_SECOND / hz[rate];
            for (unsigned clock = 1; clock < 9; clock++) {
                crtmcu_time fell = i2c_clock_end(&b.wires, clock);
                assert_int_equal(pulse_period(b.wires.scl, fell, 0), period);
                assert_int_equal(pulse_width(b.wires.scl, fell, 0), period * 11 / 20);
            }
        }
    }
}

/* Inferred. */
static void each_write_of_0_to_rstart_makes_one_repeated_start(void **state)
{
    (void)state;
    FOR_EACH_CHANNEL(ch)
    {
        bench b = set_up(ch, AT_100_KHZ);
        call(&b, 0x6E);
        for (unsigned byte = 1; byte <= 2; byte++) {
            command(&b, 0);
            send(&b, 0x6E);
            send(&b, byte);
        }
        command(&b, END);
        assert_string_equal(settled(&b), "S 6E+ Sr 6E+ 01+ Sr 6E+ 02+ P");
    }
}

/* §15.2: also straight from DDC1. Inferred: in DDC2B, a byte in TXDAT is the address. */
static void clearing_mode_sends_start_and_waits_for_the_address(void **state)
{
    (void)state;
    static const struct {
        unsigned con;
        bool address_first;
    } cases[] = {{0, false}, {0, true}, {MD1, false}};
    FOR_EACH_CHANNEL(ch)
    {
        for (size_t i = 0; i < COUNT_OF(cases); i++) {
            bench b = set_up(ch, AT_100_KHZ);
            put(b.machine, ch->con, cases[i].con);
            if (cases[i].address_first)
                put(b.machine, ch->txdat, 0x6E);
            assert_string_equal(settled(&b), "");
            command(&b, WRITE);
            if (!cases[i].address_first) {
                assert_string_equal(settled(&b), "S");
                put(b.machine, ch->txdat, 0x6E);
            }
            assert_string_equal(settled(&b), "S 6E+");
            assert_int_equal(get(b.machine, ch->irq), INTTX);
        }
    }
}

/* §15.4: TXDAT and the shift register empty, or RXDAT and the shift register full. */
static void the_master_holds_scl_for_its_own_buffers(void **state)
{
    (void)state;
    FOR_EACH_CHANNEL(ch)
    {
        bench b = set_up(ch, AT_400_KHZ);
        call(&b, 0x6E);
        assert_string_equal(settled(&b), "S 6E+");
        assert_int_equal(crtmcu_level(b.machine, "SCL0"), 0);
        send(&b, 0x11);
        assert_string_equal(settled(&b), "S 6E+ 11+");
        command(&b, END);
        assert_string_equal(settled(&b), "S 6E+ 11+ P");
        call(&b, 0x6F);
        run_for(b.machine, 1 * MS);
        assert_string_equal(settled(&b), "S 6E+ 11+ P S 6F+ 4C+ 00+");
        assert_int_equal(crtmcu_level(b.machine, "SCL0"), 0);
        /* §15.4: NAK is chosen "before the last two bytes of data are received". */
        put(b.machine, ch->con, TXACK);
        run_for(b.machine, 100 * US);
        assert_int_equal(receive(&b), 0x4C);
        assert_int_equal(receive(&b), 0x00);
        assert_int_equal(receive(&b), 0xFF);
        assert_string_equal(settled(&b), "S 6E+ 11+ P S 6F+ 4C+ 00+ FF- P");
    }
}

/* §15.3, "Data transfer and wait". The high time counts from when SCL really rises. */
static void the_master_waits_for_a_slave_that_holds_scl(void **state)
{
    (void)state;
    FOR_EACH_CHANNEL(ch)
    {
        bench b = set_up(ch, AT_100_KHZ);
        put(b.machine, b.slave->ieirq, 0);
        put(b.machine, ch->con, TXACK);
        call(&b, 0x6F);
        assert_string_equal(settled(&b), "S 6F+");
        put(b.machine, b.slave->txdat, 0x5A);
        assert_int_equal(receive(&b), 0x5A);
        assert_string_equal(settled(&b), "S 6F+ 5A- P");
        assert_int_equal(pulse_width(b.wires.scl, i2c_clock_end(&b.wires, 9), 1), 4500 * NS);
    }
}

/* §15.4: neither can be sent while the slave holds a line. */
static void stop_and_repeated_start_wait_for_both_lines(void **state)
{
    (void)state;
    static const struct {
        const char *pin;
        unsigned command;
        const char *traffic;
    } cases[] = {{"SCL0", END, "S 6E+ P"}, {"SDA0", END, "S 6E+ P"}, {"SCL0", 0, "S 6E+ Sr"}};
    FOR_EACH_CHANNEL(ch)
    {
        for (size_t i = 0; i < COUNT_OF(cases); i++) {
            bench b = set_up(ch, AT_100_KHZ);
            call(&b, 0x6E);
            run_for(b.machine, 200 * US);
            at(b.machine, 0, "%s=0", cases[i].pin);
            command(&b, cases[i].command);
            assert_string_equal(settled(&b), "S 6E+");
            assert_int_equal(get(b.machine, ch->con) & STOP, 0);
            at(b.machine, 0, "%s=z", cases[i].pin);
            assert_string_equal(settled(&b), cases[i].traffic);
            assert_int_equal(get(b.machine, ch->con) & STOP, cases[i].command == END ? STOP : 0);
        }
    }
}

/* §15.4. Inferred: the byte is acknowledged, so the slave goes on to drive its next MSB. */
static void setting_mode_in_a_read_stops_only_if_the_slave_leaves_sda_high(void **state)
{
    (void)state;
    static const struct {
        const char *bytes;
        const char *traffic;
    } cases[] = {{"1180", "S 6F+ 11+ P"}, {"117F", "S 6F+ 11+"}};
    FOR_EACH_CHANNEL(ch)
    {
        for (size_t i = 0; i < COUNT_OF(cases); i++) {
            bench b = set_up(ch, AT_100_KHZ);
            serve(b.machine, b.slave, cases[i].bytes);
            call(&b, 0x6F);
            run_for(b.machine, 130 * US); /* into the first data byte */
            command(&b, END | MRW);
            assert_int_equal(receive(&b), 0x11);
            assert_string_equal(settled(&b), cases[i].traffic);
        }
    }
}

/* Inferred. */
static void start_waits_until_another_masters_transfer_is_over(void **state)
{
    (void)state;
    FOR_EACH_CHANNEL(ch)
    {
        bench b = set_up(ch, AT_400_KHZ);
        begin_i2c(b.machine, "w2@0x37 0xFF 0xFF");
        run_for(b.machine, 30 * US);
        call(&b, 0x22);
        assert_string_equal(settled(&b), "S 6E+ FF+ FF+ P S 22- P");
        assert_i2c_times(&b.wires, (i2c_times){.buf = 4700 * NS});
    }
}

/* Inferred. */
static void a_master_that_loses_arbitration_lets_go_without_a_flag(void **state)
{
    (void)state;
    FOR_EACH_CHANNEL(ch)
    {
        bench b = set_up(ch, AT_100_KHZ);
        call(&b, 0x6E);
        run_for(b.machine, 200 * US);
        at(b.machine, 0, "SDA0=0");
        send(&b, 0x20);
        run_for(b.machine, 200 * US);
        assert_int_equal(count_edges(b.wires.scl, i2c_clock_end(&b.wires, 9), 1 * MS, 1), 3);
        assert_int_equal(crtmcu_level(b.machine, "SCL0"), 1);
        assert_int_equal(get(b.machine, ch->irq), 0);
        at(b.machine, 0, "SDA0=z");
        put(b.machine, ISPREG, 1U << ch->number);
        assert_int_equal(host_i2c(b.machine, "w0@0x50")->status, CRTMCU_TRANSFER_OK);
    }
}

/* §7. Channel 0 is alone on the wires, as reset puts PWM on channel 1's. */
static void reset_anywhere_in_a_byte_frees_the_bus_for_a_fresh_transfer(void **state)
{
    (void)state;
    for (crtmcu_time delay = 0; delay < 100 * US; delay += 13 * US) {
        const channel *ch = &channels[0];
        bench b = {.machine = boot_slave("nt68f62", ch), .master = ch, .rate = AT_100_KHZ};
        call(&b, 0x02);
        crtmcu_time reset = crtmcu_now(b.machine) + delay;
        at(b.machine, reset, "RESET=0");
        at(b.machine, reset + 5 * US, "RESET=z");
        run_until(b.machine, reset + 2 * US);
        b.wires = watch_i2c(b.machine, ch->scl, ch->sda);
        assert_true(b.wires.scl_at_first && b.wires.sda_at_first);
        run_for(b.machine, 200 * US);
        assert_int_equal(get(b.machine, ch->con), 0xE0);
        assert_int_equal(get(b.machine, ch->irq), 0);
        put(b.machine, ch->con, 0);
        assert_int_equal(b.wires.scl->count + b.wires.sda->count, 0);
        call(&b, 0x22);
        assert_string_equal(settled(&b), "S 22- P");
    }
}

/* §15.4: INTTX follows each byte that is sent. */
static void the_byte_before_a_stop_or_repeated_start_raises_inttx(void **state)
{
    (void)state;
    static const unsigned commands[] = {END, RESTART};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        bench b = set_up(&channels[0], AT_100_KHZ);
        call(&b, 0x6E);
        send(&b, 0x11);
        command(&b, commands[i]);
        settled(&b);
        assert_int_equal(get(b.machine, b.master->irq), INTTX);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_write_reaches_the_slave_and_setting_mode_stops_after_the_byte),
        cmocka_unit_test(txack_1_ends_a_read_with_nak_and_stop),
        cmocka_unit_test(an_unanswered_address_ends_in_stop_and_slave_mode),
        cmocka_unit_test(a_refused_byte_raises_intnak_and_the_write_goes_on),
        cmocka_unit_test(scl_runs_at_the_eight_rates_within_the_ac_table),
        cmocka_unit_test(each_write_of_0_to_rstart_makes_one_repeated_start),
        cmocka_unit_test(clearing_mode_sends_start_and_waits_for_the_address),
        cmocka_unit_test(the_master_holds_scl_for_its_own_buffers),
        cmocka_unit_test(the_master_waits_for_a_slave_that_holds_scl),
        cmocka_unit_test(stop_and_repeated_start_wait_for_both_lines),
        cmocka_unit_test(setting_mode_in_a_read_stops_only_if_the_slave_leaves_sda_high),
        cmocka_unit_test(start_waits_until_another_masters_transfer_is_over),
        cmocka_unit_test(a_master_that_loses_arbitration_lets_go_without_a_flag),
        cmocka_unit_test(reset_anywhere_in_a_byte_frees_the_bus_for_a_fresh_transfer),
        cmocka_unit_test(the_byte_before_a_stop_or_repeated_start_raises_inttx),
    };
    return run_both_ways(tests);
}
