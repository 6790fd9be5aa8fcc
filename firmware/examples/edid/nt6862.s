; Serves bytes at I2C address 0x50 from an interrupt handler, as an EDID is served over DDC2B.
; Every read begins where the last write pointed.

        .include "nt6862.inc"
        .export  _main, irq_handler

        .zeropage
start:  .res 1
offset: .res 1

        .rodata
edid:   .byte $00, $FF, $FF, $FF, $FF, $FF, $FF, $00
        .res  120, $5A          ; put your monitor's here

        .code
_main:  lda #0
        sta start
        sta CH0CON              ; on, in DDC2B, and acknowledging
        lda #IEIRQ0_INTA0 | IEIRQ0_INTRX0 | IEIRQ0_INTTX0
        sta IEIRQ0
        cli
idle:   lda #$55
        sta CLRWDT
        bne idle

; One request each time. It is cleared first, since touching a buffer can raise it again.
irq_handler:
        pha
        txa
        pha
        lda IRQ0
        and #IRQ0_INTRX0
        bne received
        lda IRQ0
        and #IRQ0_INTA0
        bne addressed

        lda #IRQ0_CLRTX0
        sta IRQ0
        lda offset
        inc offset
        and #$7F
        tax
        lda edid,x
        sta CH0TXDAT
        jmp done

received:
        sta IRQ0
        lda CH0RXDAT
        sta start
        jmp done

addressed:
        sta IRQ0
        lda CH0RXDAT            ; the address must be read before data can follow it
        lda start
        sta offset

done:   pla
        tax
        pla
        rti
