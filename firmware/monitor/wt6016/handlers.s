; The interrupts of the WT6016: DDC on INT0, and the tick on INT1.

        .include "wt6016.inc"
        .include "../interrupt.inc"
        .export  _handlers_init, _ticks, irq_handler, nmi_handler
        .import  ddc_restart, ddc_addressed, ddc_received, ddc_next

; What the handler last saw. The chip itself changes mode without an interrupt.
IN_DDC1   = 0
IN_DDC2B  = 1

        .bss
_ticks:         .res 1
last_mode:      .res 1
stop_seen:      .res 1          ; Only the extended build reads it.

        .code
_handlers_init:
        jsr ddc_restart
        jsr release
        jsr tick
        lda #INTCON_IEN_D | INTCON_IEN_T
        sta INTCON
        cli
        rts

irq_handler:
        handler tick

nmi_handler:
        handler serve

tick:   lda TIMER
        lda #TICK_MS
        sta TIMER
        inc _ticks
        rts

serve:  lda DDCCON
        asl
        lda #IN_DDC1
        rol                     ; This makes IN_DDC2B if that bit was set.
        cmp last_mode
        beq :+
        sta last_mode
        jsr ddc_restart
:       lda DDCCON
        bmi in_ddc2b
send_next:
        jsr ddc_next
        sta DDCDATA
        rts

in_ddc2b:
        and #DDCCON_START | DDCCON_STOP
        beq data
        cmp #DDCCON_START
        beq addressed
        sta stop_seen
        jsr release
; If DDC1 has just come back with an empty buffer, INT0 has not fallen, and may need a rise.
        bit DDCCON
        bmi :+
        lda INTCON
        and #INTCON_DDC
        bne serve
:       rts

addressed:
        lda DDCCON
        and #DDCCON_RW
        cmp #1
        lda #EDID_ADDRESS >> 1
        bit DDCCON
        .assert DDCCON_ADDR = $40, error
        bvc :+
        lda #DDC_CI_ADDRESS >> 1
:       rol
        jsr ddc_addressed
        lda DDCCON
        and #DDCCON_RW
        bne reading
        beq release

data:   lda DDCCON
        and #DDCCON_RW
        bne reading
        lda DDCDATA
        jsr ddc_received
        jmp release

reading:
        jsr send_next
release:
.ifdef EXTENDED
        lda _edid_job
        bne hold
.endif
        lda #DDC_CI_ADDRESS | DDCCON_ENACK
        sta DDCCON
        rts

.ifdef EXTENDED
        .export take_stop, _ddc_resume
        .import _edid_job

; SCL stays low until main() has done the job. INT0 lasts as long, so it is masked.
hold:   lda #INTCON_IEN_T
        sta INTCON
        rts

_ddc_resume:
        lda #0
        sta _edid_job
        jsr release
        lda #INTCON_IEN_D | INTCON_IEN_T
        sta INTCON
        rts

; Clears Z if a STOP has come since the last call.
take_stop:
        ldx #0
        lda stop_seen
        stx stop_seen
        rts
.endif
