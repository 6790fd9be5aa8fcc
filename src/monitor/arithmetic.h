/* The few functions of <math.h> that the tube needs, as the library does without libm. */
#ifndef MONITOR_ARITHMETIC_H
#define MONITOR_ARITHMETIC_H

#define PI 3.14159265F

static inline float magnitude(float value)
{
    return value < 0 ? -value : value;
}

static inline float clamp(float value, float min, float max)
{
    value = value > min ? value : min;
    return value < max ? value : max;
}

/* This and the next are for values that fit an int. */
static inline float round_down(float value)
{
    float whole = (float)(int)value;
    return whole > value ? whole - 1 : whole;
}

static inline float round_nearest(float value)
{
    return round_down(value + 0.5F);
}

/* This is the Taylor series, which is good to 1e-7 after folding the angle into a quarter turn. */
static inline float sine(float angle)
{
    float half_turns = round_nearest(angle / PI);
    float x = angle - half_turns * PI;
    float sum = 1;
    for (int n = 11; n > 1; n -= 2)
        sum = 1 - sum * x * x / (float)(n * (n - 1));
    return (int)half_turns % 2 ? -x * sum : x * sum;
}

static inline float cosine(float angle)
{
    return sine(angle + PI / 2);
}

#endif
