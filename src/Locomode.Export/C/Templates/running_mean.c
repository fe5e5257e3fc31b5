static void lm_running_mean(const float *input, float *output, float *mean, unsigned long call, int size,
                            unsigned long time_constant) {
    float share = 1.0f / (float)(call < time_constant ? call + 1 : time_constant);
    for (int index = 0; index < size; index++) {
        mean[index] += share * (input[index] - mean[index]);
        output[index] = input[index];
        output[size + index] = input[index] - mean[index];
    }
}
