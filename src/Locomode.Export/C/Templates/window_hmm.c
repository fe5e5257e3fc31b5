/* The state is two beliefs, then a ring that holds for each tick and label the states' shares and their log sum. */
static void lm_window_hmm(const float *input, float *output, float *state, unsigned long call, long labels,
                          int states, unsigned long length, unsigned long hop, LM_TABLE float *initial,
                          LM_TABLE float *steps) {
    float *belief = state, *predicted = state + states, *ring = state + 2 * states;
    for (long label = 0; label < labels; label++) {
        float *entry = ring + ((long)(call % length) * labels + label) * (states + 1);
        entry[states] = lm_softmax(input + label * states, entry, states);
        if (call % hop != 0) {
            continue;
        }
        lm_copy_table(initial + label * states, predicted, states);
        output[label] = 0;
        for (unsigned long left = call < length ? call + 1 : length; left > 0; left--) {
            float total = 0;
            entry = ring + ((long)((call + 1 - left) % length) * labels + label) * (states + 1);
            for (int index = 0; index < states; index++) {
                belief[index] = predicted[index] * entry[index];
                total += belief[index];
            }
            for (int index = 0; index < states; index++) {
                belief[index] /= total;
            }
            output[label] += entry[states] + logf(total);
            lm_affine(belief, predicted, steps + label * states * states, 0, states, states);
        }
    }
}
