; TS-1564, a model-written stand-in for the dump of a 15-inch monitor with an NT68P61A.
; One driver bit-bangs two buses. Register lists and messages follow the JSR that takes them, and
; the state is a pointer in RAM. It starts the ADC with bit 7 of AD0, and so needs csta-bit=7.
        .include "datasheet.inc"
        .include "edid.inc"

MEMORY_BUS  = 0                 ; A bus's number is also its port's address.
VIDEO_BUS   = 1
EEPROM      = $A0
DEFLECTION  = $58
PREAMP      = $88
OSD         = $7A

.macro goto_state handler
        lda #<handler
        ldx #>handler
        jmp set_state
.endmacro

        .zeropage
latch:      .res 2              ; A read of a port gives its pins, so the outputs are kept here.
state:      .res 2
argument:   .res 2
bus:        .res 1
shifter:    .res 1
bits:       .res 1
tick:       .res 1
count:      .res 1
rate:       .res 1              ; This is the low byte of half of the Hsync pulses in 8.192 ms.
rate_high:  .res 1
shown:      .res 1
key:        .res 1
item:       .res 1
values:     .res 4
edid_index: .res 1
sending:    .res 1

        .rodata
edid:       edid_block $5263, "TS-1564", 50, 120, 30, 65
clock_bit:  .byte $02, $04
data_bit:   .byte $01, $20
defaults:   .byte $90, $28, $40, $80        ; Brightness, contrast, H size and rotation.

; Each band has its first count over 4, and its outputs on port 2.
bands:
limit_h_min_byte:
            .byte 60, $73
            .byte 72, $33
            .byte 84, $53
            .byte 104, $13
            .byte 122, $03
limit_h_max_byte:
            .byte 134, $00
BANDS_END = * - bands

        .code
reset:  sei
        ldx #$FF
        txs
        cld
        stx latch + MEMORY_BUS
        stx latch + VIDEO_BUS
        lda #0
        ldx #sending - state
@clear: sta state,x
        dex
        bpl @clear
        sta PT2
        sta PT2DIR
        sta IISTS
        lda #$AF                ; Enable AD0 and DAC12.
        sta ENDAC
        lda #$0B                ; Count Hsync for 8.192 ms (§13.1).
        sta MDCON
        lda #$FC
        sta SYNCON
        lda #EEPROM             ; The host reads the EDID at the same address.
        sta IIADR
        lda #256 - 20
        sta BT
        lda #$02
        sta BTCON
        jsr next_edid_byte
        lda #$3C
        sta IEX
        cli
        jsr read_key            ; A key that is down at power-up does not count.
        stx key
        lda #<start_up
        ldx #>start_up
        jsr set_state
main:   jsr await_tick
        jsr dispatch
        jmp main

dispatch:
        jmp (state)

set_state:
        sta state
        stx state+1
        lda #0
        sta count
        rts

await_tick:
        lda #$55
        sta CLRWDT
        lsr tick
        bcc await_tick
        rts

; The deflection chip has 25 ticks to report a good supply. The other chips are called after that.
start_up:
        lda #$03
        sta PT2
        jsr read_status
        bcs @wait
        and #$41
        cmp #$40
        beq @ready
@wait:  inc count
        lda count
        cmp #25
        bcc @done
        goto_state shut_down
@done:  rts
@ready: jsr write_list
        .byte DEFLECTION, $00,$4C, $01,$20, $02,$60, $05,$A9, $0F,$81, $FF
        jsr write_list
        .byte PREAMP, $00,$04, $01,$20, $04,$3F, $05,$3F, $06,$3F, $FF
        bcs shut_down
        jsr load_values
        jsr apply_values
        goto_state searching

shut_down:
        lda #0
        sta PT2
        goto_state shut_down

