/* §15: one DDC1/2B+ channel, with its buffers between the firmware and the line engines. */
#ifndef CHIP_NT6862_CHANNEL_H
#define CHIP_NT6862_CHANNEL_H

#include "chip/nt6862/interrupts.h"
#include "chip/nt6862/readings.h"
#include "periph/i2c/ddc_port.h"
#include "periph/i2c/master.h"

/* From the channel's first register. */
typedef enum channel_register { ADDR, TXDAT, RXDAT, CON, CLK, CHANNEL_REGISTERS } channel_register;

enum {
    CON_TXACK = 0x02,
    CON_RXACK = 0x04,
    CON_STOP = 0x08,
    CON_START = 0x10,
    CON_SRW = 0x20,
    CON_MD1_2 = 0x40,
    CON_ENDDC = 0x80,
};

enum { CLK_DDC2BR = 0x07, CLK_RSTART = 0x20, CLK_MRW = 0x40, CLK_MODE = 0x80 };

/* What RXDAT, or the shift register behind it, holds for the firmware. */
typedef enum received { NOTHING, AN_ADDRESS, DATA } received;

/* What the master does at the next boundary between bytes. */
typedef enum master_task { SEND_ADDRESS, SEND_DATA, RECEIVE_DATA, FINISH, SEND_LAST } master_task;

/* A bit for each choice of the reading txdat-leftover. */
enum { FULL_UNDER_ALL = 0x07 };

typedef struct nt6862_channel {
    chip *chip;
    nt6862_interrupts *interrupts;
    int index;
    uint8_t *written; /* its own five registers */
    uint8_t status;   /* the bits that CON reads */

    /* The choices under which TXDAT holds a byte. Following all shows where they really differ. */
    uint8_t tx_full_under;
    uint8_t rxdat;
    received in_rxdat;
    uint8_t shifted_in;
    received in_shift_register;
    bool shifted_in_is_flagged; /* It raised INTRX without waiting for RXDAT. */

    ddc_port port;
    bool slave_sends;
    bool hears_foreign_transfer; /* The last address since the START was another device's. */

    i2c_master master;
    bool is_master;
    master_task task;
    bool sending_address;
    bool restart_wanted;
    bool txack_at_first_bit; /* of the byte that the master is reading */
} nt6862_channel;

void nt6862_channel_init(nt6862_channel *self, chip *owner, nt6862_interrupts *interrupts,
                         int index);
void nt6862_channel_reset(nt6862_channel *self);
void nt6862_channel_serialize(nt6862_channel *self, serializer *s);
uint8_t nt6862_channel_peek(const nt6862_channel *self, channel_register which);
void nt6862_channel_was_read(nt6862_channel *self, channel_register which);
void nt6862_channel_write(nt6862_channel *self, channel_register which, uint8_t value);

/* Private to channel.c, channel_slave.c and channel_master.c. */
extern const ddc_port_client nt6862_port_client;
extern const i2c_master_client nt6862_master_client;
void nt6862_slave_resume(nt6862_channel *self);
void nt6862_slave_end_read(nt6862_channel *self);
void nt6862_master_resume(nt6862_channel *self);
void nt6862_channel_request(nt6862_channel *self, uint8_t flag);
void nt6862_channel_follow_mode_bit(nt6862_channel *self);
void nt6862_channel_note_ack(nt6862_channel *self, bool acknowledged);

void nt6862_channel_enter_ddc2b(nt6862_channel *self);
void nt6862_master_write_clk(nt6862_channel *self, uint8_t value);

/* Raises a flag if a reading has that choice. A flag that is set already leaves nothing in doubt.
 */
void nt6862_channel_request_under(nt6862_channel *self, uint8_t flag, int which, int choice);

/* Empties TXDAT as far as one choice of txdat-leftover goes. */
static inline void nt6862_channel_drop_under(nt6862_channel *self, int choice)
{
    self->tx_full_under &= (uint8_t) ~(1U << choice);
}

/* Whether TXDAT holds a byte. Ask only when one is due to be sent, since that notes the case. */
bool nt6862_channel_has_byte(nt6862_channel *self);

/* A byte has come in, with the fall of its ninth clock. */
void nt6862_channel_receive(nt6862_channel *self, uint8_t byte, received kind);

/* Moves TXDAT to the shift register. */
uint8_t nt6862_channel_load(nt6862_channel *self);

/* Moves a received byte, if there is one, to RXDAT. False while RXDAT is still full. */
bool nt6862_channel_unload(nt6862_channel *self);

#endif
