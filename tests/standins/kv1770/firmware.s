; KV-1770, a model-written stand-in for the dump of a 17-inch monitor with an NT6862-16K.
; Channel 1 is the master of the internal bus, and channel 0 serves DDC2B and DDC/CI by interrupt.
; The main loop is a state machine that dispatches through RTS.
        .include "datasheet.inc"
        .include "edid.inc"

EEPROM      = $A2               ; The settings are in the upper half of the 24C04.
DEFLECTION  = $8C
PREAMP      = $DC
SETTINGS    = 6

F_ADDRESS   = $10               ; These are the flags of IRQ0 and IRQ1 (§11).
F_SENT      = $08
F_RECEIVED  = $04
F_REFUSED   = $02

        .enum
WAITING
LOCKING
SHOWING
        .endenum

        .zeropage
pointer:    .res 2
sum:        .res 2
ticks:      .res 1
state:      .res 1
steady:     .res 1
h_count:    .res 2
v_count:    .res 2
shown:      .res 1              ; This is the low byte of h_count for the mode on the screen.
present:    .res 1              ; Bit 1 is Hsync, and bit 0 is Vsync.
device:     .res 1
value:      .res 1
index:      .res 1
timeout:    .res 1
last_key:   .res 1
selected:   .res 1
called:     .res 1              ; This is the address that the host called last.
offset:     .res 1
received:   .res 1
replied:    .res 1

        .bss
setting:    .res SETTINGS
request:    .res 8
reply:      .res 11

        .code
checksum_first:
reset:  sei
        cld
        ldx #$FF
        txs
        lda #$77                ; Mute.
        sta PT1
        lda #0
        sta PT2
        sta PT2DIR
        ldx #$7F
@clear: sta $80,x
        sta $0200,x
        dex
        bpl @clear
        jsr test_rom
@power: jsr wait_tick_polled
        lda PT1
        and #$20
        bne @power
        lda #$F9                ; Count Hsync for 16.384 ms (§13.1).
        sta SYNCON
        lda #$03
        sta HVCON
        lda #$6E
        sta CH0ADDR
        lda #0
        sta CH0CON
        sta CH1CON
        lda #F_ADDRESS | F_SENT | F_RECEIVED
        sta IEIRQ0
        lda #256 - 10
        sta BT
        lda #$02
        sta BTCON
        lda #$01
        sta IEIRQ2
        cli
        jsr load_settings
        jsr start_chips

main:   lda #$55
        sta CLRWDT
        lda ticks
        cmp #5
        bcc main
        lda #0
        sta ticks
        jsr measure
        jsr run_state
        jsr serve_request
        jmp main

run_state:
        lda state
        asl
        tax
        lda states+1,x
        pha
        lda states,x
        pha
        rts

; Adds up the ROM, and blinks the amber LED for ever if the sum is wrong.
test_rom:
        lda #>checksum_first
        sta pointer+1
        ldy #0
@add:   lda (pointer),y
        clc
        adc sum
        sta sum
        bcc @next
        inc sum+1
@next:  iny
        bne @page
        lda #$55
        sta CLRWDT
        inc pointer+1
@page:  cpy #<checksum_at
        bne @add
        lda pointer+1
        cmp #>checksum_at
        bne @add
        lda sum
        cmp checksum_at
        bne @bad
        lda sum+1
        cmp checksum_at+1
        bne @bad
        rts
@bad:   lda PT2
        eor #$80
        sta PT2
        ldy #200
@blink: jsr wait_tick_polled
        dey
        bne @blink
        beq @bad

; Waits for about a millisecond.
wait_tick_polled:
        ldx #0
@loop:  lda #$55
        sta CLRWDT
        nop
        nop
        dex
        bne @loop
        rts

measure:
        lda #0
        sta present
        lda HCNTL
        sta h_count
        lda HCNTH
        and #$0F
        sta h_count+1
        cmp #1
        rol present
        lda VCNTL
        sta v_count
        lda VCNTH
        and #$3F
        sta v_count+1
        lda IRQ2
        and #$04
        sta IRQ2
        cmp #1
        rol present
        rts

; Sets C if both syncs are there, and both counts are within their limits.
in_range:
        lda present
        cmp #3
        bcc @done
        ldx #2
@axis:  lda h_count,x
        cmp lowest,x
        lda h_count+1,x
        sbc lowest+1,x
        bcc @done
        lda highest,x
        cmp h_count,x
        lda highest+1,x
        sbc h_count+1,x
        bcc @done
        dex
        dex
        bpl @axis
