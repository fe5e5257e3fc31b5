/* Preloaded, this gives a pseudo-terminal the two control lines that it lacks, and reports each change of them on
 * standard error. Both start on, as Linux leaves them when it opens a port. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdarg.h>
#include <stdio.h>
#include <sys/ioctl.h>

static int lines = TIOCM_DTR | TIOCM_RTS;

int ioctl(int file, unsigned long request, ...) {
    va_list arguments;
    va_start(arguments, request);
    int *bits = va_arg(arguments, int *);
    va_end(arguments);
    int before = lines;
    switch (request) {
    case TIOCMGET:
        *bits = lines;
        return 0;
    case TIOCMSET:
        lines = *bits;
        break;
    case TIOCMBIS:
        lines |= *bits;
        break;
    case TIOCMBIC:
        lines &= ~*bits;
        break;
    default:
        return ((int (*)(int, unsigned long, ...))dlsym(RTLD_NEXT, "ioctl"))(file, request, bits);
    }
    if (lines != before) {
        fprintf(stderr, "lines %d%d\n", !!(lines & TIOCM_DTR), !!(lines & TIOCM_RTS));
    }
    return 0;
}
