static void lm_alignment(const float *input, float *output, int size, int terms, LM_TABLE float *sources,
                         LM_TABLE float *weights) {
    for (int channel = 0; channel < size; channel++) {
        float sum = 0;
        for (int term = 0; term < terms; term++) {
            sum += *weights++ * input[(int)*sources++];
        }
        output[channel] = sum;
    }
}
