; PX-1786, a model-written stand-in for the dump of a 17-inch monitor with an NT68F62.
; The main loop calls tasks from a table. Interrupts drive the master on channel 1, and the ROM is
; summed a page at a time while the tube warms up.
        .include "datasheet.inc"
        .include "edid.inc"

EEPROM      = $A6               ; The settings are in the last block of the 24C08.
DEFLECTION  = $8C
PREAMP      = $DC
OSD         = $7A
ITEMS       = 8
TASKS       = 6

; The OSD's font begins with the space, the digits and the capitals.
        .macro message row, column, text
        .byte .strlen(text), row, column
        .repeat .strlen(text), i
        .if .strat(text, i) = ' '
        .byte 0
        .else
        .byte .strat(text, i) - 'A' + 11
        .endif
        .endrepeat
        .endmacro

OFF         = 0
WARMING     = 1
SEARCHING   = 2
LOCKING     = 3
SHOWING     = 4
WARNING     = 5
ASLEEP      = 6
FAULT       = 7

        .zeropage
pointer:    .res 2
vector:     .res 2
scratch:    .res 2
due:        .res TASKS
task:       .res 1
ticks:      .res 1
state:      .res 1
timer:      .res 2              ; It counts down in steps of 10 ms.
h_now:      .res 2
v_now:      .res 2
h_held:     .res 2
v_held:     .res 2
v_lost:     .res 1
steady:     .res 1
changed:    .res 1
outputs:    .res 1
rom_page:   .res 2
rom_sum:    .res 2
rom_good:   .res 1
key:        .res 1
key_age:    .res 1
power_age:  .res 1
item:       .res 1
menu_time:  .res 1
save_time:  .res 1
degaussing: .res 1
factory:    .res 1
errors:     .res 1
tries:      .res 1
slave:      .res 1
to_send:    .res 1
to_read:    .res 1
position:   .res 1
bus_state:  .res 1              ; Bit 7 is set while it reads, and bit 6 after a refusal.
called:     .res 1
edid_index: .res 1
in_count:   .res 1
out_count:  .res 1
request_in: .res 1
setting:    .res ITEMS
powered:    .res 1
hours:      .res 2
stored_sum: .res 1
STORED      = ITEMS + 4

        .bss
buffer:     .res 36
request:    .res 12
reply:      .res 40

        .code
checksum_first:
        .byte "PX-1786 MAIN V2.03 (C)1999", 0

reset:  sei
        cld
        ldx #$FF
        txs
        inx
        txa
@clear: sta $80,x
        sta $0200,x
        inx
        bpl @clear
@set:   ldy start_up-$80,x
        bmi @done
        lda start_up-$7F,x
        sta a:0,y
        inx
        inx
        bne @set
@done:  lda #>checksum_first
        sta rom_page+1
        cli
@supply:
        ldx #20                 ; The supply must be good for 200 ms on end.
@good:  lda #10
        jsr sleep
        lda PT1
        and #$08
        bne @supply
        dex
        bne @good
        jsr load_settings
        jsr read_ladder
        cmp #1
        bne @user
        dec factory
@user:  lda powered
        beq main
        jsr switch_on

main:   lda #$55
        sta CLRWDT
        lda request_in
        beq @idle
        jsr serve_request
@idle:  lda ticks
        beq main
        dec ticks
        ldx #TASKS - 1
@task:  dec due,x
        bpl @next
        stx task
        lda task_period,x
        sta due,x
        txa
        asl
        tay
        lda task_entry,y
        sta vector
        lda task_entry+1,y
        sta vector+1
        jsr call_vector
        ldx task
@next:  dex
        bpl @task
        bmi main
call_vector:
        jmp (vector)

task_period:
        .byte 9, 9, 19, 49, 99, 9
task_entry:
        .word run_state, watch_sync, scan_keys, show_led, housekeeping, sum_page

start_up:
        .byte PT0, $EF, PT2, $00, PT2DIR, $00, SYNCON, $FB, HVCON, $3F, AUTOMUTE, $38
        .byte ENADC, $7D, ISPREG, $01, CH1ADDR, $FE, CH1CON, $18, IEIRQ1, $0E, CH0ADDR, $6E
        .byte CH0CON, $18, IEIRQ0, $1D, BT, $FF, BTCON, $02, IEIRQ2, $01, $FF

