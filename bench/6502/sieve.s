; Sieves the numbers below 80, then takes the CRC-16 of the result, bit by bit.

        .export _prepare, _work

LIMIT = 80

        .zeropage
step:   .res 1
crc:    .res 2

        .bss
flags:  .res LIMIT

        .code
_prepare:
        lda #0
        sta crc
        sta crc+1
        rts

_work:  ldx #LIMIT - 1
        txa
fill:   sta flags,x
        dex
        bpl fill

        ldy #2
prime:  lda flags,y
        beq next
        sty step
        tya
strike: clc
        adc step
        cmp #LIMIT
        bcs next
        tax
        lda #0
        sta flags,x
        txa
        bne strike
next:   iny
        cpy #LIMIT
        bne prime

        ldy #0
byte:   lda flags,y
        eor crc+1
        sta crc+1
        ldx #8
shift:  asl crc
        rol crc+1
        bcc :+
        lda crc+1
        eor #$10
        sta crc+1
        lda crc
        eor #$21
        sta crc
:       dex
        bne shift
        iny
        cpy #LIMIT
        bne byte
        rts
