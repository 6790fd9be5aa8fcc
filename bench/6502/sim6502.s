; sim65 has neither PWMs nor a watchdog.

        .export _start_pwms, _clear_watchdog

_start_pwms:
_clear_watchdog:
        rts
