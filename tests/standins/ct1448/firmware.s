; CT-1448, a model-written stand-in for the dump of a 14-inch monitor with an NT6861-12K.
; The timer's interrupt measures the sync and reads the keys, and posts events. The main loop looks
; each event up in a matrix of states. The EDID is kept in the EEPROM, and served from RAM.
        .include "datasheet.inc"
        .include "edid.inc"

CLOCK       = $08
MEMORY_LINE = $10
DAC_LINE    = $20
CONTROLS    = 7

E_TIMEOUT   = 0                 ; These are the events.
E_CHANGE    = 1
E_STABLE    = 2
E_KEY       = 3

S_COLD      = 0                 ; These are the states, as rows of the matrix.
S_RISING    = 4
S_BLANK     = 8
S_SETTLING  = 12
S_PICTURE   = 16
S_SAVING    = 20

        .zeropage
queue:      .res 8
head:       .res 1
tail:       .res 1
state:      .res 1
alarm:      .res 1
h_sum:      .res 2
h_mean:     .res 2              ; This is the sum of four counts.
h_last:     .res 2
v_count:    .res 1              ; This is the period in steps of 128 us.
v_last:     .res 1
phase:      .res 1
calm:       .res 1
key_seen:   .res 1
key_count:  .res 1
key:        .res 1
line:       .res 1              ; This is the mask of the data line in use.
port1:      .res 1
data:       .res 1
word:       .res 1
block:      .res 1
total:      .res 1
temp:       .res 1
source:     .res 2
band:       .res 1
selected:   .res 1
attempts:   .res 1
offset:     .res 1
reading:    .res 1
value:      .res CONTROLS + 1

        .bss
edid_copy:  .res 128

        .code
checksum_first:
reset:  sei
        ldx #$FF
        txs
        cld
        stx PT2
        stx port1
        lda #$80
        sta PT2DIR
        lda #0
        ldx #$57
@clear: cpx #<(port1 - $80)
        beq @skip
        sta $80,x
@skip:  dex
        bpl @clear
        ldy #>checksum_first
        sty source+1
        tay
@sum:   clc
        adc (source),y
        iny
        bne @sum
        ldx #$55
        stx CLRWDT
        inc source+1
        bne @sum
        tax
        beq @sound
        lda #$F8
        sta PT2
@halt:  jmp @halt
@sound: lda #$7F
        sta ENDAC
        lda #$FC
        sta SYNCON
        lda #$03
        sta MDCON
        lda #0
        sta HVCON
        sta AD0
        jsr load_edid
        lda edid_copy
        sta IIDAT
        inc offset
        lda #$30
        sta IISTS
        lda #256 - 9
        sta BT
        lda #$02
        sta BTCON
        lda #$3C
        sta IEX
        lda #10
        sta alarm
        cli

main:   lda #$55
        sta CLRWDT
        lda PT2
        bpl @on
        lda state
        beq @on
        jsr shut_down
@on:    ldx tail
        cpx head
        beq main
        lda queue,x
        pha
        inx
        txa
        and #7
        sta tail
        pla
        ora state
        tax
        ldy matrix,x
        jsr act
        jmp main
act:    lda actions,y
        pha
        lda actions+1,y
        pha
        php
        rti

matrix: .byte 2, 0, 0, 0
        .byte 4, 0, 0, 0
        .byte 14, 0, 6, 0
        .byte 8, 10, 0, 0
        .byte 18, 10, 0, 12
        .byte 20, 0, 16, 0
actions:
        .dbyt ignore, try_start, check_supply, judge, show, blank, press, doze, wake, store, wink

shut_down:
        lda #$FF
        sta PT0
        sta PT2
        lda #S_COLD
        ldx #50
go:     sta state
        stx alarm
ignore: rts

try_start:
        ldx #10
        lda PT2
        bpl start_supply
        stx alarm
        rts
start_supply:
        lda #$9F
        sta PT2
        lda #$FF
        sta PT0
        lda #20
        sta attempts
        lda #S_RISING
        ldx #5
        bne go

check_supply:
        lda PT1
        and #$04
        beq @good
        dec attempts
        beq shut_down
        lda #5
        sta alarm
        rts
@good:  lda #0
        sta calm
blank:  lda PT0
        ora #$20
        sta PT0
        lda #S_BLANK
        ldx #250
        bne go

judge:  jsr find_band
        bcs ignore
        stx band
        lda PT2
        ora #$9F
        and band_switches,x
        sta PT2
        lda h_mean+1
        sta temp
        lda h_mean
        lsr temp
        ror
        lsr temp
        ror
        lsr temp
        ror
        sta DACH5
        jsr fetch
        jsr drive
        bcs @failed
        lda #S_SETTLING
        ldx #25
        bne go
