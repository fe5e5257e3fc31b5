/* Checks that the model gives on this processor and compiler the decisions that Locomode gave. The samples are
 * simulated waves with a hole in them, not a recording. On a board, call lm_selftest(). On a computer:
 *
 *     cc -DLM_SELFTEST_MAIN lm_selftest.c $FILE.c -lm && ./a.out
 */
#include <math.h>

#include "$FILE.h"

#if defined(__AVR__) && LM_TABLE_BYTES <= LM_AVR_TABLE_BYTES && LM_TABLE_BYTES + $TEST_BYTES > LM_AVR_TABLE_BYTES
#error "The model $FILE fits this board, but not with its self-test. Leave this file out, or train a smaller model."
#endif
$TABLES
static int lm_differs(const float *value, float known, float tolerance) {
    return !lm_is_finite(value) || fabsf(*value - known) >= tolerance;
}

int lm_selftest_in(lm_state *state) {
    int wrong = 0;
    lm_init(state);
    for (long row = 0; row < (long)(sizeof lm_known_labels / sizeof lm_known_labels[0]); row++) {
        float sample[LM_CHANNELS];
        lm_decision decision;
        for (int channel = 0; channel < LM_CHANNELS; channel++) {
            sample[channel] = lm_known_samples[row * LM_CHANNELS + channel];
            if (row >= LM_FIRST_LOST_ROW && row < LM_FIRST_LOST_ROW + LM_LOST_ROWS) {
                lm_set_missing(&sample[channel]);
            }
        }
        lm_step(state, sample, &decision);

        /* A label of -1 marks a near tie, which rounding may tip either way. */
        wrong += lm_known_labels[row] >= 0 && (decision.label != lm_known_labels[row] ||
                                               lm_differs(&decision.confidence, lm_known_confidences[row], 0.01f));
#if LM_TARGETS
        for (int target = 0; target < LM_TARGETS; target++) {
            float known = lm_known_targets[row * LM_TARGETS + target];
            wrong += lm_differs(&decision.targets[target], known, lm_target_tolerances[target]);
        }
#endif
    }
    return wrong;
}

int lm_selftest(void) {
    static lm_state state;
    return lm_selftest_in(&state);
}

#ifdef LM_SELFTEST_MAIN
#include <stdio.h>

int main(void) {
    int wrong = lm_selftest();
    printf("%s: %d decisions differ\n", wrong ? "FAILED" : "passed", wrong);
    return wrong != 0;
}
#endif
