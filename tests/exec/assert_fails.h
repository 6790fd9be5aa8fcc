/* Asserts that a system call fails with the given errno. */
#ifndef TESTS_EXEC_ASSERT_FAILS_H
#define TESTS_EXEC_ASSERT_FAILS_H

#include <errno.h>

#define assert_fails(call, expected)                                                               \
    do {                                                                                           \
        long result = (call);                                                                      \
        int failure = errno;                                                                       \
        assert_int_equal(result, -1);                                                              \
        assert_int_equal(failure, expected);                                                       \
    } while (0)

#endif
