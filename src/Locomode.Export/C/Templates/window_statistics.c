static void lm_window_statistics(const float *input, float *output, long size, long length) {
    for (long channel = 0; channel < size; channel++, output += 4) {
        float sum = 0, squares = 0, lowest = 0, highest = 0;
        for (long step = 0; step < length; step++) {
            float distance = input[step * size + channel] - input[channel];
            sum += distance;
            squares += distance * distance;
            lowest = lm_min(lowest, distance);
            highest = lm_max(highest, distance);
        }
        output[0] = input[channel] + sum / (float)length;
        output[1] = highest - lowest;
        output[2] = lm_max(0, squares - sum * sum / (float)length) / lm_max(1, (float)(length - 1));
        output[3] = sqrtf(output[2]);
    }
}
