/* Counts the instructions of the exported model "knee" in QEMU: on its self-test, on the raw floats in samples.bin if
 * there is such a file, and for a plain float loop over as many multiply-adds. */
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

#define STACK_WORDS 1024
#define UNTOUCHED 0xA5C3E187u
#define PLAIN_INPUTS 96
#define PLAIN_OUTPUTS 32

static unsigned long worst, deepest, steps;
static unsigned long long total;

static unsigned long instructions_since(uint32_t before) {
    return ((before - TIMER_VALUE) & TIMER_MASK) * INSTRUCTIONS_PER_COUNT;
}

/* The linker sends every step through here. The stack below is marked, to see how much of it the step uses. */
void __real_knee_step(knee_state *state, const float *sample, knee_decision *decision);

void __wrap_knee_step(knee_state *state, const float *sample, knee_decision *decision) {
    volatile uint32_t *stack;
    __asm__ volatile("mov %0, sp" : "=r"(stack));
    for (int word = 1; word <= STACK_WORDS; word++) {
        stack[-word] = UNTOUCHED;
    }
    uint32_t before = TIMER_VALUE;
    __real_knee_step(state, sample, decision);
    unsigned long instructions = instructions_since(before);
    int used = STACK_WORDS;
    while (stack[-used] == UNTOUCHED) {
        used--;
    }
    deepest = 4ul * used > deepest ? 4ul * used : deepest;
    worst = instructions > worst ? instructions : worst;
    total += instructions;
    steps++;
}

/* A dense layer as one would first write it. Its sizes are hidden from the compiler, as a library's are. */
__attribute__((noipa)) static void plain_layer(const float *input, const float *weights, float *output, int inputs,
                                               int outputs) {
    for (int column = 0; column < outputs; column++) {
        float sum = 0;
        for (int row = 0; row < inputs; row++) {
            sum += input[row] * weights[column * inputs + row];
        }
        output[column] = sum;
    }
}

/* Software floats are quicker on zeros, so the values are not. */
static unsigned long plain_loop(void) {
    static float weights[PLAIN_INPUTS * PLAIN_OUTPUTS], input[PLAIN_INPUTS], output[PLAIN_OUTPUTS];
    for (int index = 0; index < PLAIN_INPUTS * PLAIN_OUTPUTS; index++) {
        weights[index] = (float)rand() / (float)RAND_MAX - 0.5f;
        input[index % PLAIN_INPUTS] = (float)rand() / (float)RAND_MAX - 0.5f;
    }
    uint32_t before = TIMER_VALUE;
    plain_layer(input, weights, output, PLAIN_INPUTS, PLAIN_OUTPUTS);
    return (unsigned long)(1ull * instructions_since(before) * KNEE_MULTIPLY_ADDS / (PLAIN_INPUTS * PLAIN_OUTPUTS));
}

static void play(FILE *samples) {
    static knee_state state;
    float sample[KNEE_CHANNELS];
    knee_decision decision;
    worst = total = steps = 0;
    knee_init(&state);
    while (fread(sample, sizeof sample, 1, samples) == 1) {
        knee_step(&state, sample, &decision);
    }
    printf("recording_steps %lu\n", steps);
    printf("recording_worst_instructions %lu\n", worst);
    printf("recording_mean_instructions %lu\n", steps ? (unsigned long)(total / steps) : 0);
}

int main(void) {
    TIMER_RELOAD = TIMER_MASK;
    TIMER_CONTROL = 5;
    int wrong = knee_selftest();
    printf("wrong_decisions %d\n", wrong);
    printf("state_bytes %u\n", (unsigned)sizeof(knee_state));
    printf("worst_step_instructions %lu\n", worst);
    FILE *samples = fopen("samples.bin", "rb");
    if (samples) {
        play(samples);
    }
    printf("stack_bytes %lu\n", deepest);
    printf("plain_loop_instructions %lu\n", plain_loop());
    exit(wrong != 0);
}
