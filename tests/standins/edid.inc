; Emits the EDID 1.1 of an analogue monitor, with its checksum. The rates are in Hz and kHz.
.macro edid_bytes b1, b2, b3, b4, b5, b6, b7, b8, b9, b10
    .ifnblank b1
        .byte b1
        edid_sum .set edid_sum + (b1)
        edid_bytes b2, b3, b4, b5, b6, b7, b8, b9, b10
    .endif
.endmacro

.macro edid_text tag, text
        edid_bytes 0, 0, 0, tag, 0
    .repeat .strlen(text), i
        edid_bytes {.strat(text, i)}
    .endrepeat
        edid_bytes $0A
    .repeat 12 - .strlen(text)
        edid_bytes $20
    .endrepeat
.endmacro

.macro edid_block maker, name, v_min, v_max, h_min, h_max
        edid_sum .set 0
        edid_bytes $00, $FF, $FF, $FF, $FF, $FF, $FF, $00
        edid_bytes >maker, <maker, h_max, 0, 1, 0, 0, 0, 20, 8
        edid_bytes 1, 1, $08, 32, 24, 180, $E8
        edid_bytes $0D, $C9, $A0, $57, $47, $98, $27, $12, $48, $4C
        edid_bytes $A5, $4A, $00
    .repeat 8
        edid_bytes 1, 1
    .endrepeat
        edid_bytes $64, $19, $00, $40, $41, $00, $26, $30, $18      ; 1024x768 at 60 Hz
        edid_bytes $88, $36, $00, $36, $E6, $10, $00, $00, $18
        edid_bytes 0, 0, 0, $FD, 0, v_min, v_max, h_min, h_max
        edid_bytes $FF, 0, $0A, $20, $20, $20, $20, $20, $20
        edid_text $FC, name
        edid_text $FF, "000001"
        edid_bytes 0
        .byte <-edid_sum
.endmacro
