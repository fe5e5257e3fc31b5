static void lm_standardize(const float *input, float *output, int size, LM_TABLE float *mean, LM_TABLE float *scale) {
    for (int index = 0; index < size; index++) {
        output[index] = (input[index] - mean[index]) * scale[index];
    }
}