; Returns the band's outputs in A with C clear. Otherwise A is 0 without sync, and 1 out of range.
classify:
        lda HCNTH
        sta rate_high
        lda HCNTL
        lsr rate_high
        ror
        sta rate
        lsr rate_high
        ror
        beq no_sync
        bit HVCON
        bvs no_sync
        ldx rate_high
        bne too_far
        ldy VCNTH
limit_v_max_byte = * + 1
        cpy #4
        bcc too_far
        ldy VCNTL
limit_v_min_low = * + 1
        cpy #<2637
        pha
        lda VCNTH
limit_v_min_high = * + 1
        sbc #>2637
        pla
        bcs too_far
@band:  cmp bands,x
        bcc in_band
        inx
        inx
        cpx #BANDS_END
        bne @band
too_far:
        lda #1
        sec
        rts
in_band:
        txa
        beq too_far
        lda bands-1,x
        rts
no_sync:
        lda #0
        sec
        rts

searching:
        jsr classify
        bcs not_shown
        sta PT2
        inc count
        ldx count
        cpx #6
        bcc done
        jsr hide_message
        lda rate
        sta shown
        jsr classify
        bcs done
picture_on:
        ora #$04
        sta PT2
        goto_state showing

not_shown:
        tax
        beq @sleep
        jsr show_message
        .byte "SIGNAL OVER RANGE", 0
        goto_state searching
@sleep: jsr hide_message
        lda #$01
        sta PT2
        lda #$40
        sta CLRFLG
        jsr await_tick          ; The V counter needs 33 ms to overflow again.
        jsr await_tick
        goto_state searching
done:   rts

showing:
        jsr classify
        bcs @lost
        lda rate
        sbc shown
        adc #3
        cmp #6
        bcc @keys
@lost:  lda #$03
        sta PT2
        goto_state searching
@keys:  jsr read_key
        cpx key
        beq done
        stx key
        txa
        asl
        tax
        lda key_actions,x
        sta argument
        lda key_actions+1,x
        sta argument+1
        ldx item
        jmp (argument)

; Returns the key's number in X, or 0 for none.
read_key:
        lda #$40
        sta AD0
@adc:   bit AD0
        bmi @adc
        lda AD0
        and #$3F
        ldx #$FF
@level: inx
        cmp key_levels,x
        bcc @level
        rts

key_levels:     .byte 42, 36, 28, 0
key_actions:    .word done, key_down, key_up, key_menu

key_menu:
        inx
        txa
        and #3
        sta item
        rts

key_up: inc values,x
        bne changed
key_down:
        dec values,x
        beq key_up
changed:
        jsr save_values
apply_values:
        lda values
        sta DACH5
        lda values+3
        sta DACH12
        lda #PREAMP
        ldx #$02
        ldy values+1
        jsr write_one
        lda #DEFLECTION
        ldx #$03
        ldy values+2
write_one:
        jsr call_video_chip
        txa
        jsr put
        tya
        jsr put
        jmp stop

; The EEPROM has each value and then its complement, from $0A40.
load_values:
        jsr seek
        lda #EEPROM | 1
        jsr call
        ldx #0
        stx count
@pair:  clc
        jsr get
        sta values,x
        cpx #3
        jsr get
        eor values,x
        eor #$FF
        ora count
        sta count
        inx
        cpx #4
        bne @pair
        jsr stop
        lda count
        bne @blank
        rts
@blank: lda defaults-1,x
        sta values-1,x
        dex
        bne @blank
save_values:
        jsr seek
        ldx #0
@pair:  lda values,x
        jsr put
        lda values,x
        eor #$FF
        jsr put
        inx
        cpx #4
        bne @pair
        jmp stop

seek:   lda #MEMORY_BUS
        sta bus
        lda #EEPROM
        jsr call
        lda #$0A
        jsr put
        lda #$40
        jmp put

read_status:
        lda #DEFLECTION | 1
        jsr call_video_chip
        bcs @end
        sec
        jsr get
        clc
@end:   pha
        jsr stop
        pla
        rts

