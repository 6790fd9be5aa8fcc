        .include "wt6016.inc"
        .export  _start_pwms, _clear_watchdog

; All 14 PWMs, and both sync outputs.
_start_pwms:
        lda #$FF
        sta PAFUNC
        rts

_clear_watchdog:
        sta CLRWDT
        rts