; Jumps to entry A of the table that follows the call.
switch: asl
        tay
        pla
        sta pointer
        pla
        sta pointer+1
        iny
        lda (pointer),y
        sta vector
        iny
        lda (pointer),y
        sta vector+1
        jmp (vector)

sleep:  ldy #$55
        sty CLRWDT
        cmp ticks
        bcs sleep
        lda #0
        sta ticks
        rts

run_state:
        lda timer
        ora timer+1
        beq @run
        lda timer
        bne @low
        dec timer+1
@low:   dec timer
@run:   lda state
        jsr switch
        .word do_nothing, do_warming, do_searching, do_locking, do_showing, do_warning
        .word do_asleep, do_nothing

switch_on:
        lda outputs
        ora #$38
        jsr set_outputs
        lda #25
        sta degaussing
        lda #1
        sta timer+1
        lda #24
        ldx #WARMING
enter:  sta timer
        stx state
do_nothing:
        rts

do_warming:
        lda timer
        ora timer+1
        bne do_nothing
        lda rom_good
        beq do_nothing
        bmi fail
        lda #0
        sta errors
        ldx #chip_defaults - scripts
        jsr run_script
        jsr apply_all
        lda errors
        bne fail
search: jsr mute
        jsr clear_screen
        lda #0
        sta steady
        sta timer+1
        lda #100
        ldx #SEARCHING
        bne enter
fail:   jsr mute
        lda #0
        jsr set_outputs
        ldx #FAULT
        bne enter

do_searching:
        lda steady
        cmp #8
        bcc do_nothing
        jsr classify
        jsr switch
        .word @good, @over, @none
@good:  jsr select_band
        ldx #drive_on - scripts
        jsr run_script
        lda #0
        sta changed
        lda #80
        ldx #LOCKING
        jmp enter
@over:  ldx #0
        beq @warn
@none:  ldx #2
@warn:  lda #$F9
        sta FREECON
        jsr show_message
        lda #0
        sta changed
        jsr unmute
        lda #2
        sta timer+1
        ldx #WARNING
        lda v_lost
        bne @dark
        lda h_now+1
        bne @enter
@dark:  jsr mute
@enter: jmp enter

do_locking:
        lda changed
        bne search
        jsr read_status
        bcs not_locked
        bit buffer
        bmi not_locked
        bvs not_locked
        and #$20
        bne fail
        lda #SHOWING
        sta state
        lda #$01
        sta NMIPOLL
        sta IENMI
picture_on:
        jmp unmute
not_locked:
        lda timer
        bne still
        jmp search
still:  rts

do_showing:
        lda changed
        bne again
        lda timer
        bne still
        lda #25
        sta timer
        jsr read_status
        bcs still
        and #$20
        beq still
        jmp fail
again:  lda #$FF
        sta FREECON
        jmp search

do_warning:
        lda changed
        bne again
        lda timer
        ora timer+1
        bne still
        jsr mute
        ldx #drive_off - scripts
        jsr run_script
        lda outputs
        and #$DF
        ldx v_lost
        beq @heated
        ldx h_now+1
        bne @heated
        and #$EF
@heated:
        jsr set_outputs
        lda #ASLEEP
        sta state
        rts

do_asleep:
        lda steady
        cmp #8
        bcc still
        jsr classify
        bne still
        lda #$FF
        sta FREECON
        jmp switch_on

mute:   lda #0
        sta IENMI
        lda PT0
        and #$EF
        sta PT0
        rts
unmute: lda PT0
        ora #$10
        sta PT0
        rts
set_outputs:
        sta outputs
        sta PT2
        rts

show_led:
        ldx state
        lda outputs
        and led_keep,x
        eor led_flip,x
        jmp set_outputs
led_keep:
        .byte $3F, $7F, $3F, $3F, $3F, $3F, $3F, $BF
led_flip:
        .byte $00, $40, $40, $40, $40, $C0, $80, $80

watch_sync:
        lda HCNTH
        and #$0F
        sta h_now+1
        lda HCNTL
        sta h_now
        lda VCNTL
        sta v_now
        lda VCNTH
        bpl @counted
        sta VCNTH
        ldx #20
        stx v_lost
@counted:
        and #$3F
        ldx v_lost
        beq @store
        dec v_lost
        lda #0
        sta v_now
@store: sta v_now+1
        ldx #2
