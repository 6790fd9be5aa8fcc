; The interrupts of the NT68F62 and NT6862: the tick, Vsync, and DDC on channel 0.

        .include "nt6862.inc"
        .include "../interrupt.inc"
        .export  _handlers_init, _ticks, _vsync_seen, _bytes_served, irq_handler, nmi_handler
        .import  ddc_restart, ddc_addressed, ddc_received, ddc_next, ddc_unsend
        .import  ddc_left_ddc1, ddc_vsync

; Whether the channel sends, and why.
SILENT    = 0
STREAMING = 1
READING   = 2

DDC_REQUESTS = IEIRQ0_INTS0 | IEIRQ0_INTA0 | IEIRQ0_INTTX0 | IEIRQ0_INTRX0

; At least one whole tick.
PAUSE_TICKS = 2

        .bss
_ticks:         .res 1
_vsync_seen:    .res 1
sending:        .res 1
_bytes_served:  .res 2          ; since main() last cleared the watchdog
pause_ticks:    .res 1

        .code
_handlers_init:
        lda #DDC_CI_ADDRESS
        sta CH0ADDR
        jsr start_ddc1
        jsr tick
        lda #BTCON_BTCLK
        sta BTCON
        lda #DDC_REQUESTS
        sta IEIRQ0
        lda #IEIRQ2_INTV | IEIRQ2_INTMR
        sta IEIRQ2
        cli
        rts

start_ddc1:
        lda #STREAMING
        sta sending
        jsr ddc_restart
        jsr send_next
        lda #CH0CON_MD1_2       ; on, and acknowledging
        sta CH0CON
        rts

irq_handler:
        handler serve

nmi_handler:
        rti

; One request a call, in the order in which they arise in a transfer. Each is cleared first, since
; touching TXDAT or RXDAT can raise it again at once.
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
        bne wanted
        lda IRQ2
        and #IRQ2_INTV
        bne vsync

tick:   lda #IRQ2_CLRMR
        sta IRQ2
        inc _ticks
        lda #256 - TICK_MS
        sta BT
        lda pause_ticks
        beq done
        dec pause_ticks
        bne done
        lda #DDC_REQUESTS
        sta IEIRQ0
done:   rts

left_ddc1:
        sta IRQ0
        lda #SILENT
        sta sending
        jmp ddc_left_ddc1

received:
        sta IRQ0
        jsr pace
        lda CH0RXDAT
        jmp ddc_received

addressed:
        sta IRQ0
        jsr pace
        lda sending
        cmp #READING
        bne :+
        jsr ddc_unsend          ; the last read left a byte in TXDAT
:       lda CH0RXDAT
        pha
        and #1
        asl
        sta sending
        pla
        jmp ddc_addressed

wanted: sta IRQ0
        lda sending
        beq done
        cmp #READING
        bne send_next
        jsr pace
send_next:
        jsr ddc_next
        sta CH0TXDAT
        rts

vsync:  sta IRQ2
        lda #1
        sta _vsync_seen
        jsr ddc_vsync
        bne done
        jmp start_ddc1

; At 400 kHz the bytes come faster than they are served, which would starve main() and trip the
; watchdog. So after 512 bytes without a sign of main(), the host must wait, with SCL held.
pace:   inc _bytes_served
        bne paced
        lda _bytes_served + 1
        beq :+
        lda #0
        sta IEIRQ0
        lda #PAUSE_TICKS
        sta pause_ticks
:       lda #1
        sta _bytes_served + 1
paced:  rts

.ifdef QUIRKS
        .export take_stop

; Clears Z if a STOP has come since the last call.
take_stop:
        lda CH0CON
        and #CH0CON_STOP
        sta CH0CON
        rts
.endif
