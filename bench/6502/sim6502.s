; sim65 has no PWMs, interrupts or watchdog.

        .export _start_pwms, _start_interrupts, _clear_watchdog

_start_pwms:
_start_interrupts:
_clear_watchdog:
        rts
