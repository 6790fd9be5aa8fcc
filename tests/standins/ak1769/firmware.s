; AK-1769, a model-written stand-in for the dump of a 17-inch monitor with a WT6016.
; Two coroutines share the CPU, and each keeps the address at which it goes on. The limits are
; copied to the EEPROM with the other defaults, and read from there, with some hysteresis.
        .include "datasheet.inc"
        .include "edid.inc"

UNMUTE      = $08               ; These pins are on port C.
HEATER      = $10
B_PLUS      = $20
GREEN       = $40
AMBER       = $80
ITEMS       = 6

; A string's last character has bit 7 set.
        .macro text string
        .repeat .strlen(string) - 1, i
        .byte .strat(string, i)
        .endrepeat
        .byte .strat(string, .strlen(string) - 1) + $80
        .endmacro

        .zeropage
resume:     .res 4
naps:       .res 4
current:    .res 1
link:       .res 2
text_at:    .res 2
tick:       .res 1
port_a:     .res 1
port_c:     .res 1
raw:        .res 2
h_count:    .res 2
v_count:    .res 2
agreed:     .res 1
margin:     .res 1
showing:    .res 1
loops:      .res 1
failures:   .res 1
cell:       .res 1
bits:       .res 1
item:       .res 1
idle:       .res 1
dirty:      .res 1
ddc_offset: .res 1
stored:
limits:     .res 8
level:      .res ITEMS
signature:  .res 2

        .code
reset:  sei
        cld
        ldx #$9F
        txs
        lda #0
        ldx #$80
@clear: sta $00,x
        inx
        bne @clear
        lda #$07
        sta port_c
        sta PORTC
        lda #$F8
        sta PCOE
        lda #$FE
        sta PORTB
        lda #$01
        sta PBOE
        sta ADCON
        lda #$C0
        sta PAFUNC
        lda #$F8
        sta port_a
        sta PORTA
        lda #$03
        sta SYNC2
        lda #$10
        sta I2CCON
        lda #$A1
        sta DDCCON
        lda #<(picture_task - 1)
        sta resume
        lda #>(picture_task - 1)
        sta resume+1
        lda #<(panel_task - 1)
        sta resume+2
        lda #>(panel_task - 1)
        sta resume+3
        lda #10
        sta TIMER
        lda #$F0
        sta INTCON
        cli

schedule:
        sta CLRWDT
        lsr tick
        bcc schedule
        ldx #0
        jsr dispatch
        ldx #2
        jsr dispatch
        jmp schedule
dispatch:
        lda naps,x
        beq @run
        dec naps,x
        rts
@run:   stx current
        lda resume+1,x
        pha
        lda resume,x
        pha
        rts

; Gives up the CPU for as many steps of 10 ms as the byte after the call says.
nap:    ldx current
        pla
        clc
        adc #1
        sta resume,x
        sta link
        pla
        adc #0
        sta resume+1,x
        sta link+1
        ldy #0
        lda (link),y
        sta naps,x
        rts

; Sets and clears the pins of port C that the two bytes after the call name.
pins:   tsx
        lda $0101,x
        sta link
        clc
        adc #2
        sta $0101,x
        lda $0102,x
        sta link+1
        adc #0
        sta $0102,x
        ldy #2
        lda (link),y
        eor #$FF
        and port_c
        dey
        ora (link),y
        sta port_c
        sta PORTC
        rts

picture_task:
        jsr nap
        .byte 30
        jsr load
        bcc cold_start
@dead:  jsr pins
        .byte AMBER, GREEN
        jsr nap
        .byte 20
        jsr pins
        .byte 0, AMBER
        jsr nap
        .byte 20
        jmp @dead

cold_start:
        jsr pins
        .byte HEATER + B_PLUS + GREEN, AMBER + UNMUTE
        lda #$FF
        sta PORTB
        jsr nap
        .byte 250
        lda #$FE
        sta PORTB
        jsr nap
        .byte 200
        ldy #0
        sty failures
@table: lda chip_table,y
        beq @sent
        jsr begin
        iny
        lda chip_table,y
        sta loops
@byte:  iny
        lda chip_table,y
        jsr put
        dec loops
        bne @byte
        jsr finish
        iny
        bne @table
@sent:  jsr apply_all
        lda failures
        beq @jumper
        jmp protect
@jumper:
        lda PORTB
        and #$04
        beq acquire
        jmp ageing