@failed:
        jmp shut_down

show:   lda #S_PICTURE
        sta state
picture_on:
        lda #$DF
        sta PT0
        rts

doze:   lda PT2
        ora #$C7
        ldx v_count
        bne @warm
        ldx h_mean+1
        bne @warm
        ora #$20
@warm:  sta PT2
        lda #S_SAVING
        sta state
wink:   lda PT0
        eor #$10
        sta PT0
        lda #100
        sta alarm
        rts
wake:   jsr find_band
        bcs @stay
        jmp start_supply
@stay:  rts

; Returns the band of the line rate in X, or sets the carry.
find_band:
        lda v_count
limit_v_max_byte = * + 1
        cmp #77
        bcc no_band
limit_v_min_byte = * + 1
        cmp #158
        bcs no_band
        ldx #4
@edge:  lda h_mean
        cmp edge_low,x
        lda h_mean+1
        sbc edge_high,x
        bcs in_band
        dex
        bpl @edge
no_band:
        sec
        rts
in_band:
        cpx #4
        rts

press:  ldx selected
        ldy key
        dey
        bne @step
        inx
        cpx #CONTROLS
        bcc @lamp
        ldx #0
@lamp:  stx selected
        lda PT2
        ora #$87
        eor lamps,x
        sta PT2
        rts
@step:  lda value,x
        dey
        bne @down
        cmp top,x
        bcs @done
        adc #1
        bcc @set
@down:  cmp bottom,x
        beq @done
        sbc #1
@set:   sta value,x
        lda #40
        sta alarm
        jmp drive
@done:  rts
lamps:  .byte 1, 2, 3, 4, 5, 6, 7
top:    .byte $F0, $E0, $F0, $C0, $FF, $3F, $3F
bottom: .byte $10, $20, $10, $40, $00, $00, $00

drive:  ldx #4
@pwm:   lda value,x
        sta DACH0,x
        dex
        bpl @pwm
        lda #DAC_LINE
        sta line
        lda #$40
        jsr open
        bcs close
        lda #$00
        jsr send
        lda value+5
        jsr send
        lda value+6
        jsr send

; Sends a STOP, and keeps the carry.
close:  php
        clc
        jsr set_data
        jsr rise
        sec
        jsr set_data
        plp
        rts

open:   pha
        sec
        jsr set_data
        jsr rise
        clc
        jsr set_data
        jsr fall
        pla
send:   sec

; Shifts A and then the carry out, and what the line showed in.
shift:  sta data
        txa
        pha
        ldx #9
@bit:   rol data
        jsr set_data
        jsr rise
        lda PT1
        and line
        cmp #1
        jsr fall
        dex
        bne @bit
        pla
        tax
        lda data
        rts

set_data:
        lda port1
        ora line
        bcs put_port
        eor line
        bcc put_port
rise:   lda port1
        ora #CLOCK
        bne put_port
fall:   lda port1
        and #<~CLOCK
put_port:
        sta port1
        sta PT1
        nop
        nop
        nop
        rts

; Calls the EEPROM until it has ended any write. If it never does, the watchdog resets the chip.
address:
        lda #MEMORY_LINE
        sta line
        lda block
        jsr open
        bcc @answered
        jsr close
        bcs address
@answered:
        lda #$55
        sta CLRWDT
        lda word
        jmp send
peek:   jsr address
        lda block
        ora #1
        jsr open
        lda #$FF
        jsr send
        pha
        jsr close
        inc word
        pla
        rts
poke:   pha
        jsr address
        pla
        jsr send
        inc word
        jmp close

seek_band:
        lda #$A0
        sta block
        lda band
        asl
        asl
        asl
        asl
        sta word
        lda #$C3
        sta total
        ldx #0
        rts
fetch:  jsr seek_band
@byte:  jsr peek
        sta value,x
        eor total
        sta total
        inx
        cpx #CONTROLS + 1
        bne @byte
        lda total
        beq stored
        lda band
        asl
        asl
        asl
        tay
        ldx #0
@preset:
        lda presets,y
        sta value,x
        iny
        inx
        cpx #CONTROLS
        bne @preset
store:  jsr seek_band
@byte:  lda value,x
        eor total
        sta total
        lda value,x
        jsr poke
        inx
        cpx #CONTROLS
        bne @byte
        lda total
        jsr poke
stored: rts

load_edid:
        lda #$A2
        sta block
        lda #$80
        sta word
        ldx #0
        stx total
@read:  jsr peek
        sta edid_copy,x
        clc
        adc total
        sta total
        inx
        bpl @read
        tax
        bne @blank
        lda edid_copy
        beq stored
@blank: lda #$80
        sta word
        ldx #0