@done:  rts

waiting:
        ldx present
        lda power_outputs,x
        sta PT2
        jsr in_range
        bcs @good
        lda #0
        sta steady
        rts
@good:  inc steady
        lda steady
        cmp #3
        bcc @done
        lda h_count
        sta shown
        lda h_count+1           ; Pick the S-correction capacitors by the count over 8.
        sta value
        lda h_count
        ldx #3
@shift: lsr value
        ror
        dex
        bne @shift
@band:  cmp bands,x
        bcc @found
        inx
        cpx #4
        bne @band
@found: lda capacitors,x
        ora #$70
        sta PT2
        inc state
@done:  rts

locking:
        jsr in_range
        bcc lose_picture
        lda #DEFLECTION
        sta device
        jsr read_byte
        bcs @done
        and #$E0                ; These are HLock, VLock and the X-ray alarm.
        beq picture_on
@done:  rts

picture_on:
        lda #$7F
        sta PT1
        inc state
        rts

lose_picture:
        lda #$77
        sta PT1
        lda #WAITING
        sta state
        sta steady
        rts

showing:
        jsr in_range
        bcc lose_picture
        lda h_count
        sec
        sbc shown
        clc
        adc #4
        cmp #9
        bcs lose_picture
        lda #$7D                ; Convert ADC1 (§8).
        sta ENADC
        jsr wait_tick_polled
        lda AD1
        ldx #3
@key:   cmp key_levels-1,x
        bcs @got
        dex
        bne @key
@got:   cpx last_key
        stx last_key
        beq no_key
        lda keys_high,x
        pha
        lda keys_low,x
        pha
        ldx selected
no_key: rts

key_select:
        inx
        cpx #SETTINGS
        bcc @store
        ldx #0
@store: stx selected
        rts

key_up: lda setting,x
        cmp maximum,x
        bcs no_key
        inc setting,x
        bcc changed

key_down:
        lda setting,x
        beq no_key
        dec setting,x
changed:
        stx index
        jsr apply
save:   ldx index
        lda setting,x
        inx
        inx
store:  ldy #EEPROM
        jsr write_register
        ldy #8
@busy:  jsr wait_tick_polled
        dey
        bne @busy
        rts

; Sends the setting `index` to its chip.
apply:  ldx index
        lda setting,x
        ldy chip_of,x
        beq @pwm
        pha
        lda register_of,x
        tax
        pla
        jmp write_register
@pwm:   sta DACH3
        rts

; An EEPROM without the signature "KV" gets the defaults. One that does not answer is called again.
load_settings:
        ldx #0
        jsr fetch
        cmp #'K'
        bne @blank
        ldx #1
        jsr fetch
        cmp #'V'
        bne @blank
        lda #SETTINGS - 1
        sta index
@load:  ldx index
        inx
        inx
        jsr fetch
        ldx index
        sta setting,x
        dec index
        bpl @load
        rts
@blank: lda #SETTINGS - 1
        sta index
@fill:  ldx index
        lda defaults,x
        sta setting,x
        jsr save
        dec index
        bpl @fill
        ldx #0
        lda #'K'
        jsr store
        ldx #1
        lda #'V'
        jsr store
        jmp load_settings

fetch:  stx value
@again: jsr wait_tick_polled
        ldy #EEPROM
        jsr begin_write
        bcs @end
        lda value
        jsr send
@end:   jsr end_write
        bcs @again
        jsr read_byte
        bcs @again
        rts

; The preamp is set up only once the deflection processor has answered.
start_chips:
        jsr wait_tick_polled
        ldy #DEFLECTION
        ldx #$16
        lda #$60
        jsr write_register
        bcs start_chips
        ldx #$17
        lda #$06
        jsr write_register
        lda #SETTINGS - 1
        sta index
@each:  jsr apply
        dec index
        bpl @each
        rts

; Writes A to the register X of the device Y, and keeps Y. It sets C after a refusal (§15.4).
write_register:
        sta value
        jsr begin_write
        bcs end_write
        txa
        jsr send
        bcs end_write
        lda value
        jsr send
end_write:
        lda #$A2
        sta CH1CLK
await_stop:
        lda #0
        sta timeout
@poll:  lda CH1CON
        and #$08
        bne @done
        dec timeout
        bne @poll
@done:  lda IRQ1
        lsr
        lsr
        rts

begin_write:
        sty device
        lda #$18
        sta CH1CON
        lda #$3F
        sta IRQ1
        lda #$22
        sta CH1CLK
        tya
