static void lm_standardize(const float *input, float *output, int size, const float *mean, const float *scale) {
    for (int index = 0; index < size; index++) {
        output[index] = (input[index] - mean[index]) * scale[index];
    }
}
