/* Compiled C, with calls and 16-bit arithmetic: sorts a dozen pseudo-random numbers. */

enum { COUNT = 12 };

static unsigned numbers[COUNT];

static unsigned state;

void prepare(void)
{
    state = 1;
}

static unsigned next_random(void)
{
    state = (state * 25173U + 13849U) & 0xFFFFU;
    return state;
}

static void insert(unsigned *sorted, unsigned char count, unsigned number)
{
    for (; count > 0 && sorted[count - 1] > number; --count)
        sorted[count] = sorted[count - 1];
    sorted[count] = number;
}

void work(void)
{
    unsigned char count;
    for (count = 0; count < COUNT; ++count)
        insert(numbers, count, next_random());
}
