#include "screenshot.h"

#include "command.h"

bool screenshot_open(screenshot **self, crtmcu *machine, const options *given)
{
    (void)machine;
    *self = NULL;
    return !option_value(given, OPTION_SCREENSHOT) || COMPLAIN("--screenshot: not in this build");
}

bool screenshot_commit(screenshot *self, crtmcu *machine)
{
    (void)machine;
    return !self;
}

void screenshot_discard(screenshot *self)
{
    (void)self;
}
