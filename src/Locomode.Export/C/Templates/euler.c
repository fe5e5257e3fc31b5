static void lm_euler(const float *input, float *output, int size, LM_TABLE float *order, int quaternions) {
    for (int plain = size - 4 * quaternions; plain > 0; plain--) {
        *output++ = input[(int)*order++];
    }
    for (; quaternions > 0; quaternions--, order += 4, output += 3) {
        float w = input[(int)order[0]], x = input[(int)order[1]], y = input[(int)order[2]], z = input[(int)order[3]];
        float squared_length = w * w + x * x + y * y + z * z + 1e-30f;
        output[0] = atan2f(2 * (w * x + y * z), w * w - x * x - y * y + z * z);
        output[1] = asinf(lm_max(-1, lm_min(1, 2 * (w * y - x * z) / squared_length)));
        output[2] = atan2f(2 * (w * z + x * y), w * w + x * x - y * y - z * z);
    }
}
