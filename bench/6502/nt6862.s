        .include "nt6862.inc"
        .export  _start_pwms, _start_interrupts, _clear_watchdog, _await_millisecond, irq_handler

; All 13 PWMs, and both sync outputs.
_start_pwms:
        lda #0
        sta ENDAC
        sta HVCON
        rts

_clear_watchdog:
        lda #$55
        sta CLRWDT
        rts

; Every 100 us.
_start_interrupts:
        lda #0
        sta BTCON
        lda #IEIRQ2_INTMR
        sta IEIRQ2
        cli
        rts

irq_handler:
        pha
        lda #256 - 100
        sta BT
        lda #IRQ2_CLRMR
        sta IRQ2
        inc count
        pla
        rti

; Polls the timer's flag, and clears the watchdog meanwhile.
_await_millisecond:
        lda #256 - 1
        sta BT
        lda #BTCON_BTCLK
        sta BTCON
:       lda #$55
        sta CLRWDT
        lda IRQ2
        and #IRQ2_INTMR
        beq :-
        sta IRQ2
        rts

        .bss
count:  .res 1
