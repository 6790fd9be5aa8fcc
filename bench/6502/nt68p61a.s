        .include "nt68p61a.inc"
        .export  _start_pwms, _start_interrupts, _clear_watchdog, _await_millisecond, irq_handler

; All 14 PWMs, and both sync outputs.
_start_pwms:
        lda #ENDAC_ENAD1 | ENDAC_ENAD0
        sta ENDAC
        lda #<~(SYNCON_ENH | SYNCON_ENV)
        sta SYNCON
        rts

_clear_watchdog:
        lda #$55
        sta CLRWDT
        rts

; Every 100 us.
_start_interrupts:
        lda #0
        sta BTCON
        lda #IEX_IEINTR
        sta IEX
        cli
        rts

irq_handler:
        pha
        lda #256 - 100
        sta BT
        lda #CLRFLG_CLRINTR
        sta CLRFLG
        inc count
        pla
        rti

; Polls the timer's flag, and clears the watchdog meanwhile.
_await_millisecond:
        lda #256 - 1
        sta BT
        lda #BTCON_TBS
        sta BTCON
:       lda #$55
        sta CLRWDT
        lda IRQX
        and #IRQX_IRQINTR
        beq :-
        sta CLRFLG
        rts

        .bss
count:  .res 1
