/* Runs the exported model "knee" on QEMU's mps2-an386 and counts the instructions of its worst step. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#include "knee.h"

/* With -icount shift=0 an instruction takes 1 ns, and the 25 MHz timer moves once in 40. */
#define INSTRUCTIONS_PER_COUNT 40
#define TIMER_MASK 0xFFFFFFu
#define REGISTER(address) (*(volatile uint32_t *)(address))
#define TIMER_CONTROL REGISTER(0xE000E010)
#define TIMER_RELOAD REGISTER(0xE000E014)
#define TIMER_VALUE REGISTER(0xE000E018)
#define COPROCESSOR_ACCESS REGISTER(0xE000ED88)

extern void _start(void);
extern char stack_top;

static uint32_t worst;

static void reset(void) {
    COPROCESSOR_ACCESS |= 0xFu << 20;
    __asm__ volatile("dsb; isb");
    _start();
}

__attribute__((section(".vectors"), used)) static const struct {
    void *stack;
    void (*reset)(void);
} vectors = {&stack_top, reset};

/* The linker sends the self-test's steps through here. Its samples have a start, a fault and a recovery. */
void __real_knee_step(knee_state *state, const float *sample, knee_decision *decision);

void __wrap_knee_step(knee_state *state, const float *sample, knee_decision *decision) {
    uint32_t before = TIMER_VALUE;
    __real_knee_step(state, sample, decision);
    uint32_t counts = (before - TIMER_VALUE) & TIMER_MASK;
    worst = counts > worst ? counts : worst;
}

int main(void) {
    TIMER_RELOAD = TIMER_MASK;
    TIMER_CONTROL = 5;
    int wrong = knee_selftest();
    printf("wrong_decisions %d\n", wrong);
    printf("state_bytes %u\n", (unsigned)sizeof(knee_state));
    printf("worst_step_instructions %lu\n", (unsigned long)worst * INSTRUCTIONS_PER_COUNT);
    exit(wrong != 0);
}
