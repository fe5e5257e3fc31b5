/* A network with 8-bit weights, whose values are 16-bit counts of a unit. They stop at this limit and never wrap. */
#define LM_INT8_LIMIT 32767

static void lm_int8_enter(const float *input, int16_t *output, int size, float counts_per_one) {
    for (int index = 0; index < size; index++) {
        float counts = lm_min(lm_max(input[index] * counts_per_one, -LM_INT8_LIMIT), LM_INT8_LIMIT);
        output[index] = (int16_t)((int32_t)(counts + 32768.5f) - 32768);
    }
}

/* The last layer goes straight from its sums to floats, so each output keeps its own precision. */
static void lm_int8_leave(const int16_t *input, float *output, int inputs, int outputs, LM_TABLE int8_t *weights,
                          LM_TABLE float *scales, LM_TABLE float *bias, int rectified) {
    for (int first = 0; first < outputs; first += 4, weights += 4 * inputs) {
        int32_t sums[4];
        lm_int8_sums(input, inputs, weights, sums);
        for (int index = first; index < first + 4 && index < outputs; index++) {
            float value = (float)sums[index - first] * scales[index] + bias[index];
            output[index] = rectified ? lm_max(0, value) : value;
        }
    }
}
