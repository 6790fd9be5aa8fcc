; An I2C master on P14 and P15, at under 100 kHz. No device on the bus stretches the clock.

        .include  "nt68p61a.inc"
        .export   _wires_start, _wires_stop, _wires_send, _wires_receive
        .importzp tmp1

; Values for the whole port, whose other pins stay high.
BOTH_HIGH = $FF
SCL_LOW   = BOTH_HIGH ^ PT1_P14
SDA_LOW   = BOTH_HIGH ^ PT1_P15
BOTH_LOW  = SCL_LOW & SDA_LOW

RECOVERY_CLOCKS = 9

        .code
; With its call and the load of A, this takes over 5 µs.
put:    sta PT1
        nop
        nop
        nop
        rts

; Sends C, and returns in C what SDA then was. SCL is low before and after.
clock_bit:
        lda #BOTH_LOW
        bcc :+
        lda #SCL_LOW
:       jsr put
        ora #PT1_P14
        jsr put
        tax
        lda PT1
        and #PT1_P15
        cmp #1
        txa
        and #SCL_LOW
        sta PT1
        rts

; Sends tmp1, and leaves in it what came back.
clock_byte:
        ldy #8
        asl tmp1
:       jsr clock_bit
        rol tmp1
        dey
        bne :-
        rts

_wires_start:
        ldy #RECOVERY_CLOCKS + 1
:       lda #BOTH_HIGH
        jsr put
        lda PT1
        and #PT1_P15
        bne free
        dey
        beq return_a
        lda #SCL_LOW
        jsr put
        bne :-
free:   lda #SDA_LOW
        jsr put
        lda #BOTH_LOW
        sta PT1
        lda #1
return_a: ldx #0
        rts

_wires_stop:
        lda #BOTH_LOW
        jsr put
        lda #SDA_LOW
        jsr put
        lda #BOTH_HIGH
        jmp put

; An SDA that is stuck low looks like an acknowledge, so the byte must also have come back whole.
_wires_send:
        pha
        sta tmp1
        jsr clock_byte
        sec
        jsr clock_bit
        pla
        bcs failed
        cmp tmp1
        bne failed
        lda #1
        bne return_a
failed: lda #0
        beq return_a

_wires_receive:
        pha
        lda #$FF
        sta tmp1
        jsr clock_byte
        pla
        clc
        bne :+
        sec
:       jsr clock_bit
        lda tmp1
        jmp return_a
