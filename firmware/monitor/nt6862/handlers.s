; The interrupts of the NT68F62 and NT6862: the tick, Vsync, and DDC on channel 0.

        .include "nt6862.inc"
        .include "../interrupt.inc"
        .export  _handlers_init, _ticks, _vsync_seen, _bytes_served, irq_handler, nmi_handler
        .import  ddc_restart, ddc_addressed, ddc_received, ddc_next, ddc_left_ddc1, ddc_vsync

; Values of `sending`: whether the channel sends, and why.
SILENT  = 0
READING = 1
IN_DDC1 = $80

DDC_INTERRUPTS = IEIRQ0_INTS0 | IEIRQ0_INTA0 | IEIRQ0_INTTX0 | IEIRQ0_INTRX0

; This makes a pause last at least one whole tick.
PAUSE_TICKS = 2

        .bss
_ticks:         .res 1
_vsync_seen:    .res 1
sending:        .res 1
_bytes_served:  .res 2          ; They are counted since main() last cleared the watchdog.
pause_ticks:    .res 1

        .code
.ifdef EXTENDED
        .export _ddc_resume
        .import _edid_job

SLAVE_ADDRESS = CH0ADDR
BUS_STATUS    = CH0CON
START_FLAG    = CH0CON_START
STOP_FLAG     = CH0CON_STOP
ADDRESS_FLAGS = IRQ0
ADDRESS_FLAG  = IRQ0_INTA0
TIMER_FLAGS   = IRQ2
TIMER_CLEAR   = IRQ2
TIMER_FLAG    = IRQ2_INTMR

  .macro clear_start_and_stop
        lda #CH0CON_START | CH0CON_STOP
        sta CH0CON
  .endmacro

        .include "../extended/segment_address.inc"

_ddc_resume:
        sei
        lda #0
        sta _edid_job
        jsr update_mask
        cli
        rts
.else
irq_handler:
        handler serve
.endif

nmi_handler:
        rti

_handlers_init:
        lda #DDC_CI_ADDRESS
        sta CH0ADDR
        jsr start_ddc1
        jsr tick
        lda #BTCON_BTCLK
        sta BTCON
.ifdef EXTENDED
        jsr start_polling
.endif
        lda #IEIRQ2_INTV | IEIRQ2_INTMR
        sta IEIRQ2
        cli
        rts

start_ddc1:
        lda #IN_DDC1
        sta sending
        jsr ddc_restart
        jsr preload_ddc1
        lda #CH0CON_MD1_2       ; The channel is on, and acknowledges.
        sta CH0CON
        rts

; It serves one interrupt a call, in the order in which they arise in a transfer. Each is cleared
; first, since an access to TXDAT or RXDAT can raise it again at once.
serve:  lda IRQ0
        and IEIRQ0
        tax
        and #IRQ0_INTS0
        bne left_ddc1
        txa
        and #IRQ0_INTRX0
        bne received
        txa
        and #IRQ0_INTA0
        bne addressed
        txa
        and #IRQ0_INTTX0
        bne byte_wanted
        lda IRQ2
        and #IRQ2_INTV
        bne vsync
.ifdef EXTENDED
        lda _edid_has_segments  ; irq_handler then serves the timer itself.
        bne done
.endif

tick:   lda #IRQ2_CLRMR
        sta IRQ2
        lda #256 - TICK_MS
        sta BT
count_tick:
        inc _ticks
        lda pause_ticks
        beq update_mask
        dec pause_ticks

; While its interrupts are masked, the channel holds SCL as soon as it needs the firmware.
update_mask:
        lda pause_ticks
.ifdef EXTENDED
        ora _edid_job
.endif
        beq :+
        lda #DDC_INTERRUPTS
:       eor #DDC_INTERRUPTS
        sta IEIRQ0
done:   rts

vsync:  sta IRQ2
        lda #1
        sta _vsync_seen
        jsr ddc_vsync
        bne done
        beq start_ddc1

left_ddc1:
        sta IRQ0
        lda #SILENT
        sta sending
        jmp ddc_left_ddc1

received:
        sta IRQ0
        lda CH0RXDAT
        jsr ddc_received
        jmp pace

addressed:
        lda #IRQ0_CLRA0 | IRQ0_CLRNAK0
        sta IRQ0
        lda CH0RXDAT
        pha
        and #READING
        sta sending
        pla
        jsr ddc_addressed
        lda sending
        bne send_next
        beq pace

byte_wanted:
        sta IRQ0
        lda sending
        beq done
        bmi preload_ddc1
        lda IRQ0
        and #IRQ0_INTNAK0 | IRQ0_INTA0
        bne done                ; That read is over.

; TXDAT is written only while the channel holds SCL for it. So no byte is left there after a read,
; which §15.3 would have us send in the next. The INTTX that asks for a byte in advance is cleared.
send_next:
        jsr ddc_next
        sta CH0TXDAT
        lda #IRQ0_CLRTX0
        sta IRQ0

; At 400 kHz the bytes come faster than they are served, which would starve main() and trip the
; watchdog. So after 512 bytes without a sign of main(), the host must wait, with SCL held.
pace:   inc _bytes_served
        bne update_mask
        lda _bytes_served + 1
        beq :+
        lda #PAUSE_TICKS
        sta pause_ticks
:       lda #1
        sta _bytes_served + 1
        bne update_mask

preload_ddc1:
        jsr ddc_next
        sta CH0TXDAT
        rts
