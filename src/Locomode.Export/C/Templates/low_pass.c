static void lm_low_pass(const float *input, float *output, float *delays, unsigned long call, int size,
                        LM_TABLE float *coefficients) {
    const float b0 = coefficients[0], b1 = coefficients[1], b2 = coefficients[2];
    const float a1 = coefficients[3], a2 = coefficients[4];
    for (int index = 0; index < size; index++, delays += 2) {
        if (call == 0) {
            delays[0] = (1 - b0) * input[index];
            delays[1] = (b2 - a2) * input[index];
        }
        output[index] = b0 * input[index] + delays[0];
        delays[0] = b1 * input[index] - a1 * output[index] + delays[1];
        delays[1] = b2 * input[index] - a2 * output[index];
    }
}