@pair:  sec
        lda h_now,x
        sbc h_held,x
        sta scratch
        lda h_now+1,x
        sbc h_held+1,x
        tay
        lda scratch
        clc
        adc #10
        bcc @high
        iny
@high:  cpy #0
        bne @moved
        cmp #21
        bcs @moved
        dex
        dex
        bpl @pair
        bit steady
        bmi @done
        inc steady
@done:  rts
@moved: ldx #3
@hold:  lda h_now,x
        sta h_held,x
        dex
        bpl @hold
        stx changed
        inx
        stx steady
        rts

; Returns 0 for a mode that it shows, 1 for one out of range, and 2 without sync.
classify:
        lda h_now+1
        beq @none
        lda v_now+1
        beq @none
        ldx #2
@range: lda h_now,x
        cmp lowest,x
        lda h_now+1,x
        sbc lowest+1,x
        bcc @out
        lda highest,x
        cmp h_now,x
        lda highest+1,x
        sbc h_now+1,x
        bcc @out
        dex
        dex
        bpl @range
        lda #0
        rts
@out:   lda #1
        rts
@none:  lda #2
        rts

select_band:
        lda h_now
        sta scratch
        lda h_now+1
        ldx #4
@shift: asl scratch
        rol
        dex
        bne @shift
@band:  cmp band_top,x
        bcc @found
        inx
        cpx #6
        bne @band
@found: lda band_linearity,x
        sta DACH6
        lda outputs
        and #$F8
        ora band_switches,x
        jmp set_outputs

sum_page:
        lda rom_good
        bne @done
        ldy #0
        ldx #0
        lda rom_page+1
        cmp #$FF
        bne @add
        ldx #<checksum_at
@add:   clc
        lda (rom_page),y
        adc rom_sum
        sta rom_sum
        bcc @next
        inc rom_sum+1
@next:  iny
        dex
        bne @add
        inc rom_page+1
        bne @done
        ldx #$FF
        lda rom_sum
        cmp checksum_at
        bne @judge
        lda rom_sum+1
        cmp checksum_at+1
        bne @judge
        ldx #1
@judge: stx rom_good
@done:  rts

housekeeping:
        lda degaussing
        beq @menu
        dec degaussing
        bne @menu
        lda outputs
        and #$F7
        jsr set_outputs
@menu:  lda menu_time
        beq @save
        dec menu_time
        bne @save
        jsr clear_screen
@save:  lda save_time
        beq @done
        dec save_time
        bne @done
        jmp save_settings
@done:  rts

; Returns 0 for no key, 1 for menu, 2 for down and 3 for up.
read_ladder:
        lda AD1
        ldx #$7D
        stx ENADC
        and #$3F
        ldx #3
@step:  cmp ladder-1,x
        bcs @found
        dex
        bne @step
@found: inx
        txa
        and #3
        rts
ladder: .byte $19, $23, $2C

scan_keys:
        lda PT1
        and #$40
        beq @power
        lda #0
        sta power_age
        lda state
        cmp #SHOWING
        bne @done
        jsr read_ladder
        cmp key
        sta key
        beq @held
        lda #0
        sta key_age
@done:  rts
@held:  inc key_age
        ldx key_age
        cpx #2
        beq @act
        cpx #25
        bcc @done
        ldx #21
        stx key_age
@act:   jsr switch
        .word @done, key_menu, key_down, key_up
@power: lda power_age
        bmi @done
        inc power_age
        cmp #3
        bne @done
        lda #2
        sta save_time
        lda powered
        eor #1
        sta powered
        beq @off
        jmp switch_on
@off:   jsr mute
        lda #OFF
        sta state
        jmp set_outputs

key_menu:
        lda menu_time
        beq draw_menu
        ldx item
        inx
        cpx #ITEMS - 2
        bcc @pick
        bit factory
        bpl @wrap
        cpx #ITEMS
        bcc @pick
@wrap:  ldx #0
@pick:  stx item
        jmp draw_menu
key_down:
        ldx item
        lda setting,x
        beq draw_menu
        dec setting,x
        jmp adjusted
key_up: ldx item
        lda setting,x
        cmp item_top,x
        bcs draw_menu
        inc setting,x
adjusted:
        jsr apply
        lda #4
        sta save_time
draw_menu:
        lda #6
        sta menu_time
        jsr clear_screen
        lda item
        asl
        adc #4
        tax
        jsr show_message
        ldx item
        lda setting,x
        ldy #2
