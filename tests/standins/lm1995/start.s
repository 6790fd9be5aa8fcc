; The start-up code and the DDC interrupt of the stand-in LM-1995.
        .include "datasheet.inc"
        .include "edid.inc"
        .import _monitor, __DATA_LOAD__, __DATA_RUN__, __DATA_SIZE__
        .importzp sp, ptr1

C_STACK_TOP = $0170             ; The CPU's stack has the rest of RAM, up to $019F.

        .zeropage
edid_index: .res 1

        .code
checksum_first = $C000
reset:  sei
        cld
        ldx #$9F
        txs
        lda #0
        tax
@clear: sta a:$80,x
        inx
        bne @clear
        ldx #>checksum_first
        tay
@page:  stx ptr1+1
@byte:  eor (ptr1),y
        iny
        bne @byte
        inx
        bne @page
        tay
        bne bad_rom
        ldx #<__DATA_SIZE__
@copy:  lda __DATA_LOAD__-1,x
        sta __DATA_RUN__-1,x
        dex
        bne @copy
        lda #<C_STACK_TOP
        sta sp
        lda #>C_STACK_TOP
        sta sp+1
        lda #$A1
        sta DDCCON
        lda #$10                ; IEN_D
        sta INTCON
        cli
        jmp _monitor

bad_rom:
        sta CLRWDT
        jmp bad_rom

; INT0 serves the EDID over DDC1 and DDC2B.
int0:   pha
        txa
        pha
        lda DDCCON
        bpl @send
        and #$38
        cmp #$20
        bcc @written
        and #$08
        beq @send
@written:
        tax                     ; A byte that comes with neither START nor STOP is the offset.
        bne @release
        lda DDCDATA
        sta edid_index
        jmp @release
@send:  lda edid_index
        inc edid_index
        and #$7F
        tax
        lda edid,x
        sta DDCDATA
@release:
        lda #$A1
        sta DDCCON
        pla
        tax
        pla
int1:   rti

        .rodata
edid:   edid_block $31AE, "LM-1995", 50, 160, 30, 96

        .segment "VECTORS"
checksum_at:
        .byte 0, 0
        .word int0, reset, int1
checksum_last = $FFFF
