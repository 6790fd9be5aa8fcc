; The interrupts of the NT68P61A and NT6861: the tick, Vsync and DDC.

        .include "nt68p61a.inc"
        .include "../interrupt.inc"
        .export  _handlers_init, _write_sync_mode, _ticks, _vsync_seen, _sync_mode
        .export  irq_handler, nmi_handler
        .import  ddc_restart, ddc_addressed, ddc_received, ddc_next, ddc_left_ddc1, ddc_vsync

BYTE_INTERRUPTS  = IEX_IEINTA | IEX_IEINTD
DDC2B_INTERRUPTS = IEX_IEINTR | IEX_IEINTV | BYTE_INTERRUPTS

; Start-up does not clear the zero page, so each of these is written before it is read.
        .zeropage
enabled:        .res 1          ; A copy of IEX, which is write-only.
direction:      .res 1          ; A copy of IISTS's TRX.

        .bss
_ticks:         .res 1
_vsync_seen:    .res 1
_sync_mode:     .res 1          ; MDCON's other bits, which cannot all be read back.

        .code
.ifdef EXTENDED
        .export _ddc_resume
        .import _edid_job

SLAVE_ADDRESS = IIADR
BUS_STATUS    = IISTS
START_FLAG    = IISTS_START
STOP_FLAG     = IISTS_STOP
ADDRESS_FLAGS = IRQX
ADDRESS_FLAG  = IRQX_IRQINTA
TIMER_FLAGS   = IRQX
TIMER_CLEAR   = CLRFLG
TIMER_FLAG    = IRQX_IRQINTR

; §15.2 does not say whether a 1 or a 0 clears them, so it writes both.
  .macro clear_start_and_stop
        lda direction
        ora #IISTS_START | IISTS_STOP
        sta IISTS
        lda direction
        sta IISTS
  .endmacro

        .include "../extended/segment_address.inc"

_ddc_resume:
        sei
        lda #0
        sta _edid_job
        lda #DDC2B_INTERRUPTS
        jsr enable
        cli
        rts
.else
irq_handler:
        handler serve
.endif

nmi_handler:
        rti

_handlers_init:
        lda #DDC_CI_ADDRESS
        sta IIADR
        jsr start_ddc1
        lda #0
        jsr set_direction
        jsr tick
        lda #BTCON_TBS
        sta BTCON
.ifdef EXTENDED
        jsr start_polling
.endif
        cli
        rts

set_direction:
        sta direction
        sta IISTS               ; This also keeps /ENDDC low.
        rts

; MD1/2 shares the register, and the chip may clear it between the read and the write. SCL is then
; still low, or soon low again, and clears it once more.
_write_sync_mode:
        php
        sei
        lda MDCON
        and #MDCON_MD1_2
        ora _sync_mode
        sta MDCON
        plp
        rts

start_ddc1:
        jsr ddc_restart
        lda #CLRFLG_CLRINTS
        sta CLRFLG
        lda _sync_mode
        ora #MDCON_MD1_2
        sta MDCON
        jsr send_next
        lda #DDC2B_INTERRUPTS | IEX_IEINTS
enable: sta enabled
        sta IEX
done:   rts

; It serves one interrupt a call.
serve:  lda IRQX
        and enabled
        tax
        and #IRQX_IRQINTS
        bne left_ddc1
        txa
        and #BYTE_INTERRUPTS
        bne byte_done
        txa
        and #IRQX_IRQINTV
        bne vsync
.ifdef EXTENDED
        lda _edid_has_segments  ; irq_handler then serves the timer itself.
        bne done
.endif

tick:   lda #CLRFLG_CLRINTR
        sta CLRFLG
        lda #256 - TICK_MS
        sta BT
count_tick:
        inc _ticks
        rts

vsync:  sta CLRFLG
        sta _vsync_seen
        jsr ddc_vsync
        bne done
        beq start_ddc1

; INTS is masked from here on, since by §11 it may come with every fall of SCL.
left_ddc1:
        txa
        and #IRQX_IRQINTA
        bne :+
        lda #CLRFLG_CLRINTD     ; Without an address, an INTD is left over from DDC1.
        sta CLRFLG
:       lda #DDC2B_INTERRUPTS
        jsr enable
        jmp ddc_left_ddc1

; An address raises INTA, and may raise INTD with it.
byte_done:
        sta CLRFLG
        and #IRQX_IRQINTA
        bne addressed
        lda MDCON
        and #MDCON_MD1_2
        bne send_next
        lda direction
        beq received
        lda IISTS
        and #IISTS_RXAK
        beq send_next
        lda #0
        jsr set_direction
        beq release

received:
        lda IIDAT
        jsr ddc_received
        lda #0
        beq release

addressed:
        lda IIDAT
        jsr ddc_addressed
        lda IIDAT
        and #1
        asl
        asl
        .assert IISTS_TRX = 4, error
        jsr set_direction
        beq release
send_next:
        jsr ddc_next
; Writing IIDAT releases SCL.
release:
        sta IIDAT
.ifdef EXTENDED
        lda _edid_job           ; While it waits, the chip holds SCL after the next byte.
        beq :+
        lda #DDC2B_INTERRUPTS & ~BYTE_INTERRUPTS
        jmp enable
:
.endif
        rts
