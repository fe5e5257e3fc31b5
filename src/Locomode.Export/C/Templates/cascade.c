typedef void (*lm_branch)(const float *input, float *output, float *working);

/* After the branches' working space, the state is the last steady probabilities, the trunk's output, and the head's
 * input and output. */
static void lm_cascade(const float *input, float *output, float *state, unsigned long call, lm_branch gate,
                       lm_branch steady, lm_branch trunk, lm_branch head, long working, int modes, long steps,
                       long units, int transitions, LM_TABLE float *ends, LM_TABLE float *rules) {
    long width = rules ? units + transitions : units;
    float *last_steady = state + working, *features = last_steady + modes;
    float *joined = features + steps * units, *chances = joined + steps * width;
    gate(input, output, state);
    int is_steady = call == 0 || output[0] >= output[1];
    steady(input, output, state);
    if (is_steady) {
        lm_softmax(output, last_steady, modes);
        output[modes] = -1;
        return;
    }
    trunk(input, features, state);
    for (long step = 0; step < steps; step++) {
        lm_copy(features + step * units, joined + step * width, units);
        lm_affine(last_steady, joined + step * width + units, rules, 0, modes, width - units);
    }
    head(joined, chances, state);
    lm_softmax(chances, chances, transitions);
    for (int mode = 0; mode < modes; mode++) {
        float chance = 1e-12f;
        for (long transition = 0; transition < transitions; transition++) {
            chance += chances[transition] * ends[transition * modes + mode];
        }
        output[mode] += logf(chance);
    }
    output[modes] = (float)lm_highest(chances, transitions);
}
