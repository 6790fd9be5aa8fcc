; OR-1450, a model-written stand-in for the dump of a cheap 14-inch monitor with an NT6861-4K.
; It uses no interrupt and has no DDC. It divides the frame's time by its lines to get the line
; period, and compares that with immediates. I2C is made by switching port 2's direction.
        .include "datasheet.inc"

CLOCK       = $80               ; P27
DATA        = $40               ; P26
EEPROM      = $A4
CONTROLS    = 5
RECORD      = 8                 ; A mode's record is one page: the controls, spares and a sum.

MIN_PERIOD  = 633               ; A line's period is in steps of 1/32 us.
MAX_PERIOD  = 1068
MIN_FRAME   = 1202              ; A frame's is in steps of 8 us.
MAX_FRAME   = 2660

        .zeropage
pointer:    .res 2
direction:  .res 1              ; PT2DIR cannot be read.
outputs:    .res 1
shifter:    .res 1
lines:      .res 2
frame:      .res 2
period:     .res 3
remainder:  .res 2
band:       .res 1
candidate:  .res 1
control:    .res 1
held:       .res 1
dirty:      .res 1
record:     .res RECORD

        .rodata
checksum_first:
        .byte "(C)1995 OR-1450"
; These are the periods over 8 at which the bands meet, and each band's outputs and defaults.
band_edges:     .byte 119, 109, 96
band_outputs:   .byte $0C, $0D, $0E, $0F
band_defaults:  .byte $70, $80, $88, $80, $60
                .byte $78, $84, $80, $80, $60
                .byte $80, $78, $80, $7C, $68
                .byte $98, $70, $78, $80, $70
first_default:  .byte 0, 5, 10, 15
.define actions idle, next_control, more, idle, less, idle, recall, idle
action_low:     .lobytes actions
action_high:    .hibytes actions

        .code
reset:  ldx #$FF
        txs
        cld
        stx direction
        stx band
        stx candidate
        inx
        stx PT2                 ; Both I2C lines go low whenever they are outputs.
        stx control
        stx held
        stx dirty
        stx pointer
        lda #>checksum_first
        sta pointer+1
        txa
        tay
@sum:   clc
        adc (pointer),y
        iny
        bne @sum
        inc pointer+1
        bne @sum
        tax
@dead:  bne @dead               ; The watchdog tries again.
        lda #$2F
        jsr set_outputs
        lda #$FC
        sta SYNCON
@yoke:  jsr delay
        lda PT1
        and #$10
        bne @yoke
        lda PT1
        and #$20
        bne main

burn_in:
        lda #$E4                ; Run free, with the video muted (§13.2).
        sta SYNCON
        jsr delay
        jmp burn_in

main:   lda #$C0
        sta CLRFLG
        ldx #4
@wait:  jsr delay
        dex
        bne @wait
        bit HVCON
        bvs no_vsync
        lda HCNTL
        sta lines
        lda HCNTH
        sta lines+1
        ora lines
        beq no_hsync
        lda VCNTL
        sta frame
        ldx VCNTH
        stx frame+1
limit_v_max_low = * + 1
        cmp #<MIN_FRAME
        txa
limit_v_max_high = * + 1
        sbc #>MIN_FRAME
        bcc out_of_range
        lda frame
limit_v_min_low = * + 1
        cmp #<MAX_FRAME
        txa
limit_v_min_high = * + 1
        sbc #>MAX_FRAME
        bcs out_of_range
        jsr divide
        lda period+2
        bne out_of_range
        sec
        lda period
limit_h_max_low = * + 1
        sbc #<MIN_PERIOD
        lda period+1
limit_h_max_high = * + 1
        sbc #>MIN_PERIOD
        bcc out_of_range
        lda period
limit_h_min_low = * + 1
        sbc #<MAX_PERIOD
        lda period+1
limit_h_min_high = * + 1
        sbc #>MAX_PERIOD
        bcc good_mode

; Each BIT swallows the load that follows it.
out_of_range:
        lda #$2F
        .byte $2C
no_hsync:
        lda #$2B
        .byte $2C
no_vsync:
        lda #$23
        jsr set_outputs
        lda #$FF
        sta band
        sta candidate
        bne main

good_mode:
        ldx #3
        lda period
@shift: lsr period+1
        ror
        dex
        bne @shift
@band:  cmp band_edges,x
        bcs @found
        inx
        cpx #3
        bne @band
