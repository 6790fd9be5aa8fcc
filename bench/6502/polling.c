/* Waits for ever, a millisecond at a time. */

/* From the file for the family. */
void start_pwms(void);
void await_millisecond(void);

void main(void)
{
    static unsigned milliseconds;
    start_pwms();
    for (;; ++milliseconds)
        await_millisecond();
}