send:   sta CH1TXDAT
await_flag:
        lda #0
        sta timeout
@poll:  lda IRQ1
        and #F_SENT | F_REFUSED
        bne @flag
        dec timeout
        bne @poll
        sec
        rts
@flag:  and #F_SENT
        sta IRQ1
        lda IRQ1
        lsr
        lsr
        rts

; Reads one byte from `device`. /TXACK is set beforehand, so the channel stops by itself.
read_byte:
        lda #$1A
        sta CH1CON
        lda #$3F
        sta IRQ1
        lda #$62
        sta CH1CLK
        lda device
        ora #1
        sta CH1TXDAT
        jsr await_stop
        lda CH1RXDAT
        rts

; Answers DDC/CI's Get VCP and Set VCP, once a whole request with a good checksum is there.
serve_request:
        lda request+1
        and #$7F
        clc
        adc #3
        cmp received
        bne @done
        tax
        lda #0
        sta received
        lda #$6E
@check: eor request-1,x
        dex
        bne @check
        tay
        bne @done
        ldx #SETTINGS - 1
@find:  lda vcp_codes,x
        cmp request+3
        beq @found
        dex
        bpl @find
        iny                     ; The result 1 means "unsupported".
        inx
@found: lda request+2
        cmp #$01
        beq get_vcp
        cmp #$03
        bne @done
        tya
        bne @done
        lda maximum,x
        cmp request+5
        bcc @done
        lda request+5
        sta setting,x
        jmp changed
@done:  rts

get_vcp:
        sty reply+3
        lda request+3
        sta reply+4
        lda maximum,x
        sta reply+7
        lda setting,x
        sta reply+9
        lda #$6E
        sta reply
        lda #$88
        sta reply+1
        lda #$02
        sta reply+2
        lda #$50
        ldx #9
@sum:   eor reply,x
        dex
        bpl @sum
        sta reply+10
        rts

irq:    pha
        txa
        pha
        lda IRQ2
        and #$01
        beq @ddc
        sta IRQ2
        lda #256 - 10
        sta BT
        inc ticks
@ddc:   lda IRQ0
        and #F_ADDRESS
        beq @data
        sta IRQ0
        lda CH0RXDAT
        sta called
        ldx #0
        stx replied
        cmp #$6E
        bne @data
        stx received
@data:  lda IRQ0
        and #F_RECEIVED
        beq @send
        sta IRQ0
        lda CH0RXDAT
        bit called
        bmi @seek
        ldx received
        cpx #8
        bcs @send
        sta request,x
        inc received
        bne @send
@seek:  sta offset
@send:  lda IRQ0
        and #F_SENT
        beq @done
        sta IRQ0
        bit called
        bmi @edid
        ldx replied
        inc replied
        lda reply,x
        jmp @put
@edid:  lda offset
        inc offset
        and #$7F
        tax
        lda edid,x
@put:   sta CH0TXDAT
@done:  pla
        tax
        pla
nmi:    rti

        .rodata
        .byte "KV-1770 V2.03 1998-05-14", 0
states:         .word waiting-1, locking-1, showing-1
.define key_handlers key_select-1, key_up-1, key_down-1, no_key-1
keys_low:       .lobytes key_handlers
keys_high:      .hibytes key_handlers
key_levels:     .byte 27, 35, 42

; H is in pulses for each 16.384 ms, and V is a period in steps of 8 us.
lowest:
limit_h_min_word:       .word 483
limit_v_max_word:       .word 1000
highest:
limit_h_max_word:       .word 1155
limit_v_min_word:       .word 2404

bands:          .byte 70, 84, 104, 126
capacitors:     .byte 7, 6, 4, 1, 0
power_outputs:  .byte $80, $90, $90, $B0    ; These are for off, standby, suspend and on.

; The settings are brightness, contrast, H position, H size, V size and rotation.
chip_of:        .byte PREAMP, PREAMP, DEFLECTION, DEFLECTION, DEFLECTION, 0
register_of:    .byte $02, $01, $01, $10, $07, 0
defaults:       .byte 128, 190, 128, 128, 64, 128
maximum:        .byte 255, 255, 255, 255, 127, 255
vcp_codes:      .byte $10, $12, $20, $22, $32, $44
edid:           edid_block $2ECD, "KV-1770", 53, 120, 30, 70

        .segment "VECTORS"
checksum_last = * - 1
checksum_at:
        .word 0
        .word nmi, reset, irq
