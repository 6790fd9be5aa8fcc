; NB-1500, a model-written stand-in for the dump of a 15-inch monitor with a WT6016.
; Services are called by BRK and a number, the set-up is a byte code, and the sync processor
; interrupts. Only the top eight bits of each count are used, and the mode table holds the H limits.
        .include "datasheet.inc"

CLOCK       = $20               ; PA5
DATA        = $08               ; PA3
EEPROM      = $A2
DEFLECTION  = $8C
PREAMP      = $88
SIGNATURE   = $69

.macro service number
        brk
        .byte number
.endmacro

        .enum                   ; These are the services, as offsets into their table.
SLEEP   = 0
MUTE    = 2
APPLY   = 4
        .endenum

        .enum                   ; These are the byte code's operations, in the same way.
FINISH  = 0
POKE    = 2                     ; An address and a value follow.
SEND    = 4                     ; A device, a register and a value follow.
        .endenum

        .zeropage
vector:     .res 2
sum:        .res 2
place:      .res 1
pins:       .res 1
shifter:    .res 1
h_count:    .res 1              ; A step is 488 Hz.
v_count:    .res 1              ; A step is 128 us, and 0 means no Vsync.
fresh:      .res 1
mode:       .res 1
same:       .res 1
key:        .res 1
item:       .res 1
setting:    .res 4              ; These are brightness, contrast, H size and V size.

        .rodata
checksum_first:
services:   .word sleep, mute, apply
operations: .word finish, poke, send

set_up:     .byte POKE, PAFUNC, $C2
            .byte POKE, PORTB, $FD
            .byte POKE, PBOE, $02
            .byte POKE, PORTC, $0F
            .byte POKE, PCOE, $F0
            .byte POKE, ADCON, $01
            .byte POKE, INTCON, $20
            .byte FINISH
chips:      .byte SEND, DEFLECTION, $16, $60
            .byte SEND, DEFLECTION, $03, $48
            .byte SEND, DEFLECTION, $17, $06
            .byte SEND, PREAMP, $00, $04
            .byte SEND, PREAMP, $04, $38
            .byte FINISH

; A mode has its lowest count, the count above it, port C and the H position.
modes:
limit_h_min_byte:
            .byte 62, 69, $3F, $88
            .byte 69, 82, $2F, $80
            .byte 82, 102, $1F, $7A
limit_h_max_byte = * + 1
            .byte 102, 118, $0F, $74
            .byte 0
defaults:   .byte $80, $26, $80, $40
ceilings:   .byte $FF, $3F, $FF, $7F
            .byte "NB1500 960812"

        .code
reset:  ldx #$9F
        txs
        cld
        lda #0
        ldx #item - vector
@clear: sta vector,x
        dex
        bpl @clear
        stx pins
        stx mode
        lda #>checksum_first
        sta vector+1
        ldy #0
@add:   lda (vector),y
        clc
        adc sum
        sta sum
        lda sum+1
        adc #0
        sta sum+1
        inc vector
        bne @more
        inc vector+1
@more:  lda vector
        cmp #<checksum_at
        lda vector+1
        sbc #>checksum_at
        bcc @add
        lda sum
        eor checksum_at
        bne @hang
        lda sum+1
        eor checksum_at+1
@hang:  bne @hang
        ldy #0
        jsr interpret
        cli
        jsr load
        ldy #chips - set_up
        jsr interpret
        service APPLY

main:   service SLEEP
        lda PORTB
        and #$04
        beq @cable
        service MUTE
        lda #$04                ; Run free at 31 kHz.
        sta SYNC1
        bne main
@cable: sta SYNC1
        lda fresh
        beq main
        lda #0
        sta fresh
        lda v_count
        beq no_vsync
        ldy h_count
        cpy #8
        bcc no_hsync
limit_v_max_byte = * + 1
        cmp #71
        bcc no_mode
limit_v_min_byte = * + 1
        cmp #150
        bcs no_mode
        ldx #0
@mode:  lda modes,x
        beq no_mode
        tya
        cmp modes,x
        bcc @next
        cmp modes+1,x
        bcc found
@next:  inx
        inx
        inx
        inx
        bne @mode

no_vsync:
        lda #$CF
        bne power
no_hsync:
        lda #$4F
power:  sta PORTC
no_mode:
        service MUTE
        jmp main

found:  cpx mode
        beq @steady
        service MUTE
        stx mode
        lda modes+2,x
        sta PORTC
        ldy modes+3,x
        ldx #$01
        lda #DEFLECTION
        jsr write
        jmp main
@steady:
        bit same
        bmi keys
        lda #DEFLECTION | 1
        jsr start
        lda #$FF
        jsr put
        jsr stop
        lda shifter
        and #$C3                ; Both must be locked, and both syncs seen.
        cmp #$03
        bne again
