/* What each register and bit does, for the docs, the kit and the debuggers. */
#include "chip/wt6016/table.h"
#include "chip/wt6016/wt6016.h"

static const char duty[] =
    "D7..D0: The output is high for this many 256ths of each period, at 62.5 kHz. $00 is "
    "forbidden.\n";

const register_text wt6016_texts[REGISTER_COUNT] = {
    [DUTY0] = {"This sets the duty of the PWM DA0, whose output is open-drain.", duty},
    [DUTY1] = {"This sets the duty of the PWM DA1, whose output is open-drain.", duty},
    [DUTY2] = {"This sets the duty of the PWM DA2, whose output is open-drain.", duty},
    [DUTY3] = {"This sets the duty of the PWM DA3, whose output is open-drain.", duty},
    [DUTY4] = {"This sets the duty of the PWM DA4, whose output is open-drain.", duty},
    [DUTY5] = {"This sets the duty of the PWM DA5, whose output is open-drain.", duty},
    [DUTY6] = {"This sets the duty of the PWM DA6, whose output is open-drain.", duty},
    [DUTY7] = {"This sets the duty of the PWM DA7, whose output is open-drain.", duty},
    [DUTY8] = {"This sets the duty of the PWM DA8, whose output is push-pull.", duty},
    [DUTY9] = {"This sets the duty of the PWM DA9, whose output is push-pull.", duty},
    [DUTY10] = {"This sets the duty of the PWM DA10, whose output is push-pull.", duty},
    [DUTY11] = {"This sets the duty of the PWM DA11, whose output is push-pull.", duty},
    [DUTY12] = {"This sets the duty of the PWM DA12, whose output is push-pull.", duty},
    [DUTY13] = {"This sets the duty of the PWM DA13, whose output is push-pull.", duty},
    [PORTD] = {"This turns the DDC lines into port D: SCL1 is PD0, and SDA1 is PD1.",
               "ENPD: 1 gives the two pins to the port, and 0 to the DDC interface.\n"
               "PD1OE..PD0OE: 1 makes the pin an output.\n"
               "PD1W..PD0W: This is the level that the pin has as an output.\n"
               "PD1R..PD0R: A read gives the level of the pin.\n"},
    [PAFUNC] = {"This gives pins of port A to the sync outputs and the PWMs.",
                "EHO: 1 makes PA7 the Hsync output HSO.\n"
                "EVO: 1 makes PA6 the Vsync output VSO.\n"
                "EDA13..EDA8: 1 puts that PWM on its pin, from DA13 on PA5 to DA8 on PA0.\n"},
    [PORTA] =
        {"This is port A, which has no direction register.",
         "PA7R..PA0R: A read gives the level of the pin.\n"
         "PA7W..PA0W: 0 drives the pin low, and 1 leaves it to a weak pull-up, so that it can be "
         "an input.\n"},
    [PBOE] = {"This sets the direction of each pin of port B.",
              "PB6OE..PB0OE: 1 makes the pin a push-pull output, and 0 an input with a pull-up.\n"},
    [PORTB] =
        {"This is port B, whose pins also serve the divider, the test pattern, the I2C interface "
         "and /IRQ.",
         "PB6R..PB0R: A read gives the level of the pin.\n"
         "PB6W..PB0W: This is the level that the pin has as an output.\n"},
    [PCOE] = {"This sets the direction of each pin of port C.",
              "PC7OE..PC0OE: 1 makes the pin a push-pull output, and 0 an input with a pull-up.\n"},
    [PORTC] = {"This is port C, whose PC0 and PC1 can be inputs of the ADC.",
               "PC7R..PC0R: A read gives the level of the pin.\n"
               "PC7W..PC0W: This is the level that the pin has as an output.\n"},
    [SYNC1] =
        {"A read gives the upper bits of the sync counter, and starts the other measurement. For "
         "the 10-bit count N, the line rate is N times 122.07 Hz, and the frame rate is 31250 Hz "
         "divided by N. A write controls free run.",
         "F9..F2: These are bits 9 to 2 of the count. Read SYNC2 first.\n"
         "ENPAT: 1 puts the test pattern on PB3 during free run.\n"
         "PAT1..PAT0: 0 gives a cross-hatch, 1 white, 2 an inverted cross-hatch and 3 black.\n"
         "SELF: 1 puts the chip's own sync on HSO and VSO.\n"
         "H64K..H48K: 0 gives 31.1 kHz and 60.8 Hz; 2 gives 64 kHz and 62.5 Hz; 1 and 3 give "
         "47.9 kHz and 74.9 Hz.\n"},
    [SYNC2] =
        {"A read describes the count and the sync inputs. A write controls the separator, the "
         "outputs and the divider.",
         "H/V: 1 means that the count is of Hsync, and 0 of Vsync.\n"
         "H_POL..V_POL: 1 means that the pulses of that input are positive.\n"
         "OVF2: The counter has overflowed twice: the frame rate is under 15.25 Hz, or there is "
         "no Vsync.\n"
         "OVF1: The counter has overflowed once, so add 1024 to the count.\n"
         "F1..F0: These are bits 1 and 0 of the count.\n"
         "ENHLF: 1 makes PB1 the input and PB0 the output of the divider.\n"
         "HALF: 1 halves the frequency, and 0 passes the pulses on.\n"
         "HLFPO: 1 makes the divider's output positive.\n"
         "H+V: 1 separates Vsync from composite sync on HSYNC.\n"
         "HOP..VOP: 1 makes the pulses of HSO or VSO positive, whatever the input's are.\n"},
    [DDCDATA] =
        {"This is the byte that the DDC interface received, or is to send. In DDC1, writing it "
         "ends the interrupt.",
         "D7..D0: Bit 7 is first on the wire.\n"},
    [DDCCON] =
        {"A read shows the state of the DDC interface. In DDC2B, SCL is held low after every "
         "byte until this is written, which also ends the interrupt.",
         "DDC2B: 1 means DDC2B, and 0 DDC1.\n"
         "ADDR: 1 means that the master sent the address in A6 to A0, and 0 that it sent 0x50.\n"
         "RW: 1 means that the master is reading.\n"
         "START: A START has been seen, and no data byte since.\n"
         "STOP: A STOP has been seen. Writing the register clears this.\n"
         "A6..A0: This is the 7-bit address that is answered besides 0x50. DDC/CI has 0x37.\n"
         "ENACK: 1 acknowledges a matching address, and the bytes after it.\n"},
    [INTCON] =
        {"A read shows the causes of the interrupts, and a write enables them. DDC has INT0, at "
         "$FFFA; the others share INT1, at $FFFE.",
         "EXT: The /IRQ pin is interrupting. Reading this register clears it.\n"
         "TIM: The timer is interrupting. Reading TIMER clears it.\n"
         "SYNC: The sync counter is interrupting. Reading SYNC1 clears it.\n"
         "DDC: The DDC interface is interrupting.\n"
         "IRQ: The /IRQ pin is low at this moment.\n"
         "TOUT: The timer has reached 0.\n"
         "FRDY: The sync counter has a result.\n"
         "I2C: The I2C interface has finished a byte. Writing I2CADDR clears it.\n"
         "IEN_X..IEN_D: 1 enables the interrupt of /IRQ, the timer, the sync counter or DDC.\n"
         "EDGE: 1 makes /IRQ interrupt on a falling edge, and 0 while it is low.\n"
         "RDDC: 1 holds the DDC interface in reset, from which it starts in DDC1.\n"
         "IEN_I2C: 1 enables the interrupt of the I2C interface.\n"},
    [TIMER] = {"Writing this starts the timer, which counts down to 0, sets TOUT and stops.",
               "TM7..TM0: This is the time in steps of 1.024 ms.\n"},
    [CLRWDT] =
        {"Any write clears the watchdog, which otherwise resets the chip after 524 ms. It cannot "
         "be turned off.",
         "CWDT: The value makes no difference.\n"},
    [I2CDATA] = {"This is the byte that the I2C interface received, or is to send.",
                 "ID7..ID0: Bit 7 is first on the wire.\n"},
    [I2CADDR] =
        {"This is the I2C interface's own address. Each write also moves the next byte, as a "
         "master or a slave.",
         "IA6..IA0: This is the 7-bit address.\n"
         "ENADR: 1 lets the interface answer that address.\n"},
    [I2CCON] =
        {"This controls the I2C interface on PB4 (SCL2) and PB5 (SDA2), and shows its state.",
         "MS: 1 means that the interface is the master.\n"
         "ACK: This is the last acknowledge bit that it received; 0 acknowledges.\n"
         "BB: The bus is busy.\n"
         "AL: The master has lost arbitration.\n"
         "RW: This is the R/W bit of the last address; 1 is a read.\n"
         "START: A START has been seen.\n"
         "MSS: Setting this sends a START, and clearing it sends a STOP.\n"
         "MACK: 1 makes the master acknowledge the bytes that it reads.\n"
         "CLK: The master's clock is 62.5 kHz for 0, and 996 Hz for 1.\n"
         "ENI2C: 1 enables the interface. 0 resets it, and gives the pins back to port B.\n"},
    [ADCON] =
        {"A read gives both results of the 4-bit ADC, which are renewed every 2.048 ms. A write "
         "enables its channels.",
         "AD13..AD10: This is the voltage on PC1. The model has 16 equal steps from 0 to VDD.\n"
         "AD03..AD00: This is the voltage on PC0, on the same scale.\n"
         "ENAD1..ENAD0: 1 makes PC1 or PC0 an input of the ADC.\n"},
};