@digit: ldx #0
@tens:  cmp #10
        bcc @units
        sbc #10
        inx
        bne @tens
@units: adc #1
        sta buffer+2,y
        txa
        dey
        bpl @digit
        lda #$88
        sta buffer
        lda #$4D
        sta buffer+1
        lda #OSD
        ldx #5
        jmp write

show_message:
        lda messages,x
        sta pointer
        lda messages+1,x
        sta pointer+1
        ldy #0
        lda (pointer),y
        tax
        inx
        inx
        stx scratch
@copy:  iny
        lda (pointer),y
        sta buffer-1,y
        dex
        bne @copy
        lda buffer
        ora #$80
        sta buffer
        lda buffer+1
        ora #$40
        sta buffer+1
        lda #OSD
        ldx scratch
        jsr write
        ldx #osd_on - scripts
        bne run_script
clear_screen:
        ldx #osd_off - scripts

; Each record of a script has a length, an address and the bytes.
run_script:
        lda scripts,x
        beq @done
        sta scratch
        lda scripts+1,x
        pha
        ldy #0
@copy:  lda scripts+2,x
        sta buffer,y
        inx
        iny
        cpy scratch
        bne @copy
        inx
        inx
        stx scratch+1
        pla
        ldx scratch
        jsr write
        ldx scratch+1
        bne run_script
@done:  rts

apply_all:
        ldx #ITEMS - 1
@item:  txa
        pha
        jsr apply
        pla
        tax
        dex
        bpl @item
        rts
apply:  lda item_register,x
        sta buffer
        ldy setting,x
        sty buffer+1
        lda item_device,x
        beq @pwm
        ldx #2
        jmp write
@pwm:   ldx buffer
        sty DACH0,x
        rts

; This bitmap was for an OSD with a font in RAM, which an earlier chassis had.
logo:   .byte $00, $00, $3F, $C0, $20, $60, $20, $20, $20
        .byte $60, $3F, $C0, $20, $00, $20, $00, $20, $00
        .byte $60, $60, $30, $C0, $19, $80, $0F, $00, $06
        .byte $00, $0F, $00, $19, $80, $30, $C0, $60, $60
load_logo:
        ldx #0
@row:   lda #$C0
        sta buffer
        stx buffer+1
        lda logo,x
        sta buffer+2
        txa
        pha
        lda #OSD
        ldx #3
        jsr write
        pla
        tax
        inx
        cpx #36
        bne @row
        rts

sum_settings:
        lda #$5A
        ldx #STORED - 2
@add:   asl
        adc setting,x
        dex
        bpl @add
        rts

load_settings:
        jsr read_block
        bcs eeprom_dead
        ldx #STORED - 1
@copy:  lda buffer,x
        sta setting,x
        dex
        bpl @copy
        jsr sum_settings
        cmp stored_sum
        bne recall
        rts
recall: ldx #STORED - 2
@copy:  lda defaults,x
        sta setting,x
        dex
        bpl @copy
save_settings:
        jsr sum_settings
        sta stored_sum
        lda #3
        sta tries
@try:   lda #$40
        sta buffer
        ldx #STORED - 1
@copy:  lda setting,x
        sta buffer+1,x
        dex
        bpl @copy
        lda PT0
        and #$F7
        sta PT0
        lda #EEPROM
        ldx #STORED + 1
        jsr write
        lda #200
        sta scratch
@poll:  lda #EEPROM
        ldx #0
        jsr write
        bcc @written
        dec scratch
        bne @poll
@written:
        lda PT0
        ora #$08
        sta PT0
        jsr read_block
        bcs @again
        ldx #STORED - 1
@verify:
        lda buffer,x
        cmp setting,x
        bne @again
        dex
        bpl @verify
        rts
@again: dec tries
        bne @try
eeprom_dead:
        jsr mute
        lda #$80
@blink: sta PT2
        pha
        lda #125
        jsr sleep
        pla
        eor #$C0
        bne @blink

read_block:
        lda #$40
        sta buffer
        lda #EEPROM
        ldx #1
        ldy #STORED
        bne transfer
read_status:
        lda #DEFLECTION + 1
        ldx #0
        ldy #1
        bne transfer
write:  ldy #0

