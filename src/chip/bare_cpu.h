/* The CPU alone, on 64K of cleared RAM, with its active-low pins IRQ and NMI. */
#ifndef CHIP_BARE_CPU_H
#define CHIP_BARE_CPU_H

#include "chip/family.h"

extern const chip_family bare_cpu_family;

#endif
