; The EDID of an imaginary 17-inch monitor. `crtmcu run --edid` overwrites both symbols.

        .export _edid, edid_mask

sum     .set 0

; Like .byte, but counts towards the checksum.
.macro  bytes b0, b1, b2, b3, b4, b5, b6, b7, b8, b9
  .ifnblank b0
        .byte b0
sum     .set sum + (b0)
        bytes b1, b2, b3, b4, b5, b6, b7, b8, b9
  .endif
.endmacro

.macro  standard_timing width, aspect, rate
        bytes width / 8 - 31, aspect << 6 | (rate - 60)
.endmacro

FOUR_BY_THREE = 1
FIVE_BY_FOUR  = 2

        .rodata
edid_mask:
        .byte $7F                               ; DDC1 wraps here, or at $FF for two blocks.

_edid:  bytes $00, $FF, $FF, $FF, $FF, $FF, $FF, $00
        bytes $0E, $54, $62, $68, 0, 0, 0, 0    ; maker CRT, product $6862, serial number 0
        bytes 1, 2002 - 1990, 1, 3              ; week and year; EDID 1.3
        bytes $0C, 32, 24, 220 - 100            ; analogue, separate or composite; size; gamma
        bytes $EF                               ; DPMS, RGB, sRGB, preferred timing, GTF
        bytes $EE, $91, $A3, $54, $4C, $99, $26, $0F, $50, $54  ; sRGB's primaries and white
        bytes $AF, $DF, $00                     ; established timings
        standard_timing  640, FOUR_BY_THREE, 85
        standard_timing  800, FOUR_BY_THREE, 85
        standard_timing 1024, FOUR_BY_THREE, 85
        standard_timing 1152, FOUR_BY_THREE, 75
        standard_timing 1280, FOUR_BY_THREE, 85
        standard_timing 1280, FIVE_BY_FOUR,  60
        standard_timing 1280, FIVE_BY_FOUR,  85
        standard_timing 1600, FOUR_BY_THREE, 75

        ; Preferred: DMT 1024x768@85, on 320 x 240 mm.
        bytes <9450, >9450, <1024, <352, $41, <768, 40, $30, 48, 96
        bytes $13, $00, <320, 240, $10, 0, 0, $1E

        ; Range: 50-120 Hz, 30-96 kHz, 210 MHz.
        bytes 0, 0, 0, $FD, 0, 50, 120, 30, 96, 21
        bytes 0, $0A, ' ', ' ', ' ', ' ', ' ', ' '

        bytes 0, 0, 0, $FC, 0, 'c', 'r', 't', 'm', 'c'
        bytes 'u', $0A, ' ', ' ', ' ', ' ', ' ', ' '

        ; The serial string, without which `ddcutil loadvcp` refuses a dump.
        bytes 0, 0, 0, $FF, 0, 'C', 'R', 'T', '0', '0'
        bytes '0', '0', '0', '1', $0A, ' ', ' ', ' '

        bytes 0                                 ; no extension
        .byte <-sum
        .assert * - _edid = 128, error, "an EDID block has 128 bytes"
        .res 128, $FF
.ifdef EXTENDED
        .res 256, $FF                           ; E-DDC's second segment
.endif
