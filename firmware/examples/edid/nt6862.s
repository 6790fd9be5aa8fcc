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
        sta CH0CON              ; on, and acknowledging
        sta CH0CON              ; in DDC2B, even if the channel began in DDC1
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
        and #IRQ0_INTA0
        bne addressed
        lda IRQ0
        and #IRQ0_INTRX0
        bne received

        lda #IRQ0_CLRTX0
        sta IRQ0
        lda IRQ0
        and #IRQ0_INTNAK0 | IRQ0_INTA0
        bne done                ; that read is over

; TXDAT is written only while the channel waits for it, so no byte is left over for the next read.
send:   lda offset
        inc offset
        and #$7F
        tax
        lda edid,x
        sta CH0TXDAT
        lda #IRQ0_CLRTX0        ; the request for a byte in advance
        sta IRQ0
        jmp done

received:
        sta IRQ0
        lda CH0RXDAT
        sta start
        jmp done

addressed:
        lda #IRQ0_CLRA0 | IRQ0_CLRTX0 | IRQ0_CLRNAK0
        sta IRQ0
        lda start
        sta offset
        lda CH0RXDAT            ; the address must be read before data can follow it
        lsr
        bcs send

done:   pla
        tax
        pla
        rti
