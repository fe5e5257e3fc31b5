/* Adds the layer's results, each no lower than the floor, to the output. The scaling is a multiplier and a bias for
 * each. */
static void lm_int8_add(const int16_t *input, int16_t *output, int inputs, int outputs, LM_TABLE int8_t *weights,
                        LM_TABLE int16_t *scaling, int32_t floor_value) {
    for (; outputs > 0; outputs -= 4, weights += 4 * inputs) {
        int32_t sums[4];
        lm_int8_sums(input, inputs, weights, sums);
        for (const int32_t *sum = sums; sum != sums + 4; sum++, scaling += 2, output++) {
            int32_t result = lm_int8_scale(*sum, scaling[0], scaling[1]);
            result = *output + (result > floor_value ? result : floor_value);
            *output = (int16_t)(result < LM_INT8_LIMIT ? result : LM_INT8_LIMIT);
        }
    }
}

static void lm_int8_clear(int16_t *values, int count) {
    for (int index = 0; index < count; index++) {
        values[index] = 0;
    }
}

static void lm_int8_dense(const int16_t *input, int16_t *output, int inputs, int outputs, LM_TABLE int8_t *weights,
                          LM_TABLE int16_t *scaling, int rectified) {
    lm_int8_clear(output, outputs);
    lm_int8_add(input, output, inputs, outputs, weights, scaling, rectified ? 0 : -LM_INT8_LIMIT);
}
