; The datasheet's flow chart for DDC1 and DDC2B, figure 26, in the order in which its lost picture
; seems to poll: INTS, INTD, INTA, INTV. The return to DDC1 after two idle seconds is left out.
; The EDID is the bytes $00, $FF, $FE and so on.

INTS = $20
INTD = $10
INTA = $08
INTV = $01

index     = $80
opened    = $81                 ; A copy of IEX.
direction = $82                 ; A copy of TRX.

        ldx #$FF
        txs
        lda #0
        sta direction
        sta IISTS               ; "Set ENDDC = 0"
        sta index               ; "Reset EDID Buffer Index"
        jsr send
        lda #INTS | INTD
        jsr open
        cli
idle:   lda #$55
        sta CLRWDT
        bne idle

open:   sta opened
        sta IEX
        rts

send:   lda #0
        sec
        sbc index
        inc index
        sta IIDAT
        rts

irq:    pha
        jsr serve
        pla
        rti

; Clears Z, and the flag in A, if that interrupt is open and pending.
poll:   and opened
        and IRQX
        sta CLRFLG
        rts

serve:  lda #INTS
        jsr poll
        bne to_ddc2
        lda #INTD
        jsr poll
        bne byte
        lda #INTA
        jsr poll
        bne address
        lda #INTV
        jmp poll

to_ddc2:
        lda #0
        sta index
        sta direction
        sta IISTS
        lda #INTA | INTD | INTV
        jmp open

byte:   lda MDCON
        and #1
        ora direction
        bne send
        lda IIDAT               ; "Read One Byte Data From IIDAT Reg. To Set EDID Buffer Index"
        sta index
release:
        lda #0                  ; "Write '00' To IIDAT For releasing SCL"
        sta IIDAT
        rts

address:
        lda IIDAT               ; "From IIDAT Reg. LSB To Decide Write/Read Mode"
        and #1
        asl
        asl
        sta direction
        sta IISTS
        beq release
        bne send
