static void lm_nearest_number(const float *input, float *output, int labels, LM_TABLE float *numbers,
                              float sharpness) {
    for (int label = 0; label < labels; label++) {
        output[label] = -sharpness * (input[0] - numbers[label]) * (input[0] - numbers[label]);
    }
}