; Takes a device's address and then pairs of register and value, up to $FF, from behind the JSR.
; It sets C if the last byte was refused.
write_list:
        pla
        sta argument
        pla
        sta argument+1
        jsr next_argument
        tax
@pair:  jsr next_argument
        bmi resume
        pha
        txa
        jsr call_video_chip
        pla
        jsr put
        jsr next_argument
        jsr put
        jsr stop
        jmp @pair

; Takes the text from behind the JSR, and puts it in row 7.
show_message:
        pla
        sta argument
        pla
        sta argument+1
        lda #OSD
        jsr call_video_chip
        lda #$87
        jsr put
        lda #$46
@text:  jsr put
        jsr next_argument
        bne @text
        jsr stop
        lda #OSD
        jsr call_video_chip
        lda #$A7
        jsr put
        lda #$46
        jsr put
        ldx #18
@red:   lda #$04
        jsr put
        dex
        bne @red
        jsr stop
        ldy #$80
        jsr control_osd
resume: lda argument+1
        pha
        lda argument
        pha
        rts

next_argument:
        inc argument
        bne @load
        inc argument+1
@load:  ldy #0
        lda (argument),y
        rts

hide_message:
        ldy #$02
control_osd:
        lda #OSD
        jsr call_video_chip
        lda #$AF
        jsr put
        lda #17
        jsr put
        tya
        jsr put
; These routines keep X and Y. `stop` keeps C too.
stop:   php
        clc
        jsr set_data
        sec
        jsr set_clock
        jsr set_data
        plp
        rts

call_video_chip:
        pha
        lda #VIDEO_BUS
        sta bus
        pla
call:   pha
        sec
        jsr set_data
        jsr set_clock
        clc
        jsr set_data
        jsr set_clock
        pla
put:    jsr shift_byte
        sec
        jmp clock_one_bit

; Reads a byte, and refuses it if C is set.
get:    php
        lda #$FF
        jsr shift_byte
        plp
        jsr clock_one_bit
        lda shifter
        rts

shift_byte:
        sta shifter
        lda #8
        sta bits
@bit:   lda shifter
        asl
        jsr clock_one_bit
        rol shifter
        dec bits
        bne @bit
        rts

; Sends C, and returns the level of the data line in C.
clock_one_bit:
        jsr set_data
        sec
        jsr set_clock
        txa
        pha
        ldx bus
        lda PT0,x
        and data_bit,x
        cmp #1
        pla
        tax
        php
        clc
        jsr set_clock
        plp
        rts

; These two set their line to C.
set_clock:
        txa
        pha
        ldx bus
        lda clock_bit,x
        bne set_line
set_data:
        txa
        pha
        ldx bus
        lda data_bit,x
set_line:
        bcs @high
        eor #$FF
        and latch,x
        bcc @write
@high:  ora latch,x
@write: sta latch,x
        sta PT0,x
        pla
        tax
        rts

irq:    pha
        tya
        pha
        lda IRQX
        and #$3C
        sta CLRFLG
        lsr
        lsr
        lsr
        bcc @ddc
        ldy #256 - 20
        sty BT
        ldy #1
        sty tick
@ddc:   lsr
        bcs @address
        lsr
        bcs @byte
        lsr
        bcc @done
        ldy #0                  ; The host has switched to DDC2B (§15.2).
        sty edid_index
        beq @done
@address:
        lda IIDAT
        and #1
        asl
        asl
        sta sending
        sta IISTS
        bne @send
@free:  sta IIDAT               ; Any write lets SCL go.
        jmp @done
@byte:  lda MDCON
        and #1
        ora sending
        bne @send
        lda IIDAT
        sta edid_index
        jmp @free
@send:  jsr next_edid_byte
@done:  pla
        tay
        pla
        rti

next_edid_byte:
        lda edid_index
        inc edid_index
        and #$7F
        tay
        lda edid,y
        sta IIDAT
        rts

        .segment "VECTORS"
        .word 0, 0, reset, irq
