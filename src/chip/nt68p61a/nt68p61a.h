/* The family's addresses, pins and blocks, for this folder alone. */
#ifndef CHIP_NT68P61A_NT68P61A_H
#define CHIP_NT68P61A_NT68P61A_H

#include "chip/chip.h"
#include "chip/nt68p61a/readings.h"
#include "periph/i2c/ddc_port.h"
#include "periph/sync/counters.h"

/* clang-format off */
enum {
    PT0 = 0x00, PT1, PT2DIR, PT2, PT3,
    MDCON = 0x05, HVCON, HCNTL, HCNTH, VCNTL, VCNTH, SYNCON,
    ENDAC = 0x0C, AD0, AD1,
    IEX = 0x0F, IRQX, CLRFLG, CLRWDT,
    IIADR = 0x13, IIDAT, IISTS,
    BT = 0x16, BTCON,
    DACH0 = 0x18, DACH1, DACH2, DACH3, DACH4, DACH5, DACH6, DACH7, DACH8, DACH9, DACH10, DACH11,
    DACH12, DACH13,
    REGISTER_COUNT
};

/* A port's pins are consecutive. */
enum {
    P00, P01, P02, P03, P04, P05, P06, P07,
    P10, P11, P12, P13, P14, P15, P16,
    P20, P21, P22, P23, P24, P25, P26, P27,
    P30, P31,
    DAC0, DAC1, DAC2, DAC3, DAC4, DAC5, DAC6, DAC7,
    HSYNCI, VSYNCI, RESET, VDD, GND, OSCO, OSCI,
    PIN_COUNT
};
/* clang-format on */

enum { VSYNCO = P06, HSYNCO = P07, HALFHO = P12, HALFHI = P13, INTE = P16, SDA = P30, SCL = P31 };

enum { PWM_COUNT = 14, FIRST_SHARED_PWM = 8, ADC_COUNT = 2 };

/* §11: in IEX, IRQX and CLRFLG. */
enum { INTV = 0x01, INTE_FLAG = 0x02, INTR = 0x04, INTA = 0x08, INTD = 0x10, INTS = 0x20 };

enum { MDCON_MD1_2 = 0x01, MDCON_S_C = 0x02, MDCON_HSEL = 0x04, MDCON_INSEN = 0x08 };
enum {
    IISTS_RXAK = 0x02,
    IISTS_TRX = 0x04,
    IISTS_ENDDC = 0x08,
    IISTS_STOP = 0x10,
    IISTS_START = 0x20
};

typedef struct nt68p61a {
    uint8_t irqx;
    uint8_t doubtful_flags; /* those that only one choice of a reading would have set in IRQX */
    edge_listener inte;
    timer base_timer;

    event conversion;
    bool converted;
    uint8_t conversions[ADC_COUNT];

    sync_processor sync;
    sync_counters counters;

    ddc_port ddc;
    uint8_t iists;            /* the bits that it reads */
    uint8_t other_start_stop; /* START and STOP, had the other value been the one to clear them */
    bool iidat_is_new;        /* written since DDC1 last took it */
} nt68p61a;

/* nt68p61a.c */
void nt68p61a_init(chip *c);
void nt68p61a_reset(chip *c);
void nt68p61a_serialize(chip *c, serializer *s);
uint8_t nt68p61a_peek(chip *c, uint8_t address);
sim_time nt68p61a_steady_until(chip *c, uint8_t address, uint8_t bits);
void nt68p61a_write(chip *c, uint8_t address, uint8_t value);
uint32_t nt68p61a_requests(const chip *c, bool nmi);
ddc_port *nt68p61a_ddc_port(chip *c, int channel);
const sync_processor *nt68p61a_sync_processor(const chip *c);
void nt68p61a_request(chip *c, uint8_t flags);
/* For INTD or INTS, where only one choice raises it. `is_raised` says whether that is in force. */
void nt68p61a_request_in_doubt(chip *c, uint8_t flag, bool is_raised);

/* io.c */
void nt68p61a_io_init(chip *c);
void nt68p61a_io_reset(chip *c);
uint8_t nt68p61a_io_peek(chip *c, uint8_t address);
sim_time nt68p61a_port_steady_until(chip *c, uint8_t address, uint8_t bits);
void nt68p61a_io_write(chip *c, uint8_t address, uint8_t value);

/* sync.c */
void nt68p61a_sync_init(chip *c);
void nt68p61a_sync_reset(chip *c);
void nt68p61a_sync_configure(chip *c);
void nt68p61a_sync_serialize(chip *c, serializer *s);
void nt68p61a_sync_write(chip *c, uint8_t address, uint8_t value);
uint8_t nt68p61a_sync_peek(chip *c, uint8_t address);
sim_time nt68p61a_hvcon_steady_until(chip *c, uint8_t bits);
void nt68p61a_sync_write_clrflg(chip *c, uint8_t value);

/* ddc.c */
void nt68p61a_ddc_init(chip *c);
void nt68p61a_ddc_reset(chip *c);
void nt68p61a_ddc_write(chip *c, uint8_t address, uint8_t value);

#endif
