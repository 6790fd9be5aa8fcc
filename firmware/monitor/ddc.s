; The DDC protocols, a byte at a time, for each family's interrupt handler. All routines keep Y.

        .export ddc_restart, ddc_addressed, ddc_received, ddc_next, ddc_unsend
        .export ddc_left_ddc1, ddc_vsync
        .import edid, edid_mask

; VESA DDC: a clock on SCL ends DDC1, but only an address ends it for good. Without one, it comes
; back after this many Vsyncs.
DDC1_RETURN = 128

        .bss
offset:         .res 1
wants_offset:   .res 1
vsyncs_left:    .res 1          ; until DDC1 comes back; 0 for never

        .code
ddc_left_ddc1:
        lda #DDC1_RETURN
        sta vsyncs_left
; DDC1 and DDC2B each begin with the EDID's first byte.
ddc_restart:
        lda #0
        sta offset
        rts

; Sets Z if it is time to return to DDC1.
ddc_vsync:
        ldx vsyncs_left
        beq :+
        dec vsyncs_left
        rts
:       inx
        rts

ddc_addressed:
        ldx #0
        stx vsyncs_left
        inx
        stx wants_offset
        rts

; A is the byte. The EDID is read-only, so only the first counts.
ddc_received:
        lsr wants_offset
        bcc :+
        sta offset
:       rts

; Gives the byte to send in A.
ddc_next:
        lda offset
        inc offset
        and edid_mask
        tax
        lda edid,x
        rts

; The last byte was not sent after all.
ddc_unsend:
        dec offset
        rts
