; HX-2110, a model-written stand-in for the dump of a 21-inch monitor with an NT68F62U.
; A macro expands the I2C driver once for each bus. Tasks take turns through a JMP in RAM, the
; Vsync interrupt takes the counts, and the line rate is scaled to hundreds of Hz before any test.
        .include "datasheet.inc"
        .include "edid.inc"

EEPROM      = $AA               ; The settings are in block 5 of the 24C16.
DEFLECTION  = $9C
PREAMP      = $BA
MUTE        = $80
B_PLUS      = $40
HEATER      = $20
SETTINGS    = 4

        .zeropage
gate:       .res 3              ; This is a JMP, whose operand is the next task.
pointer:    .res 2
task:       .res 1
shifter:    .res 1
raw_h:      .res 2
raw_v:      .res 2
v_age:      .res 1              ; This counts the rounds since the last Vsync.
rate:       .res 3
tuned:      .res 2
phase:      .res 1              ; It is 0 without a mode, 1 while the PLL settles, and then 2.
patience:   .res 1
old_keys:   .res 1
item:       .res 1
offset:     .res 1

        .bss
setting:    .res SETTINGS + 1   ; The last byte is the XOR of the others and $A7.

        .rodata
        .byte "HX-2110 MAIN REV.C", 0
edid:       edid_block $2318, "HX-2110", 50, 160, 30, 107
limit_h_min_word:   .word 297
limit_h_max_word:   .word 1081
limit_v_max_word:   .word 758
limit_v_min_word:   .word 2604
factory:    .byte $B0, $80, $80, $80
band_tops:  .byte 90, 110, 135, 165, 200, 235, 255      ; These are in steps of 400 Hz.
tasks:      .word watch_sync, settle, scan_keys, watch_board
TASKS = * - tasks

; Defines start, stop, put and get for the bus on those bits of a port. All keep X. The data line's
; level is kept in Y, since a read of the port gives the pins.
.macro i2c_driver name, port, clock, data, others
        .local next, low
.ident(.concat(name, "_start")):
        ldy #others | data
        sty port
        ldy #others | data | clock
        sty port
        jsr pause
        ldy #others | clock
        sty port
        jsr pause
        ldy #others
        sty port
.ident(.concat(name, "_put")):
        sec
; This sends A and then C. It returns the byte on the bus in A, and the acknowledge in C.
.ident(.concat(name, "_get")):
        rol
        sta shifter
        txa
        pha
        ldx #9
next:   lda #others
        bcc low
        lda #others | data
low:    sta port
        tay
        ora #clock
        sta port
        jsr pause
        lda port
        sty port
        and #data
        cmp #1
        rol shifter
        dex
        bne next
        pla
        tax
        lda shifter
        ror
        rts
.ident(.concat(name, "_stop")):
        ldy #others
        sty port
        ldy #others | clock
        sty port
        jsr pause
        ldy #others | clock | data
        sty port
        rts
.endmacro

        .code
        i2c_driver "memory", PT4, $02, $01, $00
        i2c_driver "video", PT0, $08, $10, $E7

pause:  nop
        rts

checksum_first = $D000
reset:  ldx #$FF
        txs
        cld
        lda #0
        ldx #offset - gate
@clear: sta gate,x
        dex
        bpl @clear
        lda #MUTE
        sta PT2
        lda #$18
        sta PT2DIR
        ldx #>checksum_first
        ldy #0
        tya
@page:  stx pointer+1
@byte:  eor (pointer),y
        dey
        bne @byte
        inx
        bne @page
        tax
        beq @good
        jmp reset
@good:  lda #$4C
        sta gate
        lda #$FB                ; Count Hsync for 32.768 ms (§13.1).
        sta SYNCON
        lda #$00
        sta HVCON
        sta CH0CON
        lda #$04
        sta IEIRQ2
        lda #$02
        sta BTCON
        cli
        jsr load
@off:   jsr sleep
        bit PT1
        bvs @off
@probe: jsr sleep
        lda #DEFLECTION
        jsr video_start
        jsr video_stop
        bcs @probe
        jsr apply

round:  jsr sleep
        ldx #0
@task:  stx task
        lda tasks,x
        sta gate+1
        lda tasks+1,x
        sta gate+2
        jsr gate
        ldx task
        inx
        inx
        cpx #TASKS
        bcc @task
        bcs round

; Waits for 12 ms, and serves the EDID over DDC2B meanwhile (§15.3).
sleep:  lda #256 - 12
        sta BT
        lda #$01
        sta IRQ2
        lda #$55
        sta CLRWDT
@poll:  lda IRQ0
        and #$1C
        beq @time
        sta IRQ0
        tay
        and #$14
        beq @send
        ldx CH0RXDAT
        and #$04
        beq @send
        stx offset
@send:  tya
        and #$08
        beq @time
        lda offset
        inc offset
        and #$7F
        tax
        lda edid,x
        sta CH0TXDAT
@time:  lda IRQ2
        lsr
        bcc @poll
        rts