acquire:
        jsr pins
        .byte 0, UNMUTE
        lda #0
        sta showing
        sta margin
        sta SYNC1
        jsr osd_off
@wait:  jsr nap
        .byte 2
        lda agreed
        cmp #5
        bcc @wait
        jsr judge
        beq @tune
        bpl out_of_range
        jmp no_sync
@tune:  lda h_count+1
        lsr
        lda h_count
        ror
        lsr
        lsr
        lsr
        lsr
        tax
        lda port_a
        and #$F8
        ora s_switches-7,x
        sta port_a
        sta PORTA
        lda #$8C
        jsr begin
        lda #2
        jsr put
        txa
        ora #$80
        jsr put
        jsr finish
        lda #30
        sta loops
@lock:  jsr nap
        .byte 1
        jsr status
        and #$A3
        cmp #$03
        beq @locked
        dec loops
        bne @lock
        beq acquire
@locked:
        lda #4
        sta margin
        sta showing
picture_on:
        jsr pins
        .byte UNMUTE, 0
@watch: jsr nap
        .byte 3
        lda agreed
        beq @leave
        jsr judge
        bne @leave
        jsr status
        and #$20
        beq @watch
        jmp protect
@leave: jmp acquire

out_of_range:
        lda #$05
        sta SYNC1
        jsr print
        .byte 7, 6
        .word t_range
        jsr pins
        .byte UNMUTE, 0
@stay:  jsr nap
        .byte 3
        lda agreed
        bne @stay
        jmp acquire

no_sync:
        lda #100
        sta loops
@grace: jsr nap
        .byte 4
        jsr judge
        bpl @back
        dec loops
        bne @grace
        jsr pins
        .byte AMBER, B_PLUS + GREEN
@sleep: jsr nap
        .byte 10
        lda h_count
        ora h_count+1
        ora v_count+1
        bne @some
        jsr pins
        .byte 0, HEATER
@some:  jsr judge
        bmi @sleep
        jmp cold_start
@back:  jmp acquire

protect:
        jsr pins
        .byte AMBER + GREEN, B_PLUS + HEATER + UNMUTE
        lda #0
        sta showing
parked: jsr nap
        .byte 255
        jmp parked

ageing: lda #$2E
        sta SYNC1
        jsr print
        .byte 1, 2
        .word t_ageing
        jsr pins
        .byte UNMUTE, 0
@cycle: jsr nap
        .byte 200
        lda #$26
        sta SYNC1
        jsr nap
        .byte 200
        lda #$2E
        sta SYNC1
        bne @cycle

s_switches:
        .byte 0, 0, 1, 1, 2, 3, 4, 5, 6, 6, 7, 7, 7

; Returns 0 for a mode that it shows, 1 for one out of range, and $FF without sync.
judge:  lda v_count
        ora v_count+1
        beq @none
        lda h_count+1
        bne @both
        lda h_count
        cmp #80
        bcc @none
@both:  ldx #2
@pair:  php
        sei
        lda h_count,x
        sta link
        lda h_count+1,x
        sta link+1
        plp
        sec
        lda limits,x
        sbc margin
        tay
        lda limits+1,x
        sbc #0
        clc
        pha
        tya
        sbc link
        pla
        sbc link+1
        bcs @out
        lda limits+4,x
        adc margin
        tay
        lda limits+5,x
        adc #0
        cpy link
        sbc link+1
        bcc @out
        dex
        dex
        bpl @pair
        lda #0
        rts
@out:   lda #1
        rts
@none:  lda #$FF
        rts

panel_task:
        jsr nap
        .byte 3
        lda PORTC
        and #$04
        beq power_key
        lda showing
        beq panel_task
        lda ADCON
        and #$0F
        tax
        ldy key_table,x
        bpl @key
        lda idle
        beq panel_task
        dec idle
        bne panel_task
        jsr osd_off
        lsr dirty
        bcc panel_task
        jsr save
        jmp panel_task
@key:   lda key_jumps+1,y
        sta link+1
        lda key_jumps,y
        sta link
        ldx item
        jsr @call
        jsr draw_item
        lda #8
        sta idle
        jsr nap
        .byte 20
        jmp panel_task
@call:  jmp (link)
key_table:
        .byte 0, 0, 0, $FF, $FF, 2, 2, 2, $FF, $FF, 4, 4, 4, $FF, $FF, $FF
key_jumps:
        .word next_item, increase, decrease

