static float lm_sigmoid(float value) { return 1 / (1 + expf(lm_min(20, -value))); }

/* The gates are in the order input, forget, candidate, output. */
static void lm_lstm(const float *input, float *output, float *state, long inputs, long units, long steps,
                    int last_only, LM_TABLE float *weights, LM_TABLE float *bias) {
    float *gates = state, *cell = state + 4 * units, *joined = state + 6 * units, *hidden = joined + inputs;
    lm_fill(cell, 0, units);
    lm_fill(hidden, 0, units);
    for (long step = 0; step < steps; step++) {
        lm_copy(input + step * inputs, joined, inputs);
        lm_affine(joined, gates, weights, bias, inputs + units, 4 * units);
        for (long unit = 0; unit < units; unit++) {
            float admitted = lm_sigmoid(gates[unit]) * tanhf(gates[2 * units + unit]);
            cell[unit] = lm_sigmoid(gates[units + unit]) * cell[unit] + admitted;
            hidden[unit] = lm_sigmoid(gates[3 * units + unit]) * tanhf(cell[unit]);
        }
        lm_copy(hidden, last_only ? output : output + step * units, units);
    }
}
