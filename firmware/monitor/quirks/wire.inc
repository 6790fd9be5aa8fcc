; The quirks that show in the bytes on the wire. ddc.s includes this in the build with QUIRKS.

        .export _wire_quirks, _reply_quirks, _held_request
        .import take_stop

ZERO_REPLY      = $01
DOUBLED_LENGTH  = $02
DOUBLED_ADDRESS = $04
IGNORES_OFFSET  = $08

; `crtmcu --quirk` sets bits in these. quirks.c has those of the second.
        .rodata
_wire_quirks:   .byte 0
_reply_quirks:  .byte 0

        .zeropage
_held_request:  .res LONGEST_REQUEST

        .bss
old_offset:     .res 1

        .code
; At every address: takes back an offset that a STOP has followed. Keeps A.
forget_offset:
        pha
        jsr take_stop
        beq :+
        lda _wire_quirks
        and #IGNORES_OFFSET
        beq :+
        lda place
        ora is_ddc_ci
        bne :+
        lda old_offset
        sta offset
:       lda offset
        sta old_offset
        pla
        rts

; From X as a place on the wire to X as a place in the reply. Clears Z if a zero is sent instead.
garble_place:
        lda _wire_quirks
        and #DOUBLED_ADDRESS
        beq :+
        cpx #1
        bcc :+
        dex
:       lda _wire_quirks
        and #DOUBLED_LENGTH
        beq :+
        cpx #2
        bcc :+
        dex
:       lda _wire_quirks
        and #ZERO_REPLY
        rts
