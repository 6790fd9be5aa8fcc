// What the server sends. ../views.c and ../views_of_firmware.c make it.

/**
 * @typedef {object} Machine It lasts for a generation.
 * @property {number} generation
 * @property {string} chip
 * @property {string} title
 * @property {{name: string, title: string}[]} chips
 * @property {string | null} firmware null for the reference firmware
 * @property {Pin[]} pins
 * @property {Part[]} parts
 * @property {[string, string]} connector its SCL and SDA
 * @property {number} mostUpload in bytes
 * @property {Files} files
 */

/**
 * @typedef {object} Files
 * @property {string} board
 * @property {{name: string, title: string}[]} boards
 * @property {Record<string, string>} saved what can be saved, with any name that it came under
 * @property {boolean} isSnapshot
 * @property {boolean} hasPicture whether exploring found one
 * @property {?string} report Markdown, if the firmware has been explored
 */

/** @typedef {{name: string, others: string, number: number}} Pin */

/**
 * @typedef {object} Part
 * @property {string} name
 * @property {string} kind
 * @property {Record<string, string>} pins main names, by setting
 * @property {{name: string, ohms: string}[]} keys
 * @property {string} address on its I2C bus, as the board spells it, or ""
 * @property {number} size of its memory
 */

/**
 * @typedef {object} State Of the last four, it has only that of the panel on show.
 * @property {number} generation
 * @property {number} seconds
 * @property {boolean} paused
 * @property {boolean} failed
 * @property {string} halt
 * @property {string} video
 * @property {string} client
 * @property {number} findingCount
 * @property {Tube} tube
 * @property {Record<string, boolean>} lines
 * @property {{version: number, probes: string[]}} analyser
 * @property {PinState[]} [pins] in the order of the machine's
 * @property {Register[]} [registers]
 * @property {Code} [code]
 * @property {Finding[]} [findings]
 * @property {{waiting: {message: string, pc: number} | null, buses: Bus[]}} [activity]
 */

/**
 * @typedef {object} Bus
 * @property {string} scl
 * @property {string} sda
 * @property {BusDevice[]} devices
 */

/**
 * @typedef {object} BusDevice
 * @property {number} address
 * @property {boolean} answered
 * @property {number} writes
 * @property {number} reads
 * @property {number} unanswered
 */

/**
 * @typedef {object} Tube
 * @property {number} version
 * @property {boolean} power
 * @property {boolean} scanning
 * @property {?string} osd the text of the on-screen display, if the board has one
 * @property {boolean} muted
 * @property {boolean} video
 * @property {boolean} pattern
 * @property {boolean} locked
 * @property {number} kilohertz
 * @property {number} hertz
 * @property {Record<string, number>} controls 0 to 255
 */

/**
 * @typedef {object} PinState
 * @property {boolean} level
 * @property {string} drive
 * @property {number} volts
 * @property {number} hertz
 * @property {boolean} steady
 * @property {number} duty
 */

/**
 * @typedef {object} Register
 * @property {string} name
 * @property {number} address
 * @property {string | null} readBits
 * @property {string | null} writeBits
 * @property {string} text what it does
 * @property {string} bitsText a line for each bit or field
 * @property {number} read
 * @property {number} written
 */

/**
 * @typedef {object} Code
 * @property {number} pc
 * @property {number} a
 * @property {number} x
 * @property {number} y
 * @property {number} s
 * @property {number} p
 * @property {number} cycles
 * @property {string | null} symbol
 * @property {string | null} pending what the CPU does next, if not the instruction at PC
 * @property {number} around the address that the lines were asked for
 * @property {Line[]} lines
 * @property {string | null} source PC's file and line
 * @property {number} changes how many the user has made to the machine
 * @property {Breakpoint[]} breakpoints
 */

/**
 * @typedef {object} Breakpoint
 * @property {number} number
 * @property {number} trigger a crtmcu_trigger
 * @property {string} where
 * @property {number} address
 * @property {string | null} source
 * @property {string | null} condition
 * @property {boolean} enabled
 * @property {number} hits
 */

/**
 * @typedef {object} Line
 * @property {number} address
 * @property {number[]} bytes
 * @property {string} text
 * @property {string | null} label
 * @property {string | null} source
 */

/**
 * @typedef {object} Finding
 * @property {string} id
 * @property {string} message
 * @property {string} rule
 * @property {string | null} pin
 * @property {number} pc
 * @property {string | null} symbol
 * @property {string | null} source
 * @property {number} count
 * @property {number} seconds
 */

export {};
