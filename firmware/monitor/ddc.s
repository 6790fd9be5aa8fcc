; The DDC protocols, a byte at a time, for each family's interrupt handler: the EDID at $A0, and the
; frames of DDC/CI at $6E. Every request starts afresh, so no broken transfer can block the next.
; A handler calls ddc_next only for a byte that the host is waiting for, except in DDC1.

        .export ddc_restart, ddc_addressed, ddc_received, ddc_next, ddc_left_ddc1, ddc_vsync
        .export _request, _request_length, _reply, _reply_body, _reply_checksum, _reply_length
        .exportzp ddc_offset := offset, ddc_is_ddc_ci := is_ddc_ci
        .import _edid, edid_mask
        .include "interrupt.inc"

; VESA DDC: a clock on SCL ends DDC1, but only an address ends it for good. Without one, it comes
; back after this many Vsyncs.
DDC1_RETURN = 128

HOST_ADDRESS = $51
LENGTH_FLAG  = $80

; As in full/ddc_ci.h.
MAX_REQUEST  = 4
REPLY_BUFFER = 10
REPLY_HEADER = 5

; Values of `state`, which says what the next byte written is. From FIRST_DATA on, it counts a
; request's bytes.
IGNORE     = 0
AT_OFFSET  = 1
AT_SOURCE  = 2
AT_LENGTH  = 3
FIRST_DATA = 4

; Start-up does not clear the zero page, so each of these is written before it is read.
        .zeropage
_request:        .res MAX_REQUEST
_reply:          .res REPLY_BUFFER
_reply_body:     .res 2         ; A reply's bytes after the header are read through this pointer.
_reply_checksum: .res 1
offset:          .res 1         ; The next byte of the EDID.
is_ddc_ci:       .res 1
state:           .res 1
sending_length:  .res 1         ; The length of the reply that is being read.
length:          .res 1         ; The length that the request states.
checksum:        .res 1

        .bss
_request_length: .res 1         ; It is not 0 from a good frame until main() has taken that.
_reply_length:   .res 1         ; It is 0 for the null message.
reply_sent:      .res 1         ; How many bytes of the reply the host has read.
vsyncs_left:     .res 1         ; They are counted until DDC1 comes back; 0 means never.

        .rodata
null_message:
        .byte DDC_CI_ADDRESS, LENGTH_FLAG, $BE
NULL_LENGTH = * - null_message

.ifdef EXTENDED
        .export quirk_constant_byte
        .include "extended/quirks.inc"
        .include "extended/edid_access.inc"
.endif

        .code
ddc_left_ddc1:
        lda #DDC1_RETURN
        sta vsyncs_left
; DDC1 and DDC2B each begin with the EDID's first byte.
ddc_restart:
        lda #0
        sta offset
        sta is_ddc_ci
        sta state
        rts

; Sets Z if it is time to return to DDC1.
ddc_vsync:
        ldx vsyncs_left
        beq :+
        dec vsyncs_left
        rts
:       inx
        rts

; A is the address byte.
ddc_addressed:
        ldx #0
        stx vsyncs_left
.ifdef EXTENDED
        jsr follow_stop
        ldx #0
.endif
        stx is_ddc_ci
.ifdef EXTENDED
        cmp #SEGMENT_ADDRESS
        bne :+
        ldx #AT_SEGMENT
        bne set_state
:
.endif
        lsr                     ; The R/W bit stays in C.
        eor #DDC_CI_ADDRESS >> 1
        beq :+
        ldx #AT_OFFSET
        bne set_state
:       inc is_ddc_ci
        bcs begin_read
        stx _reply_length
        stx reply_sent
        lda #DDC_CI_ADDRESS
        sta checksum
        lda _request_length     ; While the last request waits, this one is lost.
        bne set_state
        ldx #AT_SOURCE
set_state:
        stx state
        rts

; A read goes on where the last stopped, unless that one reached the end of the reply.
begin_read:
        stx state
        ldx reply_sent
        beq begin_reply
.ifdef EXTENDED
        jsr quirk_resume_index
.endif
        cpx sending_length
        bcc done
begin_reply:
        lda #0
        sta reply_sent
        lda _reply_length
        bne :+
        lda #NULL_LENGTH
:       sta sending_length
done:   rts

; A is the byte.
ddc_received:
        ldx state
        beq done
.ifdef EXTENDED
        bpl :+
        jmp received_segment_or_data
:
.endif
        dex
        bne in_frame
        sta offset
.ifdef EXTENDED
        jmp received_offset
.endif
ignore_rest:
        ldx #IGNORE
        beq set_state

in_frame:
        pha
        eor checksum
        sta checksum
        pla
        inc state
        dex
        beq source
        dex
        beq length_byte
        dex
        cpx length
        beq last_byte
        sta _request,x
        rts

source: cmp #HOST_ADDRESS
        bne ignore_rest
        rts

length_byte:
        eor #LENGTH_FLAG
        sta length
        cmp #MAX_REQUEST + 1
        bcs ignore_rest
        rts

last_byte:
.ifdef EXTENDED
        test_quirk ANY_CHECKSUM
        bne accept
.endif
        lda checksum
        bne ignore_rest
accept: stx _request_length
        jmp ignore_rest

; Returns the byte to send in A.
ddc_next:
        lda is_ddc_ci
        bne next_of_reply
.ifdef EXTENDED
        lda _edid_is_writable
        ora _edid_segment
        beq :+
        jmp next_of_extended_edid
:
.endif
        lda offset
        inc offset
        ldx state               ; It is 0 only in DDC1, which sends no blank second block.
        bne :+
        and edid_mask
:       tax
        lda _edid,x
        rts

next_of_reply:
        ldx reply_sent
        inc reply_sent
        bne :+
        dec reply_sent
:
.ifdef EXTENDED
        jsr quirk_index
        jsr quirk_constant_byte
        bcs sent
.endif
        lda #$FF
        cpx sending_length
        bcs sent
        ldy sending_length
        cpy #NULL_LENGTH
        bne :+
        lda null_message,x
sent:   rts
:       lda _reply_checksum
        inx
        cpx sending_length
        beq sent
        dex
        txa
        tay
        cpy #REPLY_HEADER
        bcs :+
        lda _reply,x
        rts
:       lda (_reply_body),y
        rts
