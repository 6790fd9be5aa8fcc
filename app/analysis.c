#include "analysis.h"

#include "command.h"

bool analysis_open(analysis **self, crtmcu *machine, const options *given)
{
    (void)machine;
    *self = NULL;
    return !option_value(given, OPTION_COVERAGE) ||
           COMPLAIN("--coverage and --profile: not in this build");
}

bool analysis_commit(analysis *self, crtmcu *machine)
{
    (void)machine;
    return !self;
}

void analysis_discard(analysis *self)
{
    (void)self;
}
