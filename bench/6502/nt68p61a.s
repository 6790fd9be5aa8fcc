        .include "nt68p61a.inc"
        .export  _start_pwms, _clear_watchdog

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