@write: lda edid,x
        jsr poke
        inx
        bpl @write
        bmi load_edid

; This served the 93C46 of the first boards.
microwire:
        ldx #9
@bit:   asl data
        rol temp
        lda #$EF
        bcc @zero
        lda #$FF
@zero:  and #$F7
        sta PT1
        ora #$08
        sta PT1
        dex
        bne @bit
        ldx #16
@in:    lda #$F7
        sta PT1
        lda #$FF
        sta PT1
        lda PT1
        lsr
        rol source
        rol source+1
        dex
        bne @in
        rts

post:   ldx head
        sta queue,x
        inx
        txa
        and #7
        sta head
        rts

irq:    pha
        txa
        pha
        lda IRQX
        and #$38
        beq @timer
        jsr ddc
@timer: lda IRQX
        and #$04
        beq @done
        sta CLRFLG
        lda #256 - 9
        sta BT
        jsr sample
        jsr scan
        lda alarm
        beq @done
        dec alarm
        bne @done
        lda #E_TIMEOUT
        jsr post
@done:  pla
        tax
        pla
        rti

sample: clc
        lda HCNTL
        adc h_sum
        sta h_sum
        lda HCNTH
        and #$0F
        adc h_sum+1
        sta h_sum+1
        inc phase
        lda phase
        and #3
        bne @done
        ldx h_sum
        stx h_mean
        ldx h_sum+1
        stx h_mean+1
        sta h_sum
        sta h_sum+1
        bit HVCON
        bvc @counted
        lda #$40
        sta CLRFLG
        lda #0
        beq @period
@counted:
        lda VCNTL
        sta v_count
        lda VCNTH
        ldx #4
@scale: asl v_count
        rol
        dex
        bne @scale
@period:
        sta v_count
        sec
        sbc v_last
        clc
        adc #1
        cmp #3
        bcs @change
        lda h_mean
        sec
        sbc h_last
        tax
        lda h_mean+1
        sbc h_last+1
        cpx #$80
        adc #0
        bne @change
        txa
        clc
        adc #12
        cmp #25
        bcs @change
        lda calm
        bmi @done
        inc calm
        cmp #3
        bne @done
        lda #E_STABLE
        jmp post
@done:  rts
@change:
        lda v_count
        sta v_last
        lda h_mean
        sta h_last
        lda h_mean+1
        sta h_last+1
        lda #0
        sta calm
        lda #E_CHANGE
        jmp post

scan:   lda AD0
        bmi @done
        lda AD1
        and #$3F
        lsr
        lsr
        tax
        lda #0
        sta AD0
        lda key_of_level,x
        cmp key_seen
        sta key_seen
        bne @new
        tax
        beq @done
        dec key_count
        bne @done
        sta key
        lda #30
        sta key_count
        lda #E_KEY
        jmp post
@new:   lda #4
        sta key_count
@done:  rts
key_of_level:
        .byte 0, 0, 0, 0, 1, 1, 1, 2, 2, 2, 3, 3, 0, 0, 0, 0

ddc:    sta CLRFLG
        tax
        and #$20
        beq @address
        lda #0
        sta offset
@address:
        txa
        and #$08
        beq @data
        lda IIDAT
        and #1
        sta reading
        beq @receive
        lda #$34
        sta IISTS
        bne @send
@data:  txa
        and #$10
        beq @done
        lda MDCON
        lsr
        bcs @send
        lda reading
        beq @offset
        lda IISTS
        and #$02
        beq @send
        bne @receive
@offset:
        lda IIDAT
        sta offset
@receive:
        lda #$30
        sta IISTS
        lda #0
        sta IIDAT
@done:  rts
@send:  lda offset
        and #$7F
        tax
        lda edid_copy,x
        sta IIDAT
        inc offset
        rts

        .rodata
        .byte "CT-1448 REV.C 1996"
edge_low:
limit_h_min_low:
        .lobytes 988, 1110, 1300, 1480
limit_h_max_low:
        .lobytes 1652
edge_high:
limit_h_min_high:
        .hibytes 988, 1110, 1300, 1480
limit_h_max_high:
        .hibytes 1652
band_switches:
        .byte $E7, $EF, $F7, $FF
presets:
        .byte $90, $78, $A0, $80, $60, $20, $28, 0
        .byte $88, $80, $98, $80, $68, $20, $28, 0
        .byte $80, $88, $90, $84, $70, $20, $28, 0
        .byte $70, $90, $88, $84, $78, $20, $28, 0
edid:   edid_block $0E94, "CT-1448", 50, 100, 30, 50

        .segment "VECTORS"
checksum_at:
        .word 0, reset, reset, irq
checksum_last = * - 1
