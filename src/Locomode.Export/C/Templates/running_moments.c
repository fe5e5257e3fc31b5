static void lm_running_moments(const float *input, float *output, float *mean, unsigned long call, int size,
                               unsigned long time_constant, float least_variance) {
    float *variance = mean + size;
    float share = 1.0f / (float)(call < time_constant ? call + 1 : time_constant);
    for (int index = 0; index < size; index++) {
        float away = input[index] - mean[index];
        mean[index] += share * away;
        variance[index] += share * ((1 - share) * away * away + least_variance - variance[index]);
        output[index] = mean[index];
        output[size + index] = 0.5f * logf(variance[index]);
    }
}
