/* main()'s half of a writable EDID, which is in the store. edid_access.inc has the other half. */
#ifndef MONITOR_WRITABLE_EDID_H
#define MONITOR_WRITABLE_EDID_H

void writable_edid_init(void);

/*
 * Does what the DDC handler waits for, if anything. SCL is held meanwhile, so a long task calls it
 * between its steps. It overwrites the EEPROM's page buffer.
 */
void writable_edid_serve(void);

/* This is for the files that all builds share. */
#ifdef EXTENDED
#define SERVE_WRITABLE_EDID() writable_edid_serve()
#else
#define SERVE_WRITABLE_EDID()
#endif

#endif
