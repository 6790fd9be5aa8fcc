; An interrupt handler that saves A, X and Y around a routine.
.macro  handler routine
        pha
        txa
        pha
        tya
        pha
        jsr routine
        pla
        tay
        pla
        tax
        pla
        rti
.endmacro

TICK_MS = 10

; Slave addresses, with the R/W bit clear.
EDID_ADDRESS    = $A0
DDC_CI_ADDRESS  = $6E
SEGMENT_ADDRESS = $60
