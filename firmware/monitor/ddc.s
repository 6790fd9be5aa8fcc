; The DDC protocols, a byte at a time, for each family's interrupt handler: the EDID at $A0, and the
; frames of DDC/CI at $6E. Every address starts afresh, so no broken transfer can wedge it. All
; routines keep Y.

        .export ddc_restart, ddc_addressed, ddc_received, ddc_next, ddc_unsend
        .export ddc_left_ddc1, ddc_vsync
        .export _request, _request_length, _reply, _reply_length
        .import _edid, edid_mask
        .include "interrupt.inc"

; VESA DDC: a clock on SCL ends DDC1, but only an address ends it for good. Without one, it comes
; back after this many Vsyncs.
DDC1_RETURN = 128

HOST_ADDRESS    = $51
LENGTH_FLAG     = $80
LONGEST_REQUEST = 4
LONGEST_REPLY   = 38

; Values of `place` in a write. From FIRST_DATA on, it counts a request's bytes.
IGNORE     = 0
AT_OFFSET  = 1
AT_SOURCE  = 2
AT_LENGTH  = 3
FIRST_DATA = 4

        .zeropage
_request:       .res LONGEST_REQUEST
_reply:         .res LONGEST_REPLY

; Start-up clears these, but not the zero page.
        .bss
_request_length: .res 1         ; not 0 from a good frame until main() has taken it
_reply_length:  .res 1          ; 0 for the null message
offset:         .res 1          ; in the EDID
is_ddc_ci:      .res 1
place:          .res 1          ; or in a read, that in the reply
sending_length: .res 1          ; _reply_length as the read began
length:         .res 1
checksum:       .res 1
vsyncs_left:    .res 1          ; until DDC1 comes back; 0 for never

        .rodata
null_message:
        .byte DDC_CI_ADDRESS, LENGTH_FLAG, $BE
NULL_LENGTH = * - null_message

.ifdef QUIRKS
        .include "quirks/wire.inc"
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
        sta place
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
.ifdef QUIRKS
        jsr forget_offset
.endif
        ldx #0
        stx vsyncs_left
        stx is_ddc_ci
        lsr                     ; the R/W bit stays in C
        eor #DDC_CI_ADDRESS >> 1
        beq :+
        ldx #AT_OFFSET
        bne set_place
:       inc is_ddc_ci
        bcs begin_reply
        stx _reply_length
        lda #DDC_CI_ADDRESS
        sta checksum
        lda _request_length     ; while the last request waits, this one is lost
        bne set_place
        ldx #AT_SOURCE
set_place:
        stx place
        rts

begin_reply:
        lda _reply_length
        sta sending_length
        jmp set_place

; A is the byte.
ddc_received:
        ldx place
        beq done
        dex
        bne in_frame
        sta offset              ; the EDID is read-only, so only the first byte counts
ignore_rest:
        ldx #IGNORE
        beq set_place

in_frame:
        pha
        eor checksum
        sta checksum
        pla
        inc place
        dex
        beq source
        dex
        beq length_byte
        dex
        cpx length
        beq last_byte
        sta _request,x
done:   rts

source: cmp #HOST_ADDRESS
        bne ignore_rest
        rts

length_byte:
        eor #LENGTH_FLAG
        sta length
        cmp #LONGEST_REQUEST + 1
        bcs ignore_rest
        rts

last_byte:
        lda checksum
        bne ignore_rest
        stx _request_length
        beq ignore_rest

; Gives the byte to send in A.
ddc_next:
        lda is_ddc_ci
        bne next_of_reply
        lda offset
        inc offset
        ldx place               ; 0 only in DDC1, which has no blank second block
        bne :+
        and edid_mask
:       tax
        lda _edid,x
        rts

next_of_reply:
        ldx place
        inc place
        bne :+
        dec place
:
.ifdef QUIRKS
        jsr garble_place
        beq :+
        lda #0
        rts
:
.endif
        lda sending_length
        beq next_of_null
        cpx sending_length
        bcs past_end
        lda _reply,x
        rts

next_of_null:
        cpx #NULL_LENGTH
        bcs past_end
        lda null_message,x
        rts

past_end:
        lda #$FF
        rts

; The last byte was not sent after all.
ddc_unsend:
        lda is_ddc_ci
        bne :+
        dec offset
:       rts