power_key:
        jsr nap
        .byte 5
        lda PORTC
        and #$04
        beq power_key
        lda port_c
        and #GREEN + AMBER
        beq @on
        jsr pins
        .byte 0, $F8
        lda #<(parked - 1)
        ldx #>(parked - 1)
        bne @set
@on:    lda #<(cold_start - 1)
        ldx #>(cold_start - 1)
@set:   sta resume
        stx resume+1
        lda #0
        sta naps
        sta showing
        jmp panel_task

next_item:
        dex
        bpl @keep
        ldx #ITEMS - 1
@keep:  stx item
        rts
increase:
        inc level,x
        bne changed
decrease:
        dec level,x
        beq increase
changed:
        lda #1
        sta dirty
apply:  lda item_kind,x
        asl
        adc item_kind,x
        adc #<appliers
        sta link
        lda #>appliers
        adc #0
        sta link+1
        ldy item_register,x
        jmp (link)
appliers:
        jmp to_pwm
        jmp to_preamp
        jmp to_deflection
to_pwm: lda level,x
        sta DUTY0,y
        rts
to_preamp:
        lda #$DC
        jsr begin
        tya
        jsr put
        lda level,x
        bne last_byte
to_deflection:
        lda #$8C
        jsr begin
        tya
        jsr put
        lda level,x
        sec
        ror
last_byte:
        jsr put
        jmp finish
apply_all:
        ldx #ITEMS - 1
@item:  jsr apply
        dex
        bpl @item
        rts
item_kind:
        .byte 1, 1, 0, 2, 2, 0
item_register:
        .byte 0, 1, 1, 1, 5, 4

draw_item:
        jsr osd_off
        lda item
        asl
        tax
        lda item_names,x
        sta text_at
        lda item_names+1,x
        sta text_at+1
        lda #11
        ldx #9
        jsr print_at
        lda #12
        ldx #7
        jsr osd_open
        ldx item
        lda level,x
        lsr
        lsr
        lsr
        lsr
        tay
        iny
@bar:   lda #$7F
        jsr osd_put
        dey
        bne @bar
        jmp osd_stop

; The row, the column and the string's address follow the call.
print:  pla
        sta link
        pla
        sta link+1
        ldy #4
@fetch: lda (link),y
        pha
        dey
        bne @fetch
        pla
        sta cell
        pla
        tax
        pla
        sta text_at
        pla
        sta text_at+1
        lda link
        clc
        adc #4
        tay
        lda link+1
        adc #0
        pha
        tya
        pha
        lda cell
print_at:
        jsr osd_open
        ldy #$FF
@letter:
        iny
        lda (text_at),y
        and #$7F
        jsr osd_put
        lda (text_at),y
        bpl @letter
        jsr osd_stop
        lda #$80
        bne osd_control
osd_off:
        lda #$06
osd_control:
        pha
        lda #15
        ldx #17
        jsr osd_open
        pla
        jsr osd_put
osd_stop:
        lda port_a
        and #$CF
        sta PORTA
        jsr pause
        ora #$10
        sta PORTA
        jsr pause
        ora #$20
        sta PORTA
pause:  nop
        nop
        nop
        rts

osd_open:
        pha
        stx cell
        lda port_a
        and #$DF
        sta PORTA
        jsr pause
        and #$EF
        sta PORTA
        lda #$7A
        jsr osd_put
        pla
        ora #$80
        jsr osd_put
        lda cell
        ora #$40

; The OSD's acknowledge is clocked, but never read.
osd_put:
        sta bits
        ldx #9
        sec
@bit:   rol bits
        lda port_a
        and #$CF
        bcc @drive
        ora #$20
@drive: sta PORTA
        ora #$10
        sta PORTA
        jsr pause
        and #$EF
        sta PORTA
        dex
        bne @bit
        rts

t_range:
        text "SYNC OUT OF RANGE"
t_ageing:
        text "AGING MODE  AK1769 V1.1"
t_self: text "SELF TEST"
t_0:    text "CONTRAST"
t_1:    text "BRIGHTNESS"
t_2:    text "H-SIZE"
t_3:    text "H-PHASE"
t_4:    text "V-SIZE"
t_5:    text "TILT"
item_names:
        .word t_0, t_1, t_2, t_3, t_4, t_5

begin:  pha
        lda #$D0
        sta I2CCON
        pla
put:    sta I2CDATA
clock:  lda #0
        sta I2CADDR
        sta bits
@wait:  lda INTCON
        lsr
        bcs @moved
        dec bits
        bne @wait
        beq @failed
@moved: bit I2CCON
        bvc @done