watch_sync:
        lda HCNTL
        sta raw_h
        lda HCNTH
        and #$0F
        sta raw_h+1
        ldx v_age
        cpx #5
        bcs @asleep
        inc v_age
        tax
        bne scale
@asleep:
        lda #MUTE | HEATER
        bne drop

; The rate in hundreds of Hz is about the count * 78 / 256.
scale:  lda #0
        sta rate
        sta rate+1
        sta rate+2
        ldx #78
@add:   clc
        lda rate
        adc raw_h
        sta rate
        lda rate+1
        adc raw_h+1
        sta rate+1
        bcc @next
        inc rate+2
@next:  dex
        bne @add
        lda rate+1
        ldy rate+2
        ldx #0
        jsr within
        bcc refuse
        sei
        lda raw_v
        ldy raw_v+1
        cli
        ldx #limit_v_max_word - limit_h_min_word
        jsr within
        bcs accept
refuse: lda #MUTE | HEATER | B_PLUS
drop:   sta PT2
        lda #0
        sta phase
        rts

; Sets C if Y:A is at least the word at offset X of the limits, and below the next.
within: pha
        cmp limit_h_min_word,x
        tya
        sbc limit_h_min_word+1,x
        pla
        bcc @done
        cmp limit_h_min_word+2,x
        tya
        sbc limit_h_min_word+3,x
        rol
        eor #1
        lsr
@done:  rts

accept: lda phase
        beq @tune
        lda rate+1
        sec
        sbc tuned
        clc
        adc #3
        cmp #7
        bcs refuse
        rts
@tune:  lda rate+1
        sta tuned
        lsr rate+2
        ror
        lsr rate+2
        ror
        ldx rate+2
        beq @fits
        lda #255
@fits:  sta tuned+1
        ldx #0
@band:  cmp band_tops,x
        bcc @found
        inx
        cpx #7
        bne @band
@found: txa
        ora #MUTE | HEATER | B_PLUS
        sta PT2
        inc phase
        lda #40
        sta patience
        ldx #9
        lda tuned+1
to_deflection:
        pha
        lda #DEFLECTION
write:  jsr video_start
        txa
        jsr video_put
        pla
        jsr video_put
        jmp video_stop

settle: ldx phase
        dex
        bne idle
        dec patience
        beq refuse
        lda #DEFLECTION | 1
        jsr video_start
        lda #$FF
        jsr video_put
        jsr video_stop
        and #$88
        eor #$80
        bne idle
picture_on:
        inc phase
        lda PT2
        and #<~MUTE
        sta PT2
idle:   rts

; The mains switch and the fan's alarm both end in a reset by the watchdog.
watch_board:
        bit PT1
        bvs @halt
        lda PT2
        and #$08
        bne idle
@halt:  lda #MUTE
        sta PT2
        sei
@wait:  bne @wait

scan_keys:
        lda #$73                ; Convert ADC2 and ADC3 (§8).
        sta ENADC
        jsr sleep
        lda #0
        ldx AD2
        cpx #36
        rol
        ldx AD3
        cpx #41
        rol
        cpx #30
        rol
        eor #7
        cmp old_keys
        sta old_keys
        beq idle
        ldx item
        cmp #2
        bcc idle
        beq @down
        cmp #3
        beq @up
        inx
        txa
        and #SETTINGS - 1
        sta item
        rts
@up:    inc setting,x
        bne @keep
@down:  dec setting,x
        beq @up
@keep:  jsr save
apply:  lda setting+2
        sta DACH6
        lda setting+3
        sta DACH2
        ldx #2
        lda setting+1
        jsr to_deflection
        ldx #$33
        lda setting
        pha
        lda #PREAMP
        jmp write

; Returns the XOR of the settings and $A7.
parity: lda #$A7
        ldx #SETTINGS - 1
@each:  eor setting,x
        dex
        bpl @each
        rts

seek:   lda #EEPROM
        jsr memory_start
        lda #$30
        jmp memory_put

load:   jsr seek
        lda #EEPROM | 1
        jsr memory_start
        ldx #0
@byte:  lda #$FF
        cpx #SETTINGS
        jsr memory_get
        sta setting,x
        inx
        cpx #SETTINGS + 1
        bne @byte
        jsr memory_stop
        jsr parity
        cmp setting + SETTINGS
        bne @blank
        rts
@blank: ldx #SETTINGS - 1
@copy:  lda factory,x
        sta setting,x
        dex
        bpl @copy
save:   jsr parity
        sta setting + SETTINGS
        jsr seek
        ldx #0
@byte:  lda setting,x
        jsr memory_put
        inx
        cpx #SETTINGS + 1
        bne @byte
        jsr memory_stop
        jmp sleep

vsync:  pha
        lda #$04
        sta IRQ2
        lda VCNTL
        sta raw_v
        lda VCNTH
        and #$3F
        sta raw_v+1
        lda #0
        sta v_age
        pla
unused: rti

        .segment "VECTORS"
        .byte $FF
checksum_at:
        .byte 0
        .word unused, reset, vsync
checksum_last = $FFFF
