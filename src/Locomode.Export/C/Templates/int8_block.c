/* A residual convolution, in place. The ring of the last 2 x dilation inputs is cleared as it is first reached.
 * Values grow from block to block, so each may count in a unit that is coarser by a shift. */
static void lm_int8_block(int16_t *values, int16_t *taps, int16_t *ring, unsigned long call, int size, long dilation,
                          int shift, LM_TABLE int8_t *weights, LM_TABLE int16_t *scaling) {
    long slot = (long)(call & (unsigned long)(2 * dilation - 1));
    int16_t *oldest = ring + slot * size, *middle = ring + (slot ^ dilation) * size;
    int32_t half = (int32_t)1 << shift >> 1;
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
        values[index] = (int16_t)((now + half) >> shift);
    }
    lm_int8_add(taps, values, 3 * size, size, weights, scaling, 0);
}
