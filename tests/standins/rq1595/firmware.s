; RQ-1595, a model-written stand-in for the dump of a 15-inch monitor with an NT6862.
; The program changes only a shadow of its one chip's registers. The Vsync interrupt sends the whole
; shadow once a frame, and the timer's does so when there is no Vsync.
        .include "datasheet.inc"

JUNGLE      = $8A
REGISTERS   = 12
SUPPLY      = $01               ; These pins are on port 0, and active low.
LED         = $02

        .zeropage
shadow:     .res REGISTERS
port0:      .res 1
status:     .res 1
bus_busy:   .res 1
silence:    .res 1
milliseconds: .res 1
shift:      .res 1
refused:    .res 1
lines:      .res 1              ; This is the count over 4.
period:     .res 1              ; This is the count over 16.
old_lines:  .res 1
old_period: .res 1
count:      .res 1
faults:     .res 1
item:       .res 1
held:       .res 1
next:       .res 2

        .code
reset:  ldx #$FF
        txs
        cld
        stx port0
        stx bus_busy
        lda #$F9
        sta SYNCON
        lda #$3F
        sta HVCON
        lda #$EF
        sta ENDAC
        lda #$7A
        sta ENADC
        lda #$FF
        sta BT
        lda #$02
        sta BTCON
        lda #$05
        sta IEIRQ2
        lda #0
        sta item
        sta faults
        sta held
        sta silence
        cli
        ldx #50
        jsr wait
        jsr recall
        lda #<off
        ldx #>off

; Each state returns the address of the next in A and X.
step:   sta next
        stx next+1
        ldx #20
        jsr wait
        lda PT1
        and #$20
        beq @on
        jsr supply_off
        jmp step
@on:    jsr @call
        jmp step
@call:  jmp (next)

wait:   lda milliseconds
@same:  cmp milliseconds
        beq @same
        lda #$55
        sta CLRWDT
        dex
        bne wait
        rts

supply_off:
        lda #$FF
        sta bus_busy
        sta port0
        sta PT0
        lda shadow
        ora #$01
        sta shadow
        lda #<off
        ldx #>off
        rts

off:    lda faults
        cmp #3
        bcs tripped
        lda #<~(SUPPLY + LED)
        sta port0
        sta PT0
        lda #25
        sta count
        lda #<rising
        ldx #>rising
        rts
tripped:
        lda port0
        eor #LED
        sta port0
        sta PT0
        ldx #200
        jsr wait
stay:   lda next
        ldx next+1
        rts

rising: jsr b_plus
        bcc risen
        dec count
        bne stay
fault:  inc faults
        jmp supply_off
risen:  lda #0
        sta bus_busy
blank:  lda shadow
        ora #$01
        sta shadow
        lda #8
        sta count
        lda #<searching
        ldx #>searching
        rts

searching:
        jsr measure
        bne blank
        dec count
        bne stay
        inc count
        lda lines
        cmp #20
        bcc @none
        ldx period
        beq @none
        cmp limit_h_min_byte
        bcc stay
        cmp limit_h_max_byte
        bcs stay
        cpx limit_v_max_byte
        bcc stay
        cpx limit_v_min_byte
        bcs stay
        sta shadow+1
        ldx #3
@band:  cmp bands,x
        bcs @found
        dex
        bne @band
@found: lda switches,x
        sta port0
        sta PT0
        lda #25
        sta count
        lda #<locking
        ldx #>locking
        rts
@none:  lda #200
        sta count
        lda #<dozing
        ldx #>dozing
        rts

locking:
        lda status
        and #$98
        cmp #$80
        beq locked
        dec count
        beq fault
        jmp stay
locked: lda #0
        sta faults
picture_on:
        dec shadow
        lda #<showing
        ldx #>showing
        rts

showing:
        jsr measure
        beq @steady
        jmp blank
@steady:
        lda status
        and #$08
        bne @fault
        jsr b_plus
        bcs @fault
        jsr keys
        jmp stay
@fault: jmp fault

dozing: jsr measure
        beq @quiet
        jmp blank
@quiet: dec count
        bne @stay
        jsr supply_off
        lda #<sleeping
        ldx #>sleeping
        rts
@stay:  jmp stay
sleeping:
        jsr measure
        lda period
        beq @stay
        lda lines
        cmp #20
        bcc @stay
        jmp off
@stay:  jmp stay

; The carry is set unless the supply reads between 2.2 and 2.8 V.
b_plus: lda AD2
        ldx #$7A
        stx ENADC
        and #$3F
        sec
        sbc #$1E
        cmp #8
        rts

