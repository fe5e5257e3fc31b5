static void lm_running_shape(const float *input, float *output, float *mean, unsigned long call, int size,
                             unsigned long time_constant, float least_size) {
    float *distance = mean + size;
    float share = 1.0f / (float)(call < time_constant ? call + 1 : time_constant);
    for (int index = 0; index < size; index++) {
        mean[index] += share * (input[index] - mean[index]);
        float away = input[index] - mean[index];
        distance[index] += share * (fabsf(away) - distance[index]);
        output[index] = input[index];
        output[size + index] = away / (distance[index] + least_size);
    }
}
