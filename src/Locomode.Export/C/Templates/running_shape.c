static void lm_running_shape(const float *input, float *output, float *means, unsigned long call, int size,
                             unsigned long time_constant, float least_size) {
    float *distances = means + size;
    float share = 1.0f / (float)(call < time_constant ? call + 1 : time_constant);
    for (int index = 0; index < size; index++) {
        float value = input[index];
        float mean = means[index] + share * (value - means[index]);
        float distance = distances[index] + share * (fabsf(value - mean) - distances[index]);
        means[index] = mean;
        distances[index] = distance;
        output[index] = value;
        output[size + index] = (value - mean) / (distance + least_size);
    }
}