; Z is set if the mode is as it was.
measure:
        lda HCNTL
        sta lines
        lda HCNTH
        and #$0F
        lsr
        ror lines
        lsr
        ror lines
        tax
        beq @frame
        lda #$FF
        sta lines
@frame: lda #0
        ldx silence
        cpx #40
        bcs @store
        lda VCNTL
        sta period
        lda VCNTH
        and #$3F
        cmp #$10
        bcc @scale
        lda #$FF
        bne @store
@scale: ldx #4
@bit:   asl period
        rol
        dex
        bne @bit
@store: sta period
        ldx #1
@pair:  lda lines,x
        sec
        sbc old_lines,x
        clc
        adc #1
        cmp #3
        bcs @moved
        dex
        bpl @pair
        lda #0
        rts
@moved: lda lines
        sta old_lines
        lda period
        sta old_period
        lda #1
        rts

keys:   lda AD0
        and #$3F
        cmp #$2D
        bcc @pressed
        lda held
        beq @done
        lda #0
        sta held
        jmp store
@pressed:
        inc held
        ldy held
        cpy #3
        bne @done
        ldx item
        cmp #$1D
        bcc @select
        cmp #$26
        bcs @up
        dec shadow+2,x
        bcc @show
@up:    inc shadow+2,x
@show:  lda shadow+REGISTERS-1
        sta DACH11
@done:  rts
@select:
        inx
        cpx #REGISTERS - 2
        bcc @keep
        ldx #0
@keep:  stx item
        rts

recall: lda #$A0
        jsr start
        lda #$10
        jsr put
        lda #$A1
        jsr start
        ldx #0
@byte:  cpx #REGISTERS - 1
        jsr get
        sta shadow,x
        inx
        cpx #REGISTERS
        bne @byte
        jsr stop
        lda shadow
        and #$FE
        cmp initial
        beq @done
        ldx #REGISTERS - 1
@default:
        lda initial,x
        sta shadow,x
        dex
        bpl @default
        lda #$FF
        sta bus_busy
        jsr store
@done:  lda shadow
        ora #$01
        sta shadow
        lda shadow+REGISTERS-1
        sta DACH11
        rts

store:  dec bus_busy
        ldy #0
@byte:  lda #$A0
        jsr start
        tya
        ora #$10
        jsr put
        lda shadow,y
        jsr put
        jsr stop
        ldx #7
        jsr wait
        iny
        cpy #REGISTERS
        bne @byte
        inc bus_busy
        rts

start:  ldx #3
        stx PT3
        jsr half
        dex
        stx PT3
        jsr half
        ldx #0
        stx PT3
        stx refused
put:    sec
        jsr exchange
        bcc half
        inc refused
half:   nop
        nop
        rts
get:    txa
        pha
        lda #$FF
        jsr exchange
        pla
        tax
        lda shift
        rts
stop:   lda #0
        sta PT3
        jsr half
        lda #2
        sta PT3
        jsr half
        lda #3
        sta PT3
        rts

; SDA is bit 0 of port 3, and SCL is bit 1.
exchange:
        sta shift
        ldx #9
@bit:   rol shift
        lda #0
        rol
        sta PT3
        ora #2
        sta PT3
        jsr half
        pha
        lda PT3
        lsr
        pla
        and #1
        sta PT3
        dex
        bne @bit
        rts

refresh:
        lda bus_busy
        bne @done
        lda #JUNGLE
        jsr start
        lda #0
        jsr put
        ldy #0
@byte:  lda shadow,y
        jsr put
        iny
        cpy #REGISTERS
        bne @byte
        jsr stop
        lda #JUNGLE + 1
        jsr start
        sec
        jsr get
        ldx refused
        beq @keep
        lda #0
@keep:  sta status
        jmp stop
@done:  rts

irq:    pha
        txa
        pha
        tya
        pha
        lda IRQ2
        and #$05
        sta IRQ2
        lsr
        bcc @vsync
        ldx #$FF
        stx BT
        inc milliseconds
        inc silence
        ldx silence
        cpx #60
        bne @vsync
        ldx #40
        stx silence
        bne @send
@vsync: and #$02
        beq @done
        lda #0
        sta silence
@send:  jsr refresh
@done:  pla
        tay
        pla
        tax
        pla
nmi:    rti

        .rodata
limit_h_min_byte:
        .byte 120
limit_h_max_byte:
        .byte 244
limit_v_max_byte:
        .byte 64
limit_v_min_byte:
        .byte 160
bands:  .byte 0, 140, 170, 210
switches:
        .byte $FC, $F8, $F4, $F0
initial:
        .byte $A4, $80, $C0, $80, $80, $80, $80, $80, $60, $80, $80, $80
        .byte "RQ1595 V1.0"

        .segment "VECTORS"
        .word 0, nmi, reset, irq
