; The interrupts of the NT68F62 and NT6862: the tick, Vsync, and DDC on channel 0.

        .include "nt6862.inc"
        .include "../interrupt.inc"
        .export  _handlers_init, _ticks, _vsync_seen, _bytes_served, irq_handler, nmi_handler
        .import  ddc_restart, ddc_addressed, ddc_received, ddc_next, ddc_left_ddc1, ddc_vsync
        .export  _txdat_outlasts_ddc1
        .import  _edid
        .importzp ddc_offset, ddc_is_ddc_ci

; Values of `sending`: whether the channel sends, and why.
SILENT  = 0
READING = 1
IN_DDC1 = $80

DDC_INTERRUPTS = IEIRQ0_INTS0 | IEIRQ0_INTA0 | IEIRQ0_INTTX0 | IEIRQ0_INTRX0

; Values of `leftover`: what DDC1 has put in TXDAT, before the first read in DDC2B.
NO_BYTE    = 0
DDC1_BYTE  = 1
FIRST_BYTE = $80                ; It has been replaced by the byte that the read should begin with.

; This makes a pause last at least one whole tick.
PAUSE_TICKS = 2

        .bss
_ticks:         .res 1
_vsync_seen:    .res 1
sending:        .res 1
_bytes_served:  .res 2          ; They are counted since main() last cleared the watchdog.
pause_ticks:    .res 1
leftover:       .res 1
_txdat_outlasts_ddc1: .res 1    ; board.c finds out whether it does.

        .code
.ifdef EXTENDED
        .export _ddc_resume
        .import _edid_job, _edid_segment, _edid_is_writable, quirk_constant_byte

        .bss
; What has come in while a job waits. The address is 0 if none has. The bytes are left unread, so
; that the channel holds SCL, but each INTRX is counted, since it may not be raised again.
waiting_address: .res 1
waiting_bytes:   .res 1

        .code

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

; An offset must reach replace_leftover before the read's address has come.
HAS_URGENT_BYTES = 1
  .macro branch_if_urgent target
        bit leftover
        bpl :+
        lda IRQ0
        and IEIRQ0
        and #IRQ0_INTRX0
        bne target
:
  .endmacro

        .include "../extended/segment_address.inc"

_ddc_resume:
        sei
        lda #0
        sta _edid_job
        ldx waiting_address
        beq @next_byte
        sta waiting_address
        txa
        jsr take_address
@next_byte:
        lda _edid_job
        bne @done
        lda waiting_bytes
        beq @done
        dec waiting_bytes
        jsr take_byte
        jmp @next_byte
@done:  jsr update_mask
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

; The first nine clocks send no data, so an empty TXDAT can wait for the first Vsync.
start_ddc1:
        jsr ddc_restart
.ifdef EXTENDED
        lda _edid_is_writable   ; It has nothing to send in DDC1.
        beq :+
        lda #0
        sta CH0CON              ; The first write may enable the channel in DDC1 all the same.
        sta CH0CON
        rts
:
.endif
        lda leftover
        beq :+
        jsr preload_ddc1
:       lda #IN_DDC1
        sta sending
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
        and #IRQ0_INTA0
        bne addressed
        txa
        and #IRQ0_INTRX0
        bne received
        txa
        and #IRQ0_INTTX0
        beq :+
        jmp byte_wanted
:       lda IRQ2
        and #IRQ2_INTV
        beq :+
        jmp vsync
:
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

; While its interrupts are masked, the channel holds SCL as soon as it needs the firmware. This
; keeps X and Y.
update_mask:
.ifdef EXTENDED
        lda pause_ticks
        bne @mask_all
        lda _edid_job
        beq :+
        lda #IEIRQ0_INTTX0
        bne :+
.else
        lda pause_ticks
        beq :+
.endif
@mask_all:
        lda #DDC_INTERRUPTS
:       eor #DDC_INTERRUPTS
        sta IEIRQ0
done:   rts

left_ddc1:
        sta IRQ0
        lda #SILENT
        sta sending
        jsr ddc_left_ddc1
        lda IRQ0
        and IEIRQ0
        and #IRQ0_INTA0
        bne addressed           ; It must be read before the first data byte is complete.
.ifdef EXTENDED
        lda _edid_has_segments  ; A START may be close behind, and its address must be followed.
        beq :+
        rts
:
.endif
        jmp replace_leftover

received:
        sta IRQ0
.ifdef EXTENDED
        lda _edid_job
        beq take_byte
        inc waiting_bytes
        rts
.endif
take_byte:
        lda CH0RXDAT
        jsr ddc_received
written:
        lda leftover
        beq pace
        jmp replace_leftover

addressed:
        lda #IRQ0_CLRA0 | IRQ0_CLRNAK0 | IRQ0_CLRTX0
        sta IRQ0
        lda CH0RXDAT
.ifdef EXTENDED
        ldx _edid_job
        beq take_address
        sta waiting_address
        rts
.endif
take_address:
        pha
        and #READING
        sta sending
        pla
        jsr ddc_addressed
        lda sending
        beq written
        ldx leftover
        beq send_next
        jmp first_read

byte_wanted:
        sta IRQ0
        lda sending
        beq paced
        bmi preload_ddc1
        lda IRQ0
        and #IRQ0_INTNAK0 | IRQ0_INTA0
        bne paced               ; That read is over.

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
        bne paced
        lda _bytes_served + 1
        beq :+
        lda #PAUSE_TICKS
        sta pause_ticks
:       lda #1
        sta _bytes_served + 1
paced:  jmp update_mask

vsync:  sta IRQ2
        lda #1
        sta _vsync_seen
        bit sending
        bpl :+
        lda leftover
        beq preload_ddc1
:       jsr ddc_vsync
        beq :+
        rts
:       jmp start_ddc1

preload_ddc1:
        jsr ddc_next
        sta CH0TXDAT
        lda #DDC1_BYTE
        sta leftover
        lda IRQ0
        and #IRQ0_INTS0         ; If DDC1 has just ended, no chip drops the byte.
        beq :+
        sta _txdat_outlasts_ddc1
:       rts

; Firmware cannot empty TXDAT. So on a chip that would send DDC1's byte in the first read, that is
; replaced by the byte that the host should ask for, going by what it has written last.
replace_leftover:
        lda _txdat_outlasts_ddc1
        beq @done
        lda leftover
        beq @done
        ldx ddc_offset
        ldy _edid,x
.ifdef EXTENDED
        lda _edid_segment
        beq :+
        ldy _edid + 256,x
:
.endif
        lda ddc_is_ddc_ci
        beq :+
        ldy #DDC_CI_ADDRESS
.ifdef EXTENDED
        jsr quirk_constant_byte
        bcc :+
        tay
.endif
:       lda #IRQ0_INTA0
        bit IRQ0
        bne @done               ; It is too late.
        sty CH0TXDAT
        ldx #FIRST_BYTE
        stx leftover
        bit IRQ0
        beq @done
        jmp addressed           ; The byte may be on its way, and first_read must see that.
@done:  jmp pace

; The chip either sends the byte that is in TXDAT, or has dropped it and holds SCL. X is `leftover`.
first_read:
        ldy #NO_BYTE
        sty leftover
        cpx #FIRST_BYTE
        bne @is_dropped
@poll:  lda IRQ0
        and #IRQ0_INTTX0 | IRQ0_INTNAK0
        bne @is_sent
        lda PT3
        and #PT3_P31
        bne @is_sent
        dey
        bne @poll
@is_dropped:
        jmp send_next
@is_sent:
        jsr ddc_next
        jmp pace
