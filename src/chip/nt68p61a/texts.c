/* What each register and bit does, for the docs, the kit and the debuggers. */
#include "chip/nt68p61a/nt68p61a.h"
#include "chip/nt68p61a/table.h"

static const char duty[] =
    "DKVL7..DKVL0: The open-drain output is released for this many 256ths of each period, at "
    "31.25 kHz. A step is 125 ns.\n";

const register_text nt68p61a_texts[REGISTER_COUNT] = {
    [PT0] =
        {"This is port 0, whose pins can be PWM and sync outputs instead.",
         "P07..P00: Writing 0 drives the pin low, and 1 leaves it to a weak pull-up, so that it "
         "can be an input. A read gives the pin.\n"},
    [PT1] =
        {"This is port 1, whose pins also serve the ADC and the divider. P16 is only an input, "
         "and can interrupt.",
         "P16: A read gives the pin.\n"
         "P15..P10: Writing 0 drives the pin low, and 1 leaves it to a weak pull-up, so that it "
         "can be an input. A read gives the pin.\n"},
    [PT2DIR] =
        {"This sets the direction of each pin of port 2.",
         "/P27OE../P20OE: 0 makes the pin a push-pull output, and 1 an input with a pull-up.\n"},
    [PT2] = {"This is port 2, the only one that can drive a pin high.",
             "P27..P20: Each bit is the level of an output, or the level found on an input.\n"},
    [PT3] =
        {"This is port 3, which has the DDC lines SDA (P30) and SCL (P31) while DDC is off.",
         "P31..P30: Writing 0 drives the pin low, and 1 releases it; there is no pull-up. A read "
         "gives the pin.\n"},
    [MDCON] =
        {"This selects the kind of sync, the interval in which Hsync is counted, and the DDC "
         "mode.",
         "/INSEN: 0 fills in Hsync pulses during the Vsync of composite sync.\n"
         "S/C: 1 takes Vsync from its own pin, and 0 separates it from composite sync on HSYNCI.\n"
         "/HSEL: 1 counts Hsync from one Vsync to the next, and 0 for 8.192 ms at a time.\n"
         "MD1/2: 1 selects DDC1, in which Vsync clocks the data out. The chip clears it when SCL "
         "goes low.\n"},
    [HVCON] = {"This shows the sync inputs, and sets the outputs' polarities.",
               "HCNTOV: The Hsync count has overflowed. CLRFLG clears this.\n"
               "VCNTOV: No Vsync came for 32.8 ms. CLRFLG clears this.\n"
               "HSYNCI: This is the level of the Hsync input at this moment.\n"
               "VSYNCI: This is the level of the Vsync input at this moment.\n"
               "HPOLI: 1 means that the incoming Hsync pulses are positive.\n"
               "VPOLI: 1 means that the incoming Vsync pulses are positive.\n"
               "HPOLO: 1 makes HSYNCO's pulses positive, whatever the input's are.\n"
               "VPOLO: 1 makes VSYNCO's pulses positive, whatever the input's are.\n"},
    [HCNTL] = {"This is the low byte of the last Hsync count; see HCNTH.",
               "HCL7..HCL0: These are bits 7 to 0 of the count.\n"},
    [HCNTH] =
        {"With HCNTL, this is the 12-bit count of Hsync pulses in the last interval. The line "
         "rate in kHz is the count divided by 8.192; with /HSEL = 1 the count is the lines of a "
         "frame.",
         "HCH3..HCH0: These are bits 11 to 8 of the count.\n"},
    [VCNTL] = {"This is the low byte of the last Vsync count; see VCNTH.",
               "VCL7..VCL0: These are bits 7 to 0 of the count.\n"},
    [VCNTH] =
        {"With VCNTL, this is the 12-bit length of the last frame, in steps of 8 us. The frame "
         "rate in Hz is 125000 divided by the count.",
         "VCH3..VCH0: These are bits 11 to 8 of the count.\n"},
    [SYNCON] =
        {"This controls the sync outputs, free run and the divider.",
         "/ENHALF: 0 makes P13 the input and P12 the output of the divider.\n"
         "/NOHALF: 1 halves the frequency, and 0 passes the pulses on.\n"
         "HALFPOL: 1 makes the divider's output positive.\n"
         "/FRUN: 0 puts the chip's own sync, at 61 Hz, on the outputs. Its place is the reading "
         "frun-bit.\n"
         "FRFREQ: The line rate of free run is 62.5 kHz for 1, and 41.7 kHz for 0.\n"
         "/ENH: 0 makes P07 the output HSYNCO.\n"
         "/ENV: 0 makes P06 the output VSYNCO.\n"},
    [ENDAC] = {"This gives port pins to the ADC and the PWMs.",
               "/ENAD1../ENAD0: 0 enables that ADC channel, on P11 or P10.\n"
               "/ENDK13../ENDK8: 0 puts that PWM on its pin, from DAC13 on P05 to DAC8 on P00.\n"},
    [AD0] =
        {"This starts a conversion, and has the last result of ADC channel 0.",
         "/CSTA: Writing 0 converts the enabled channels, which takes up to 375 us. Its place is "
         "the reading csta-bit.\n"
         "/CEND: 0 means that the conversion has ended.\n"
         "AD05..AD00: The code goes from $00 to $3F as the voltage rises, but not in equal "
         "steps.\n"},
    [AD1] = {"This is the last result of ADC channel 1.",
             "AD15..AD10: The code goes from $00 to $3F as the voltage rises, but not in equal "
             "steps.\n"},
    [IEX] = {"This enables the interrupts.",
             "IEINTS..IEINTV: 1 lets the flag in the same place of IRQX interrupt.\n"},
    [IRQX] = {"These flags show the causes of an interrupt, whether or not they are enabled.",
              "IRQINTS: A low on SCL has switched the interface from DDC1 to DDC2B.\n"
              "IRQINTD: A byte has been sent or received.\n"
              "IRQINTA: A master has sent one of the two addresses.\n"
              "IRQINTR: The base timer has wrapped to 0.\n"
              "IRQINTE: Pin P16 has risen.\n"
              "IRQINTV: A Vsync pulse has begun.\n"},
    [CLRFLG] = {"This clears flags. A handler must clear the one that called it.",
                "CLRHOV..CLRVOV: Writing 1 clears HCNTOV or VCNTOV, and restarts that counter.\n"
                "CLRINTS..CLRINTV: Writing 1 clears the flag in the same place of IRQX.\n"},
    [CLRWDT] =
        {"Writing $55 clears the watchdog, which otherwise resets the chip after about 0.5 s. It "
         "cannot be turned off.",
         ""},
    [IIADR] = {"This is the address that the DDC interface answers, besides $A0.",
               "AR7..AR1: This is the 7-bit address. Write $6E for DDC/CI, which is 0x37.\n"},
    [IIDAT] =
        {"This is the byte that the DDC interface received, or is to send. In DDC2B, SCL is held "
         "low after every byte until this is written.",
         "SR7..SR0: Bit 7 is first on the wire. In an address, bit 0 is 1 for a read.\n"},
    [IISTS] = {"This controls the DDC interface, and shows its state.",
               "START..STOP: That condition has been seen. How they are cleared is the reading "
               "start-stop-clear.\n"
               "/ENDDC: 0 enables the interface, and gives it P30 and P31.\n"
               "TRX: 1 makes the interface send the next byte, and 0 receive it.\n"
               "RXAK: This is the last acknowledge bit; 1 means that the master wants no more.\n"},
    [BT] = {"This loads the base timer, which counts up and interrupts as it wraps to 0.",
            "BT7..BT0: The first interrupt comes after 256 minus this many steps, and the later "
            "ones every 256 steps.\n"},
    [BTCON] = {"This starts the base timer, and sets its step.",
               "TBS: 0 makes a step 1 us, and 1 makes it 1 ms.\n"
               "/ENBT: 0 lets the timer run.\n"},
    [DACH0] = {"This sets the duty of the PWM DAC0.", duty},
    [DACH1] = {"This sets the duty of the PWM DAC1.", duty},
    [DACH2] = {"This sets the duty of the PWM DAC2.", duty},
    [DACH3] = {"This sets the duty of the PWM DAC3.", duty},
    [DACH4] = {"This sets the duty of the PWM DAC4.", duty},
    [DACH5] = {"This sets the duty of the PWM DAC5.", duty},
    [DACH6] = {"This sets the duty of the PWM DAC6.", duty},
    [DACH7] = {"This sets the duty of the PWM DAC7.", duty},
    [DACH8] = {"This sets the duty of the PWM DAC8.", duty},
    [DACH9] = {"This sets the duty of the PWM DAC9.", duty},
    [DACH10] = {"This sets the duty of the PWM DAC10.", duty},
    [DACH11] = {"This sets the duty of the PWM DAC11.", duty},
    [DACH12] = {"This sets the duty of the PWM DAC12.", duty},
    [DACH13] = {"This sets the duty of the PWM DAC13.", duty},
};
