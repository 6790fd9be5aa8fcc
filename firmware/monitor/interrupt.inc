; A handler that saves A and X around a routine.
.macro  handler routine
        pha
        txa
        pha
        jsr routine
        pla
        tax
        pla
        rti
.endmacro

TICK_MS = 10
DDC_CI_ADDRESS = $6E
