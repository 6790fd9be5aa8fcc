; The quirks that show in the bytes on the wire. ddc.s includes this in the extended build.

        .export _wire_quirks, _reply_quirks

; The bits of wire_quirks. quirks.c has those of reply_quirks.
ZERO_REPLY      = $01
DOUBLED_LENGTH  = $02
DOUBLED_ADDRESS = $04
IGNORES_OFFSET  = $08
REPEATS_ADDRESS = $10
DOUBLED_BYTES   = $20
RESTARTS_REPLY  = $40
ANY_CHECKSUM    = $80

; `crtmcu --quirk` sets bits in these.
        .rodata
_wire_quirks:   .byte 0
_reply_quirks:  .byte 0

        .bss
old_offset:     .res 1          ; The EDID's offset as the last transfer began.

; Clears Z if the quirk is on. It changes A.
.macro  test_quirk quirk
        lda _wire_quirks
        and #(quirk)
.endmacro

        .code
; For the first address after a STOP: undoes an offset that the last transfer wrote.
quirk_undo_offset:
        test_quirk IGNORES_OFFSET
        beq :+
        lda state
        ora is_ddc_ci
        bne :+
        lda old_offset
        sta offset
:       rts

; As quirk_index, for the start of a read. An index past the end begins the reply again.
quirk_resume_index:
        test_quirk RESTARTS_REPLY
        beq quirk_index
        ldx #$FF
        rts

; Turns X from a count of the bytes sent into an index in the reply.
quirk_index:
        test_quirk DOUBLED_BYTES
        beq :+
        txa
        lsr
        tax
:       test_quirk DOUBLED_ADDRESS
        beq :+
        cpx #1
        bcc :+
        dex
:       test_quirk DOUBLED_LENGTH
        beq :+
        cpx #2
        bcc :+
        dex
:       rts

; Sets C if the byte in A is sent in place of every byte of the reply. It keeps X.
quirk_constant_byte:
        clc
        test_quirk ZERO_REPLY | REPEATS_ADDRESS
        beq :+
        sec
        and #REPEATS_ADDRESS
        beq :+
        lda #DDC_CI_ADDRESS
:       rts