picture_on:
        dec same
        lda #$FF
        sta PORTB
again:  jmp main

keys:   lda ADCON
        and #$0F
        lsr
        lsr
        cmp key
        sta key
        beq again
        ldx item
        tay                     ; The ladder gives 0 for select, 1 for up, 2 for down, 3 for none.
        bne @adjust
        inx
        txa
        and #3
        sta item
        bpl again
@adjust:
        lda setting,x
        dey
        bne @down
        cmp ceilings,x
        bcs again
        inc setting,x
        bcc @keep
@down:  dey
        bne again
        cmp #2
        bcc again
        dec setting,x
@keep:  jsr store
        service APPLY
        jmp main

; Runs the byte code from set_up + Y.
interpret:
        ldx set_up,y
        lda operations,x
        sta vector
        lda operations+1,x
        sta vector+1
        jmp (vector)

poke:   ldx set_up+1,y
        lda set_up+2,y
        sta 0,x
        jmp step

; A device that does not answer is called again.
send:   sty place
        service SLEEP
        ldy place
        lda set_up+1,y
        pha
        ldx set_up+2,y
        lda set_up+3,y
        tay
        pla
        jsr write
        ldy place
        bcs send
        iny
step:   iny
        iny
        iny
        bne interpret
finish: rts

; INT1 and BRK share a vector. A service keeps X.
interrupt:
        pha
        txa
        pha
        tsx
        lda $0103,x
        and #$10
        bne @service
        lda SYNC2
        ldx SYNC1
        asl
        bcs @h
        and #$18
        beq @v
        ldx #0
@v:     stx v_count
        bcc @done
@h:     and #$18
        beq @fits
        ldx #$FF
@fits:  stx h_count
        inc fresh
        bne @done
@service:
        lda $0104,x
        sec
        sbc #1
        sta sum
        lda $0105,x
        sbc #0
        sta sum+1
        ldx #0
        lda (sum,x)
        tax
        lda services,x
        sta sum
        lda services+1,x
        sta sum+1
        jsr @call
@done:  pla
        tax
        pla
        rti
@call:  jmp (sum)

sleep:  lda #12
        sta TIMER
@wait:  sta CLRWDT
        lda TIMER
        bne @wait
        rts

mute:   lda #$FD
        sta PORTB
        lda #0
        sta same
        lda #$FF
        sta mode
        rts

apply:  lda setting
        sta DUTY0
        lda #PREAMP
        ldx #$02
        ldy setting+1
        jsr write
        lda #DEFLECTION
        ldx #$10
        ldy setting+2
        jsr write
        lda #DEFLECTION
        ldx #$07
        ldy setting+3
; Writes Y to the register X of the device A. It keeps X, and sets C if Y was refused.
write:  jsr start
        txa
        jsr put
        tya
        jsr put
stop:   php
        lda #DATA
        jsr lower
        lda #CLOCK
        jsr raise
        lda #DATA
        jsr raise
        plp
        rts

; Without an EEPROM the defaults do.
load:   ldx #4
        jsr read
        cmp #SIGNATURE
        bne @blank
        dex
@each:  jsr read
        sta setting,x
        dex
        bpl @each
        rts
@blank: dex
@fill:  lda defaults,x
        sta setting,x
        jsr store
        dex
        bpl @fill
        ldx #4
        ldy #SIGNATURE
        bne program

store:  ldy setting,x
program:
        lda #EEPROM
        jsr write
        service SLEEP
        rts

read:   lda #EEPROM
        jsr start
        txa
        jsr put
        lda #EEPROM | 1
        jsr start
        lda #$FF
        jsr put
        jsr stop
        lda shifter
        rts

start:  pha
        lda #DATA
        jsr raise
        lda #CLOCK
        jsr raise
        lda #DATA
        jsr lower
        lda #CLOCK
        jsr lower
        pla
; Sends A. It leaves the byte that was on the bus in `shifter`, and the acknowledge in C.
put:    sta shifter
        txa
        pha
        ldx #8
@bit:   lda shifter
        asl
        jsr pulse
        rol shifter
        dex
        bne @bit
        pla
        tax
        sec
pulse:  lda #DATA
        bcc @zero
        jsr raise
        bcs @clock
@zero:  jsr lower
@clock: lda #CLOCK
        jsr raise
        lda PORTA
        and #DATA
        cmp #DATA
        lda #CLOCK
lower:  eor #$FF
        and pins
        jmp drive
raise:  ora pins
drive:  sta pins
        sta PORTA
        rts

        .segment "VECTORS"
checksum_last = * - 1
checksum_at:
        .word 0
        .word reset, reset, interrupt
