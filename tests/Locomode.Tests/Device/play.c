/* Runs the self-test, then prints the decision for each sample in a file of raw floats. */
#include <stdio.h>

#include "knee.h"

int main(int count, char **arguments) {
    static knee_state state;
    float sample[KNEE_CHANNELS], probabilities[KNEE_LABELS], lows[KNEE_TARGETS + 1], highs[KNEE_TARGETS + 1];
    FILE *samples = fopen(arguments[count - 1], "rb");
    if (knee_selftest() != 0) {
        fputs("the self-test failed\n", stderr);
        return 1;
    }
    knee_init(&state);
    while (fread(sample, sizeof sample, 1, samples) == 1) {
        knee_decision decision;
        int transition = -1;
        knee_step(&state, sample, &decision);
#if KNEE_TRANSITIONS
        transition = decision.transition;
#endif
        printf("%d %f %d %f %d %d", decision.label, (double)decision.confidence, decision.status, (double)decision.cycle,
               transition, knee_reason(&state));
#if KNEE_OUTPUTS
        for (int output = 0; output < KNEE_OUTPUTS; output++) {
            printf(" %d %f", decision.output_labels[output], (double)decision.output_confidences[output]);
        }
#endif
#if KNEE_TARGETS
        for (int target = 0; target < KNEE_TARGETS; target++) {
            printf(" %f", (double)decision.targets[target]);
        }
#endif
#if KNEE_HAS_STRIDE_RATE
        printf(" %f", (double)decision.stride_rate_hz);
#endif
        knee_probabilities(&state, probabilities);
        for (int label = 0; label < KNEE_LABELS; label++) {
            printf(" %f", (double)probabilities[label]);
        }
        knee_bands(&state, lows, highs);
        for (int target = 0; target < KNEE_TARGETS; target++) {
            printf(" %f %f", (double)lows[target], (double)highs[target]);
        }
        putchar('\n');
    }
    return fclose(samples);
}
