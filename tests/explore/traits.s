; A tiny monitor firmware for the NT6862. Each symbol that traits.py defines adds one trait.
        .include "datasheet.inc"
        .macpack longbranch

MUTE     = $20                  ; P05
.ifdef MUTE_BY_I2C
LAMP     = 0
.else
LAMP     = $08                  ; P03
.endif
.ifdef FAST_ONLY
MIN_H    = 950                  ; These count lines in 16.384 ms: 58 kHz.
.elseif .defined(SLOW_ONLY)
MIN_H    = 246                  ; 15 kHz
.else
MIN_H    = 492                  ; 30 kHz
.endif
.ifdef SLOW_ONLY
MAX_H    = 426                  ; 26 kHz
.else
MAX_H    = 1147                 ; 70 kHz
.endif

count    = $80
shown    = $82
limits   = $84
key      = $88
is_on    = $89
steady   = $8A
level    = $8B
is_cold  = $8C
byte     = $8D

        .code
reset:  ldx #$FF
        txs
        cld
        lda #0
        ldx #$0F
@clear: sta $80,x
        dex
        bpl @clear
        ldx #3
@copy:  lda limit_table,x
        sta limits,x
        dex
        bpl @copy
        lda #3
        sta steady
        lda #$F9
        sta SYNCON
        lda #$3F
        sta HVCON
        lda #$7E
        sta ENADC
        jsr mute
.ifdef STRAP_PAIR
@straps:
        jsr delay
        lda PT2
        and #$30
        bne @straps
.endif
.ifdef STRAPS_APART
@apart: jsr delay
        lda PT2
        ora PT1
        and #$20
        bne @apart
.endif
.ifdef LATE_PULSE
        lda #120                ; The supply is tried on P02, when the start seems to be over.
        jsr pause
        lda #$FB
        sta PT0
        lda #50
        jsr pause
        lda #$FF
        sta PT0
.endif
.ifdef STRAP_READ_ONCE
        bit PT2
        bpl @go
@dead:  jsr delay
        jmp @dead
@go:
.endif
.ifdef WARM_UP
        lda #WARM_UP
        jsr pause
.endif
.ifdef FACTORY_JIG
        jsr start
        lda #$5C
        jsr send
        bcs @alone
@jig:   jsr delay
        jmp @jig
@alone: jsr stop
.endif
.ifdef SIGNATURE
        jsr start
        lda #$A0
        jsr send
        lda #$11
        jsr send
        jsr stop
        jsr start
        lda #$A1
        jsr send
        lda #$FF
        clc
        jsr shift
        sta count
        lda #$FF
        jsr send
        sta count+1
        jsr stop
        lda count
        cmp #'O'
        bne @blank
        lda count+1
        cmp #'K'
        beq @signed
@blank: jsr delay
        jmp @blank
@signed:
.endif
.ifdef MODEL_NAME
        jsr start
        lda #$A0
        jsr send
        lda #$23
        jsr send
        jsr stop
        jsr start
        lda #$A1
        jsr send
        ldy #0
@letter:
        lda #$FF
        cpy #6
        jsr shift
        eor model_name,y
        ora count
        sta count
        iny
        cpy #7
        bne @letter
        jsr stop
@other: jsr delay
        lda count
        bne @other
.endif
.ifdef PREAMP_ID
        ldy #3                  ; An LM1247 gets a write, and then $843E must read as $16, $00.
        jsr point_at_preamp
        ldy #2
        jsr point_at_preamp
        jsr start
        lda #$BB
        jsr send
        lda #$FF
        clc
        jsr shift
        eor #$16
        sta count
        lda #$FF
        jsr send
        ora count
        sta count
        jsr stop
@wrong: jsr delay
        lda count
        bne @wrong
.endif
.ifndef POWER_KEY
        inc is_on
.endif

main:   jsr delay
        jsr scan_keys
.ifdef RELAY_KEY
        lda steady              ; While a key on ADC0 is down, P04 is low with the picture.
        cmp #2
        bcs @open
        lda AD0
        and #$20
        bne @open
        lda PT0
        and #$EF
        sta PT0
@open:
.endif
        lda HCNTL
        sta count
        lda HCNTH
        and #$0F
        sta count+1
        lda is_on
        jeq dark
.ifdef SENSOR
        lda AD0
        and #$3F
        cmp #$18
        jcc dark
        cmp #$2A
        jcs dark
.endif
        lda count
        cmp limits
        lda count+1
        sbc limits+1
        jcc dark
        lda count
        cmp limits+2
        lda count+1
        sbc limits+3
        jcs dark
        lda count
        sec
        sbc shown
        clc
        adc #4
        cmp #9
        bcc @same
        lda count
        sta shown
        jsr mute
