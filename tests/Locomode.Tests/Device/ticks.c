/* Runs the stages alone on the raw floats in ticks.bin, and prints the bits of each tick's scores. The memory starts as
 * rubbish, as it is after a restart. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "knee.c"

int main(void) {
    static knee_state state;
    float tick[KNEE_CHANNELS];
    FILE *ticks = fopen("ticks.bin", "rb");
    memset(&state, 0x5A, sizeof state);
    knee_forget_stages(&state.stages);
    while (fread(tick, sizeof tick, 1, ticks) == 1) {
        knee_run_stages(&state.stages, tick, state.scores);
        for (int label = 0; label < KNEE_LABELS; label++) {
            uint32_t bits;
            memcpy(&bits, &state.scores[label], sizeof bits);
            printf("%08lX", (unsigned long)bits);
        }
        puts("");
    }
    exit(0);
}
