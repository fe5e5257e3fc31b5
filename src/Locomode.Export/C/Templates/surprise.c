/* The ring holds, for each tick of the horizon, the values that are expected and one over their expected errors. */
static void lm_surprise(const float *input, float *output, const float *predicted, float *ring, unsigned long call,
                        int size, unsigned long horizon, float largest_ratio, float least_log_error,
                        float most_log_error) {
    float *expected = ring + 2 * size * (long)(call % horizon);
    float sum = 0;
    for (int index = 0; index < size; index++) {
        float log_error = lm_min(lm_max(predicted[size + index], least_log_error), most_log_error);
        sum += lm_min(fabsf(input[index] - expected[index]) * expected[size + index], largest_ratio);
        expected[index] = input[index] + predicted[index];
        expected[size + index] = expf(-log_error);
    }
    output[0] = sum / (float)size;
}
