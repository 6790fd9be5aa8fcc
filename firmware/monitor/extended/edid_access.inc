; E-DDC's segment pointer, and the interrupt's half of a writable EDID. ddc.s includes this in the
; extended build.
;
; A writable EDID is in the EEPROM, which only main() can reach. After each byte the handler sets
; edid_job, and the family's layer then holds SCL until writable_edid.c has done that job.

        .export   _edid_job, _edid_segment, _edid_bytes
        .exportzp _edid_offset := offset
        .import   _edid_is_writable, take_stop

; More values of `state`. They are negative, unlike any count of a request's bytes.
AT_SEGMENT   = $80
AT_EDID_DATA = $81

; Values of edid_job, as in writable_edid.c.
FETCH = 1
WRITE = 2

SEGMENT_COUNT = 2

        .bss
_edid_job:      .res 1
_edid_segment:  .res 1
; The byte at `offset` in each segment, since a STOP can change the segment just before a read. For
; a WRITE, the first is the byte to write.
_edid_bytes:    .res SEGMENT_COUNT

        .code
; For every address. VESA E-DDC: a STOP resets the segment. It keeps A.
follow_stop:
        pha
        jsr take_stop
        beq :+
        lda #0
        sta _edid_segment
        jsr quirk_undo_offset
:       lda offset
        sta old_offset
        pla
        rts

received_offset:
        ldx #IGNORE
        lda _edid_is_writable
        beq :+
        lda #FETCH
        sta _edid_job
        ldx #AT_EDID_DATA
:       stx state
        rts

; A is the byte, and X the state.
received_segment_or_data:
        cpx #AT_SEGMENT
        bne :+
        sta _edid_segment
        jmp ignore_rest
:       sta _edid_bytes
        lda #WRITE
        sta _edid_job
        rts

; As ddc_next, for a writable EDID or a segment other than the first.
next_of_extended_edid:
        ldx state
        beq blank               ; Like a 24C02, a writable EDID is silent in DDC1.
        ldy offset
        inc offset
        lda _edid_is_writable
        .assert FETCH = 1, error
        sta _edid_job
        ldx _edid_segment
        cpx #SEGMENT_COUNT
        bcs blank
        lda _edid_job
        beq :+
        lda _edid_bytes,x
        rts
:       lda _edid + 256,y
        rts
blank:  lda #$FF
        rts
