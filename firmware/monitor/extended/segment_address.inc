; How a Novatek chip answers E-DDC's address $60 as well as DDC/CI's $6E, with one programmable
; address between them. The extended build's handlers.s includes this.
;
; No interrupt marks a START, so with an EDID of over 256 bytes the timer interrupts every 40 µs
; and polls for one. The handler then follows the address on the port's pins. $60 has SDA low for
; two clocks in a row and $6E does not, so those two clocks select $60, and a high SDA selects $6E
; again. That keeps up with 10 to 100 kHz. At a faster clock the address stays $6E.
;
; The includer defines the macro clear_start_and_stop, the routines serve and count_tick, and:
;   SLAVE_ADDRESS                              the programmable address
;   BUS_STATUS, START_FLAG, STOP_FLAG          where START and STOP are flagged
;   ADDRESS_FLAGS, ADDRESS_FLAG                where a matching address is flagged
;   TIMER_FLAGS, TIMER_CLEAR, TIMER_FLAG       where the timer's interrupt is flagged and cleared
; If it defines HAS_URGENT_BYTES, its macro branch_if_urgent can put `serve` before an address.

        .export take_stop, _addresses_followed
        .import _edid_has_segments

SDA_HIGH = PT3_P30
SCL_HIGH = PT3_P31

; The timer is reloaded about 9 µs after it interrupts.
POLL_RELOAD_US = 31
POLLS_PER_TICK = TICK_MS * 1000 / (POLL_RELOAD_US + 9)

        .zeropage
polls_left:          .res 1     ; They are counted down to the next tick.

        .bss
old_status:          .res 1
; main() clears this with the watchdog. It stops at 127, so that a flood cannot starve main().
_addresses_followed: .res 1

; START cannot be cleared without STOP under every reading of the datasheets, so STOP is saved.
.macro  latch_stop
        lda BUS_STATUS
        ora old_status
        sta old_status
        clear_start_and_stop
.endmacro

        .code
; Switches the running timer to steps of 1 µs, if the EDID needs that.
start_polling:
        lda _edid_has_segments
        beq :+
        lda #POLLS_PER_TICK
        sta polls_left
        lda #0
        sta BTCON
:       rts

irq_handler:
        pha
        lda _edid_has_segments
        beq other_interrupt
        lda BUS_STATUS
        and #START_FLAG
        bne follow_address
poll_timer:
        lda TIMER_FLAGS
        and #TIMER_FLAG
        beq other_interrupt
        sta TIMER_CLEAR
        lda #256 - POLL_RELOAD_US
        sta BT
        dec polls_left
        bne :+
        lda #POLLS_PER_TICK
        sta polls_left
        jsr count_tick
:       pla
        rti

other_interrupt:
        pla
        handler serve

; This follows the address until a match, the next START or STOP, or 255 polls, which Y counts. The
; first poll must come within 65 µs of the START, so little is done before it. The loops that wait
; for SCL take 12 cycles, and at 100 kHz SCL is high for at least 16.
follow_address:
.ifdef HAS_URGENT_BYTES
        branch_if_urgent other_interrupt
.endif
        latch_stop
        tya
        pha
        ldy #0
        inc _addresses_followed
        bpl @await_first_clock
        dec _addresses_followed
        bne @finish
@sda_is_high:
        lda #DDC_CI_ADDRESS
        sta SLAVE_ADDRESS
@await_low_sda:
        dey
        beq @finish
        lda ADDRESS_FLAGS
        and #ADDRESS_FLAG
        bne @finish
        lda BUS_STATUS
        and #START_FLAG | STOP_FLAG
        bne @finish
@await_first_clock:
        lda PT3
        and #SCL_HIGH | SDA_HIGH
        bne :+
        dey
        bne @await_first_clock
        beq @finish
:       cmp #SCL_HIGH
        bne @await_low_sda
@await_its_end:
        dey
        beq @finish
        lda PT3
        and #SCL_HIGH | SDA_HIGH
        cmp #SCL_HIGH
        beq @await_its_end
        lsr
        bcs @await_low_sda
@await_second_clock:
        dey
        beq @finish
        lda PT3
        and #SCL_HIGH | SDA_HIGH
        beq @await_second_clock
        lsr
        bcs @await_low_sda
        lda #SEGMENT_ADDRESS
        sta SLAVE_ADDRESS
@await_match:
        lda PT3
        lsr
        bcs @sda_is_high
        lda ADDRESS_FLAGS
        and #ADDRESS_FLAG
        bne @finish
        dey
        bne @await_match
@finish:
        lda #DDC_CI_ADDRESS
        sta SLAVE_ADDRESS
        pla
        tay
        jmp poll_timer

; Clears Z if a STOP has come since the last call.
take_stop:
        latch_stop
        ldx #0
        lda old_status
        stx old_status
        and #STOP_FLAG
        rts
