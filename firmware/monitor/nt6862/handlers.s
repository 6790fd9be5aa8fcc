; The interrupts of the NT68F62 and NT6862: the tick, Vsync, and the EDID on DDC channel 0.

        .include "nt6862.inc"
        .export  _handlers_init, _ticked, _vsync_seen, irq_handler, nmi_handler
        .import  edid, edid_mask

TICK_MS = 40

; VESA DDC: a clock on SCL ends DDC1, but only an address ends it for good. Without one, it comes
; back after this many Vsyncs.
DDC1_RETURN = 128

; What the channel is doing. From STREAMING on, it sends.
IDLE         = 0
AWAIT_OFFSET = 1
STREAMING    = 2
READING      = 3

        .bss
_ticked:        .res 1
_vsync_seen:    .res 1
state:          .res 1
offset:         .res 1
vsyncs_left:    .res 1          ; until DDC1 comes back; 0 for never

        .code
_handlers_init:
        jsr start_ddc1
        lda #256 - TICK_MS
        sta BT
        lda #BTCON_BTCLK
        sta BTCON
        lda #IEIRQ0_INTS0 | IEIRQ0_INTA0 | IEIRQ0_INTTX0 | IEIRQ0_INTRX0
        sta IEIRQ0
        lda #IEIRQ2_INTV | IEIRQ2_INTMR
        sta IEIRQ2
        cli
        rts

start_ddc1:
        lda #STREAMING
        sta state
        lda #0
        sta offset
        jsr send_next
        lda #CH0CON_MD1_2       ; on, and acknowledging
        sta CH0CON
        rts

send_next:
        lda offset
        and edid_mask
        tax
        lda edid,x
        sta CH0TXDAT
        inc offset
        rts

irq_handler:
        pha
        txa
        pha
        jsr serve
        pla
        tax
        pla
nmi_handler:
        rti

; One request a call, in the order in which they arise in a transfer. Each is cleared first, since
; touching TXDAT or RXDAT can raise it again at once.
serve:  ldx IRQ0
        txa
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

        lda #IRQ2_CLRMR
        sta IRQ2
        sta _ticked
        lda #256 - TICK_MS
        sta BT
        rts

left_ddc1:
        sta IRQ0
        lda #DDC1_RETURN
        sta vsyncs_left
        lda #IDLE
        sta state
        sta offset
        rts

received:
        sta IRQ0
        ldx CH0RXDAT
        lda state
        cmp #AWAIT_OFFSET
        bne done
        stx offset
        lda #IDLE
        sta state
done:   rts

addressed:
        sta IRQ0
        lda #0
        sta vsyncs_left
        lda state
        cmp #READING
        bne :+
        dec offset              ; the last read left a byte in TXDAT
:       ldx #AWAIT_OFFSET
        lda CH0RXDAT
        lsr
        bcc :+
        ldx #READING
:       stx state
        rts

wanted: sta IRQ0
        lda state
        cmp #STREAMING
        bcc done
        jmp send_next

vsync:  sta IRQ2
        lda #1
        sta _vsync_seen
        lda vsyncs_left
        beq done
        dec vsyncs_left
        bne done
        jmp start_ddc1
