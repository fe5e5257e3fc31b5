/* For a shared library, which $FILE.py and opensourceleg's CompiledController load. A board does not need this file.
 *
 *     cc -O2 -shared -fPIC $FILE.c lm_shared.c -lm -o lm_shared.so
 */
#include "$FILE.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    double channels[LM_CHANNELS];
} lm_inputs;

static lm_state lm_only_state;

unsigned long lm_state_size(void) { return sizeof(lm_state); }

void lm_osl_init(void) { lm_init(&lm_only_state); }

void lm_osl_step(const lm_inputs *inputs, lm_decision *outputs) {
    float sample[LM_CHANNELS];
    for (int channel = 0; channel < LM_CHANNELS; channel++) {
        sample[channel] = (float)inputs->channels[channel];
    }
    lm_step(&lm_only_state, sample, outputs);
}

int lm_osl_reason(void) { return lm_reason(&lm_only_state); }

void lm_osl_probabilities(float *probabilities) { lm_probabilities(&lm_only_state, probabilities); }

void lm_osl_bands(float *lows, float *highs) { lm_bands(&lm_only_state, lows, highs); }

void lm_osl_cleanup(void) {}

#ifdef __cplusplus
}
#endif