@found: cpx band
        beq scan_keys
        cpx candidate           ; A new mode must be seen twice.
        stx candidate
        bne @again
        stx band
        eor #$FF
        sta DACH7
        lda band_outputs,x
        ora #$20
        jsr set_outputs
        jsr load_record
        jsr show_record
        jsr delay
        jsr picture_on
@again: jmp main

scan_keys:
        lda PT1
        eor #$FF
        and #7
        tay
        lda action_low,y
        sta pointer
        lda action_high,y
        sta pointer+1
        ldx control
        lda held
        sty held
        jmp (pointer)

; The actions get the control in X, and Z is set if no key was down before.
next_control:
        bne done
        dex
        bpl @store
        ldx #CONTROLS - 1
@store: stx control
        jmp main

more:   inc record,x
        bne touched
less:   dec record,x
        bne touched
        beq more

recall: jsr default_record
touched:
        jsr show_record
        lda #5
        sta dirty
done:   jmp main

idle:   lda dirty
        beq done
        dec dirty
        bne done
        jsr save_record
        jmp main

picture_on:
        lda outputs
        and #$DF
set_outputs:
        sta outputs
        ora #$D0
        sta PT0
        rts

show_record:
        ldx #CONTROLS - 1
@each:  lda record,x
        sta DACH0,x
        dex
        bpl @each
        rts

; Sets period to frame * 256 / lines.
divide: lda #0
        sta period
        sta remainder
        sta remainder+1
        lda frame
        sta period+1
        lda frame+1
        sta period+2
        ldx #24
@bit:   asl period
        rol period+1
        rol period+2
        rol remainder
        rol remainder+1
        sec
        lda remainder
        sbc lines
        tay
        lda remainder+1
        sbc lines+1
        bcc @next
        sta remainder+1
        sty remainder
        inc period
@next:  dex
        bne @bit
        rts

; Waits for about 11 ms, and keeps X.
delay:  ldy #35
@outer: lda #$55
        sta CLRWDT
        lda #250
        sec
@inner: sbc #1
        bne @inner
        dey
        bne @outer
        rts

default_record:
        ldx band
        ldy first_default,x
        ldx #0
@copy:  lda band_defaults,y
        sta record,x
        iny
        inx
        cpx #CONTROLS
        bne @copy
        rts

record_sum:
        lda #$5A
        ldx #RECORD - 2
@add:   clc
        adc record,x
        dex
        bpl @add
        rts

; A record with a wrong sum is replaced and read again, so the EEPROM must keep what it gets.
load_record:
        jsr seek
        jsr start
        lda #EEPROM | 1
        jsr put
        ldx #0
@byte:  lda #$FF
        cpx #RECORD - 1
        jsr exchange
        sta record,x
        inx
        cpx #RECORD
        bne @byte
        jsr stop
        jsr record_sum
        cmp record + RECORD - 1
        bne @bad
        rts
@bad:   jsr default_record
        jsr save_record
        jmp load_record

save_record:
        jsr record_sum
        sta record + RECORD - 1
        jsr seek
        ldx #0
@byte:  lda record,x
        jsr put
        inx
        cpx #RECORD
        bne @byte
        jsr stop
        jmp delay

seek:   jsr start
        lda #EEPROM
        jsr put
        bcc @there
        jsr stop
        jsr delay
        jmp seek
@there: lda band
        asl
        asl
        asl
        ora #$E0
put:    sec
; Sends A and then C, and returns the nine bits that were on the bus in the same way.
exchange:
        sta shifter
        ldy #9
        rol shifter
@bit:   lda #DATA
        bcs @one
        jsr pull
        bcc @clock
@one:   jsr release
@clock: lda #CLOCK
        jsr release
        lda PT2
        asl
        asl
        lda #CLOCK
        jsr pull
        rol shifter
        dey
        bne @bit
        ror shifter
        lda shifter
        rts

start:  lda #DATA
        jsr release
        lda #CLOCK
        jsr release
        lda #DATA
        jsr pull
        lda #CLOCK
pull:   eor #$FF
        and direction
        jmp steer

stop:   lda #DATA
        jsr pull
        lda #CLOCK
        jsr release
        lda #DATA
release:
        ora direction
steer:  sta direction
        sta PT2DIR
        rts

        .segment "VECTORS"
checksum_at:
        .byte 0, $12            ; The second byte is the mask's revision.
        .word reset, reset, reset
checksum_last = $FFFF
