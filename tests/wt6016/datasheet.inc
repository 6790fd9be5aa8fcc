; Addresses from the datasheet's REGISTER MAP, kept apart from the simulator's own table. The
; datasheet does not name the registers, so the names are the project's.

DUTY0   = $00
DUTY1   = $01
DUTY2   = $02
DUTY3   = $03
DUTY4   = $04
DUTY5   = $05
DUTY6   = $06
DUTY7   = $07
DUTY8   = $08
DUTY9   = $09
DUTY10  = $0A
DUTY11  = $0B
DUTY12  = $0C
DUTY13  = $0D
PORTD   = $0F
PAFUNC  = $10
PORTA   = $11
PBOE    = $12
PORTB   = $13
PCOE    = $14
PORTC   = $15
SYNC1   = $16
SYNC2   = $17
DDCDATA = $18
DDCCON  = $19
INTCON  = $1A
TIMER   = $1B
CLRWDT  = $1C
I2CDATA = $1D
I2CADDR = $1E
I2CCON  = $1F
ADCON   = $20
