/* A residual convolution, in place. The ring of the last 2 x dilation inputs is cleared as it is first reached. */
static void lm_int8_block(int16_t *values, int16_t *taps, int16_t *ring, unsigned long call, int size, long dilation,
                          LM_TABLE int8_t *weights, LM_TABLE int16_t *scaling) {
    long slot = (long)(call & (unsigned long)(2 * dilation - 1));
    int16_t *oldest = ring + slot * size, *middle = ring + (slot ^ dilation) * size;
    if (call < (unsigned long)dilation) {
        lm_int8_clear(oldest, size);
        lm_int8_clear(middle, size);
    }
    for (int index = 0; index < size; index++) {
        int16_t now = values[index];
        taps[index] = oldest[index];
        taps[size + index] = middle[index];
        taps[2 * size + index] = now;
        oldest[index] = now;
    }
    lm_int8_add(taps, values, 3 * size, size, weights, scaling, 0);
}
