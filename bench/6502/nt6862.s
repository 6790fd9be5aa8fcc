        .include "nt6862.inc"
        .export  _start_pwms, _clear_watchdog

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
