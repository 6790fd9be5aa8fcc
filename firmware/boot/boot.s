; A boot ROM for the NT68F62. IT IS THE PROJECT'S OWN, NOT NOVATEK'S, and so is the flash controller
; that it drives (src/chip/isp.h). It is an I2C slave on the DDC channel that asked for it:
;
;   write PAGE, then 256 bytes    erases the page and programs it
;   write PAGE, then read         reads it

        .include "nt6862.inc"

ADDRESS  = $3C << 1
ERASE    = $7800
ERASE_MS = 2

CHANNEL_STRIDE = CH1ADDR - CH0ADDR

; What the next byte that comes in is.
PAGE_NUMBER = 0
FIRST_DATA  = 1
MORE_DATA   = 2

pointer  = $80                  ; to the page; Y is the place in it
channel  = $82                  ; 0 or 1
base     = $83                  ; of its registers, from channel 0's
expected = $84

        .code
reset:  ldx #0
        stx pointer
        stx base
        lda ISPREG
        and #ISPREG_DDC0_ISP
        bne :+
        lda #CHANNEL_STRIDE
        sta base
        inx
:       stx channel
        lda #0
        sta ISPREG              ; $A0 is not ours
        ldx base
        sta CH0CON,x            ; on, in DDC2B, and acknowledging
        lda #ADDRESS
        sta CH0ADDR,x

poll:   lda #$55
        sta CLRWDT
        lda #IRQ0_INTRX0
        jsr take_request
        bne received
        lda #IRQ0_INTA0
        jsr take_request
        bne addressed
        lda #IRQ0_INTTX0
        jsr take_request
        beq poll
        lda (pointer),y
        iny
        sta CH0TXDAT,x
        jmp poll

addressed:
        jsr read_byte
        ldy #0
        sty expected
        beq poll

received:
        lda expected
        cmp #FIRST_DATA
        bcs data
        jsr read_byte
        sta pointer+1
        inc expected
        bne poll

data:   bne program
        inc expected
        jsr erase               ; RXDAT is still full, so the channel stretches the clock
program:
        jsr read_byte
        bit pointer+1
        bpl poll                ; a page below the flash would be our own registers or RAM
        sta (pointer),y
        iny
        jmp poll

; Clears Z, and the request, if the one in A is pending. Leaves `base` in X.
take_request:
        ldx channel
        and IRQ0,x
        php
        sta IRQ0,x
        ldx base
        plp
        rts

; Absolute, since the dummy read of zero page,X would take a byte from RXDAT too.
read_byte:
        ldx base
        lda a:CH0RXDAT,x
        rts

; The timer's first step can be short, so this waits for one more.
erase:  lda pointer+1
        sta ERASE
        lda #256 - (ERASE_MS + 1)
        sta BT
        lda #IRQ2_CLRMR
        sta IRQ2
        ldx #BTCON_BTCLK
        stx BTCON
:       bit IRQ2
        beq :-
        rts

unused: rti

        .segment "VECTORS"
        .addr unused, reset, unused