@failed:
        inc failures
@done:  rts
finish: lda #$10
        sta I2CCON
        lda #0
        sta I2CADDR
        sta bits
@busy:  lda I2CCON
        and #$20
        beq @free
        dec bits
        bne @busy
@free:  rts
status: lda #$8D
        jsr begin
last_in:
        lda #$90
        sta I2CCON
        jsr clock
        lda I2CDATA
        pha
        jsr finish
        pla
        rts

; The settings are at $520 in the EEPROM. The carry is set if it does not answer.
load:   lda #0
        sta failures
        lda #$AA
        jsr begin
        lda #$20
        jsr put
        jsr finish
        lda #$AB
        jsr begin
        lda failures
        beq @present
        jsr finish
        sec
        rts
@present:
        ldx #0
@byte:  jsr clock
        lda I2CDATA
        sta stored,x
        inx
        cpx #15
        bne @byte
        jsr last_in
        sta stored+15
        cmp #'K'
        bne @blank
        lda signature
        cmp #'A'
        bne @blank
        clc
        rts
@blank: ldx #15
@default:
        lda defaults,x
        sta stored,x
        dex
        bpl @default
        jsr save
        jmp load

save:   lda #$AA
        jsr begin
        lda #$20
        jsr put
        ldx #0
@byte:  lda stored,x
        jsr put
        inx
        cpx #16
        bne @byte
        jsr finish
        ldy #100
@poll:  lda #0
        sta failures
        lda #$AA
        jsr begin
        jsr finish
        lda failures
        beq @done
        dey
        bne @poll
@done:  rts

; The self-test of the model with a detachable cable is never called in this one.
self_test:
        lda #$05
        sta SYNC1
        jsr print
        .byte 7, 10
        .word t_self
        jsr pins
        .byte UNMUTE + AMBER, 0
@wait:  jsr nap
        .byte 10
        lda PORTC
        and #$02
        bne @wait
        jmp acquire

int1:   pha
        txa
        pha
        lda INTCON
        bmi @mains
        asl
        bpl @sync
        ldx TIMER
        ldx #10
        stx TIMER
        ldx #1
        stx tick
@sync:  asl
        bpl @done
        lda SYNC2
        tax
        and #$0C
        beq @count
        lda SYNC1
        lda #0
        sta raw
        sta raw+1
        beq @which
@count: lda #0
        sta raw+1
        lda SYNC1
        asl
        rol raw+1
        asl
        rol raw+1
        sta raw
        txa
        and #3
        ora raw
        sta raw
@which: txa
        ldx #0
        asl
        bcs @compare
        ldx #2
@compare:
        lda raw
        sec
        sbc h_count,x
        clc
        adc #3
        cmp #7
        lda raw
        sta h_count,x
        lda raw+1
        sta h_count+1,x
        bcs @differs
        bit agreed
        bmi @done
        inc agreed
        bne @done
@differs:
        lda #0
        sta agreed
        sta showing
        lda port_c
        and #<~UNMUTE
        sta port_c
        sta PORTC
@done:  pla
        tax
        pla
        rti
@mains: lda #$07
        sta PORTC
@die:   bne @die

int0:   pha
        txa
        pha
        lda DDCCON
        bpl @ddc1
        and #$08
        bne @release
        lda DDCCON
        and #$20
        bne @read
        lda DDCCON
        and #$10
        bne @release
        lda DDCDATA
        sta ddc_offset
        jmp @release
@ddc1:  jsr @next
        jmp @done
@read:  jsr @next
@release:
        lda #$A1
        sta DDCCON
@done:  pla
        tax
        pla
        rti
@next:  lda ddc_offset
        and #$7F
        tax
        lda edid,x
        sta DDCDATA
        inc ddc_offset
        rts

        .rodata
defaults:
limit_h_min_word:
        .word 242
limit_v_max_word:
        .word 250
limit_h_max_word:
        .word 576
limit_v_min_word:
        .word 650
        .byte 200, 128, 128, 128, 128, 128, "AK"
chip_table:
        .byte $8C, 9, $00, $90, $C0, $00, $90, $10, $C0, $C0, $A0
        .byte $8C, 5, $08, $A0, $A0, $C0, $C0
        .byte $DC, 8, $02, $B0, $B0, $B0, $80, $80, $80, $80, 0
edid:   edid_block $0573, "AK-1769", 50, 120, 30, 70

        .segment "VECTORS"
        .word 0, int0, reset, int1
