; The firmware of the tests in this folder, for the NT68F62. They rely on its addresses, its line
; numbers and its cycles: 9 before the loop, and 34 for each iteration.
PT1    = $01
CLRWDT = $20
DACH0  = $30

.zeropage
count:  .res 1                  ; $80

.code
reset:  ldx #$FF                ; $FF00
        txs
        lda #0
        sta count
loop:   jsr tick                ; $FF07, line 15
        lda #$55                ; $FF0A
        sta CLRWDT
        bne loop                ; $FF0E
tick:   inc count               ; $FF10, line 19
        lda count               ; $FF12
        sta DACH0               ; $FF14
        sta PT1                 ; $FF16: P10 follows bit 0.
        rts                     ; $FF18
return: rti                     ; $FF19

.segment "VECTORS"
        .addr return, reset, return