; Sends X bytes of the buffer to device A, and then reads Y. The carry is set after a failure.
transfer:
        sta slave
        stx to_send
        sty to_read
        ldx #0
        stx position
        stx bus_state
        ldx #$18
        ldy #$22
        lsr
        bcc @start
        ror bus_state
        ldx #$1A
        ldy #$62
@start: stx CH1CON
        sty CH1CLK
        lda slave
        sta CH1TXDAT
        ldx #0
        ldy #12
@wait:  lda CH1CON
        and #$08
        bne @stopped
        dex
        bne @wait
        dey
        bne @wait
        lda #$E2
        sta CH1CLK
        bne @failed
@stopped:
        lda #$55
        sta CLRWDT
        bit bus_state
        bvs @failed
        lda buffer
        clc
        rts
@failed:
        inc errors
        sec
        rts

master_irq:
        lda IRQ1
        sta IRQ1
        lsr
        lsr
        bcs @refused
        lsr
        bcs @received
        lsr
        bcc @done
        bit bus_state
        bmi @done
        ldx position
        cpx to_send
        beq @sent
        lda buffer,x
        sta CH1TXDAT
        inc position
@done:  rts
@sent:  lda #$80
        sta bus_state
        lda to_read
        beq @stop
        lda #$42
        sta CH1CLK
        ldx slave
        inx
        stx CH1TXDAT
        lda #0
        sta position
        rts
@refused:
        lda #$C0
        sta bus_state
@stop:  lda #$E2
        sta CH1CLK
        rts
@received:
        ldx position
        lda CH1RXDAT
        sta buffer,x
        inx
        stx position
        inx
        cpx to_read
        bne @done
        lda #$02
        sta CH1CON
        rts

irq:    pha
        txa
        pha
        lda IRQ1
        and #$0E
        beq @ddc
        jsr master_irq
@ddc:   lda IRQ0
        and #$1D
        beq @timer
        jsr ddc_irq
@timer: lda IRQ2
        lsr
        bcc @done
        lda #$FF
        sta BT
        lda #$01
        sta IRQ2
        inc ticks
@done:  pla
        tax
        pla
        rti

nmi:    pha
        lda PT0
        and #$EF
        sta PT0
        lda #$03
        sta NMIPOLL
        sta changed
        pla
        rti

ddc_irq:
        lsr
        bcc @address
        lda #$01
        sta IRQ0
        lda called
        cmp #$6E
        bne @done
        sta request_in
        inc called
@done:  rts
@address:
        and #$0E
        cmp #$08
        bcc @data
        lda #$12
        sta IRQ0
        lda CH0RXDAT
        sta called
        ldx #0
        stx out_count
        lsr
        bcs @done
        stx in_count
        rts
@data:  and #$02
        beq @send
        asl
        sta IRQ0
        lda CH0RXDAT
        bit called
        bmi @offset
        ldx in_count
        cpx #12
        bcs @done
        sta request,x
        inc in_count
        rts
@offset:
        sta edid_index
        rts
@send:  lda #$08
        sta IRQ0
        bit called
        bmi @edid
        ldx out_count
        lda reply,x
        sta CH0TXDAT
        cpx #39
        bcs @done
        inc out_count
        rts
@edid:  lda edid_index
        and #$7F
        tax
        lda edid,x
        sta CH0TXDAT
        inc edid_index
        rts

serve_request:
        lda #0
        sta request_in
        ldx in_count
        cpx #4
        bcc @done
        lda #$6E
@check: eor request-1,x
        dex
        bne @check
        tay
        bne @done
@find:  lda commands,x
        beq @done
        cmp request+2
        beq @found
        inx
        inx
        inx
        bne @find
@found: lda commands+2,x
        pha
        lda commands+1,x
        pha
@done:  rts
commands:
        .byte $01
        .word get_vcp - 1
        .byte $03
        .word set_vcp - 1
        .byte $07
        .word get_timing - 1
        .byte $0C
        .word save_settings - 1
        .byte $F3
        .word get_capabilities - 1
        .byte $C8
        .word poke - 1
        .byte $CA
        .word factory_reset - 1
        .byte 0

find_vcp:
        ldx #ITEMS - 1
        lda request+3
@next:  cmp item_vcp,x
        beq @done
        dex
        bpl @next
@done:  rts
get_vcp:
        ldx #7
        lda #0