.ifdef BAND_SWITCH
        lda count+1             ; Above 47 kHz, a port expander at 0x20 must answer.
        cmp #3
        bcc @switched
        jsr start
        lda #$40
        jsr send
        jsr stop
        bcc @switched
        lda #$80
        eor shown
        sta shown
        jmp dark
@switched:
.endif
.ifdef SLOW_RELAY
        lda count+1
        cmp #3
        bcc @no_relay
        lda #40
        jsr pause
@no_relay:
.endif
        lda #LAMP               ; The lamp passes for a mute while the real one waits.
        ora PT0
        sta PT0
        lda #3
        sta steady
@same:  lda steady
        jeq main
        cmp #1
        beq @show
        dec steady
        jne main
@show:
.ifdef COLD_RETURN
        lsr is_cold
        bcc @warm
        lda #WARM_UP
        jsr pause
@warm:
.endif
        lda PT0
        and #<~LAMP
        sta PT0
.ifdef LOCK_PIN
        lda PT1
        and #$20
        jne main
.endif
        dec steady
picture_on:
        jsr unmute
        jmp main

dark:   jsr mute
.ifdef COLD_RETURN
        lda #1
        sta is_cold
.endif
        lda #LAMP
        ora PT0
        sta PT0
        lda #3
        sta steady
        jmp main

; Gives in A the keys that are down: 1 for power, 2 for up and 4 for down.
read_keys:
.if .defined(LADDER_RESTS_LOW)
        lda AD0
        and #$3F
        ldx #0
        cmp #$10
        bcc @found
        ldx #2
        cmp #$28
        bcc @found
        ldx #4
@found: txa
.elseif .defined(KEYS_ACTIVE_HIGH)
        lda PT2
        and #6
.else
        lda PT2
        eor #$FF
        and #7
.endif
        rts

; A key acts only if none was down before.
scan_keys:
        jsr read_keys
        ldx #$7E
        stx ENADC
        ldx key
        sta key
        bne @done
        cmp #1
        bne @up
.ifdef POWER_KEY
        eor is_on
        sta is_on
.endif
        rts
@up:    cmp #2
        bne @down
        inc DACH2
@down:  cmp #4
        bne @done
        dec DACH2
@done:  rts

.ifndef MUTE_BY_I2C
mute:   lda PT0
        ora #MUTE
        sta PT0
.ifdef RELAY_KEY
        ora #$10
        sta PT0
.endif
        rts

unmute: lda PT0
        and #<~MUTE
        sta PT0
        rts
.else
; Register 9 of a chip at 0x44, or $8439 of an LM1247.
mute:   lda #0
        beq set_level
unmute: lda #$80
set_level:
        cmp level
        beq @same
        sta level
        jsr start
.ifdef LM1247
        lda #$BA
        jsr send
        lda #$39
        jsr send
        lda #$84
.else
        lda #$88
        jsr send
        lda #9
.endif
        jsr send
        lda level
        jsr send
        jmp stop
@same:  rts
.endif

.ifdef PREAMP_ID
; With Y = 2 it points at $843E, and with Y = 3 it clears $843F.
point_at_preamp:
        jsr start
        lda #$BA
        jsr send
        tya
        ora #$3C
        jsr send
        lda #$84
        jsr send
        cpy #2
        beq stop
        lda #0
        jsr send
        jmp stop
.endif

; The bus has SCL on P12 and SDA on P14.
start:  lda #$6F
        sta PT1
        lda #$6B
        sta PT1
        rts

stop:   lda #$6B
        sta PT1
        lda #$6F
        sta PT1
        lda #$7F
        sta PT1
        rts

send:   sec

; Shifts A and then the carry out, and what the line showed in.
shift:  sta byte
        ldx #9
@bit:   rol byte
        lda #$6B
        bcc @put
        lda #$7B
@put:   sta PT1
        ora #$04
        sta PT1
        pha
        lda PT1
        and #$10
        cmp #$10
        pla
        and #$FB
        sta PT1
        dex
        bne @bit
        lda byte
        rts

; A times 20 ms.
pause:  sta byte
@again: jsr delay
        dec byte
        bne @again
        rts

; About 20 ms.
delay:  ldy #62
@outer: lda #$55
        sta CLRWDT
        ldx #0
@inner: dex
        bne @inner
        dey
        bne @outer
ignore: rts

.ifdef MODEL_NAME
model_name:
        .byte "SV-1770"
.endif

limit_table:
        .word MIN_H, MAX_H

        .segment "VECTORS"
        .addr ignore, reset, ignore
