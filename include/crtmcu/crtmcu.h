#ifndef CRTMCU_H
#define CRTMCU_H

typedef struct crtmcu_error {
    char message[512];
} crtmcu_error;

#endif