@clear: sta reply+2,x
        dex
        bpl @clear
        lda #$02
        sta reply+2
        jsr find_vcp
        sta reply+4
        txa
        bpl @known
        inc reply+3
        bne @seal
@known: lda item_top,x
        sta reply+7
        lda setting,x
        sta reply+9
@seal:  ldx #8
seal:   lda #$6E
        sta reply
        txa
        ora #$80
        sta reply+1
        lda #$50
        ldy #0
        inx
        inx
@sum:   eor reply,y
        iny
        dex
        bne @sum
        sta reply,y
        rts
set_vcp:
        jsr find_vcp
        txa
        bmi @done
        lda item_top,x
        cmp request+5
        bcc @done
        lda request+5
        sta setting,x
        jmp apply
@done:  rts
get_timing:
        lda #$4E
        sta reply+2
        lda HVCON
        lsr
        lsr
        and #3
        sta reply+3
        lda h_now+1
        sta reply+4
        lda h_now
        sta reply+5
        lda v_now+1
        sta reply+6
        lda v_now
        sta reply+7
        ldx #6
        bne seal
get_capabilities:
        lda #$E3
        sta reply+2
        lda request+3
        sta reply+3
        ldy request+4
        sty reply+4
        ldx #3
@copy:  cpy #capabilities_end - capabilities
        bcs @end
        lda capabilities,y
        sta reply+2,x
        iny
        inx
        cpx #35
        bne @copy
@end:   jmp seal
poke:   bit factory
        bpl @done
        lda request+4
        sta buffer
        lda request+5
        sta buffer+1
        lda request+3
        and #$FE
        ldx #2
        jmp write
@done:  rts
factory_reset:
        bit factory
        bpl @done
        jsr recall
        jmp apply_all
@done:  rts

        .rodata
lowest:
limit_h_min_word:
        .word 967               ; These are lines in 32.768 ms, and periods of 8 us.
limit_v_max_word:
        .word 822
highest:
limit_h_max_word:
        .word 2850
limit_v_min_word:
        .word 2450
band_top:
        .byte 70, 82, 104, 124, 144, 166
band_switches:
        .byte 0, 1, 2, 3, 5, 6, 7
band_linearity:
        .byte $20, $38, $50, $70, $90, $B0, $D8

item_device:
        .byte PREAMP, PREAMP, DEFLECTION, DEFLECTION, DEFLECTION, 0, PREAMP, PREAMP
item_register:
        .byte 2, 1, $10, $01, $07, 2, 3, 5
item_top:
        .byte 255, 255, 255, 255, 127, 255, 255, 255
item_vcp:
        .byte $10, $12, $22, $20, $32, $44, $16, $1A
defaults:
        .byte 128, 200, 128, 128, 64, 128, 180, 180, 1, 0, 0

scripts:
chip_defaults:
        .byte 4, DEFLECTION, $00, $40, $80, $00
        .byte 3, DEFLECTION, $16, $E7, $00
        .byte 4, PREAMP, 10, 120, 120, 120
        .byte 5, OSD, $AF, $4C, $20, $18, $00, 0
drive_on:
        .byte 2, DEFLECTION, $17, $06, 0
drive_off:
        .byte 2, DEFLECTION, $17, $00, 0
osd_on: .byte 3, OSD, $AF, 17, $C0, 0
osd_off:
        .byte 3, OSD, $AF, 17, $06, 0

messages:
        .word m_over, m_none, m_0, m_1, m_2, m_3, m_4, m_5, m_6, m_7
m_over: message 6, 8, "OVER FREQUENCY"
m_none: message 6, 10, "NO SIGNAL"
m_0:    message 6, 10, "BRIGHTNESS"
m_1:    message 6, 11, "CONTRAST"
m_2:    message 6, 12, "H SIZE"
m_3:    message 6, 10, "H POSITION"
m_4:    message 6, 12, "V SIZE"
m_5:    message 6, 11, "ROTATION"
m_6:    message 6, 11, "RED GAIN"
m_7:    message 6, 10, "BLUE GAIN"
capabilities:
        .byte "(prot(monitor)type(crt)cmds(01 03 07 0C F3)vcp(10 12 16 1A 20 22 32 44))"
capabilities_end:
edid:   edid_block $4318, "PX-1786", 51, 150, 30, 86

        .segment "VECTORS"
checksum_last = * - 1
checksum_at:
        .word 0, nmi, reset, irq
