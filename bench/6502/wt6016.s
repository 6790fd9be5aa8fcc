        .include "wt6016.inc"
        .export  _start_pwms, _start_interrupts, _clear_watchdog, _await_millisecond, irq_handler

; All 14 PWMs, and both sync outputs.
_start_pwms:
        lda #$FF
        sta PAFUNC
        rts

_clear_watchdog:
        sta CLRWDT
        rts

; Every 1.024 ms, the least that this chip's timer can do.
_start_interrupts:
        lda #1
        sta TIMER
        lda #INTCON_IEN_T
        sta INTCON
        cli
        rts

irq_handler:
        pha
        lda TIMER
        lda #1
        sta TIMER
        inc count
        pla
        rti

; Polls the timer's flag, and clears the watchdog meanwhile.
_await_millisecond:
        lda #1
        sta TIMER
:       sta CLRWDT
        lda INTCON
        and #INTCON_TOUT
        beq :-
        lda TIMER
        rts

        .bss
count:  .res 1
