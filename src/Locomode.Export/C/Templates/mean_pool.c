static void lm_mean_pool(const float *input, float *output, float *sum, unsigned long call, int size,
                         unsigned long hop) {
    float share = call == 0 ? 1 : 1.0f / (float)hop;
    if (call % hop != 0) {
        for (int index = 0; index < size; index++) {
            sum[index] += share * input[index];
        }
        return;
    }
    for (int index = 0; index < size; index++) {
        output[index] = sum[index] + share * input[index];
        sum[index] = 0;
    }
}
