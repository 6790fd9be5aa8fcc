; The interrupts of the NT68P61A and NT6861: the tick, Vsync and DDC.

        .include "nt68p61a.inc"
        .include "../interrupt.inc"
        .export  _handlers_init, _write_sync_mode, _ticks, _vsync_seen, _sync_mode
        .export  irq_handler, nmi_handler
        .import  ddc_restart, ddc_addressed, ddc_received, ddc_next, ddc_left_ddc1, ddc_vsync

        .bss
_ticks:         .res 1
_vsync_seen:    .res 1
_sync_mode:     .res 1          ; MDCON's other bits, which cannot all be read back
reading:        .res 1

        .code
_handlers_init:
        lda #DDC_CI_ADDRESS
        sta IIADR
        jsr start_ddc1
        lda #0
        sta IISTS
        jsr tick
        lda #BTCON_TBS
        sta BTCON
        lda #IEX_IEINTS | IEX_IEINTD | IEX_IEINTR | IEX_IEINTV
        sta IEX
        cli
        rts

; MD1/2 shares the register, and the chip may clear it between the read and the write. SCL is then
; still low, or soon low again, and clears it once more.
_write_sync_mode:
        php
        sei
        lda MDCON
        and #MDCON_MD1_2
        ora _sync_mode
        sta MDCON
        plp
        rts

start_ddc1:
        jsr ddc_restart
        lda _sync_mode
        ora #MDCON_MD1_2
        sta MDCON
send_next:
        jsr ddc_next
        sta IIDAT
        rts

irq_handler:
        handler serve

nmi_handler:
        rti

serve:  ldx IRQX
        txa
        and #IRQX_IRQINTS
        bne left_ddc1
        txa
        and #IRQX_IRQINTD
        bne byte_done
        txa
        and #IRQX_IRQINTV
        bne vsync

tick:   lda #CLRFLG_CLRINTR
        sta CLRFLG
        inc _ticks
        lda #256 - TICK_MS
        sta BT
done:   rts

vsync:  sta CLRFLG
        sta _vsync_seen
        jsr ddc_vsync
        bne done
        jmp start_ddc1

left_ddc1:
        sta CLRFLG
        ; A request of DDC1's may be left over. One of DDC2B's comes with an address.
        txa
        and #IRQX_IRQINTA
        bne :+
        lda #CLRFLG_CLRINTD
        sta CLRFLG
:       jmp ddc_left_ddc1

byte_done:
        sta CLRFLG
        txa
        and #IRQX_IRQINTA
        bne addressed
        lda MDCON
        and #MDCON_MD1_2
        bne send_next
        lda reading
        beq received
        lda IISTS
        and #IISTS_RXAK
        beq send_next
        lda #0
        sta IISTS
        beq release

received:
        lda IIDAT
        jsr ddc_received
release:
        lda #0
        sta IIDAT
        rts

addressed:
        sta CLRFLG
        lda IIDAT
        jsr ddc_addressed
        lda IIDAT
        and #1
        asl
        asl
        .assert IISTS_TRX = 4, error
        sta IISTS
        sta reading
        beq release
        jmp send_next

.ifdef QUIRKS
        .export take_stop

; Clears Z if a STOP has come since the last call.
take_stop:
        lda IISTS
        and #IISTS_STOP
        sta IISTS
        rts
.endif
