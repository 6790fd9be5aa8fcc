/* See i2c.h, which has all that is needed of both. */
#include <linux/i2c.h>
