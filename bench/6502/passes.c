/* Runs a workload, the same on a chip as in sim65. */

enum { PASSES = 20000 };

void prepare(void);
void work(void);

/* From the file for the family. */
void start_pwms(void);
void start_interrupts(void);
void clear_watchdog(void);

/* Where the run on a chip stops. */
void finished(void)
{
#ifdef BEEBJIT
    *(unsigned char *)0xFEE2 = 0xA5; /* With -test-map, this store ends beebjit. */
#endif
}

int main(void)
{
    static unsigned pass;
    start_pwms();
    prepare();
#ifdef INTERRUPTS
    start_interrupts();
#endif
    for (pass = 0; pass < PASSES; ++pass) {
        work();
        clear_watchdog();
    }
    finished();
    return 0;
}
