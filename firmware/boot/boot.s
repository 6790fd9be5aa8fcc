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

; Absolute, since the dummy read of zero page,X would take a byte from RXDAT too.
.macro  read_byte
        ldx base
        lda a:CH0RXDAT,x
.endmacro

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
        sta CH0CON,x            ; on, and acknowledging
        sta CH0CON,x            ; in DDC2B, even if the channel began in DDC1
        lda #ADDRESS
        sta CH0ADDR,x

; At 400 kHz a byte takes 90 cycles. Each request is cleared, and an address read, within that time,
; so it does not matter what the chip does with a byte that finds RXDAT full.
idle:   lda #$55
        sta CLRWDT
poll:   ldx channel
        lda IRQ0,x
        and #IRQ0_INTA0 | IRQ0_INTRX0 | IRQ0_INTTX0
        beq idle
        cmp #IRQ0_INTRX0
        beq received
        cmp #IRQ0_INTA0
        bcs addressed
        lda #IRQ0_CLRTX0
        sta IRQ0,x
        lda IRQ0,x
        and #IRQ0_INTNAK0 | IRQ0_INTA0 | IRQ0_INTRX0
        bne poll                ; that read is over

; TXDAT is written only while the channel waits for it, so no byte is left over for the next read.
send:   lda (pointer),y
        iny
        ldx base
        sta CH0TXDAT,x
        ldx channel
        lda #IRQ0_CLRTX0
        sta IRQ0,x
        bne idle

addressed:
        lda #IRQ0_CLRA0 | IRQ0_CLRTX0 | IRQ0_CLRNAK0
        sta IRQ0,x
        read_byte
        ldy #0
        sty expected
        lsr
        bcs send
        bcc poll

received:
        sta IRQ0,x
        lda expected
        cmp #FIRST_DATA
        bcs data
        read_byte
        sta pointer+1
        inc expected
        bne poll

data:   bne program
        inc expected
        jsr erase               ; RXDAT is still full, so the channel stretches the clock
program:
        read_byte
        bit pointer+1
        bpl idle                ; a page below the flash would be our own registers or RAM
        sta (pointer),y
        iny
        jmp idle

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
