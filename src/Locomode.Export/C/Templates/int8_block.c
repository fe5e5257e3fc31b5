/* Puts the taps side by side, and the input in the oldest's place. */
static void lm_int8_gather(const lm_int8_piece *input, lm_int8_piece *taps, lm_int8_piece *oldest,
                           const lm_int8_piece *middle, int pieces) {
    for (int index = 0; index < pieces; index++) {
        lm_int8_piece now = input[index];
        taps[index] = oldest[index];
        taps[pieces + index] = middle[index];
        taps[2 * pieces + index] = now;
        oldest[index] = now;
    }
}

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
    lm_int8_gather((lm_int8_piece *)values, (lm_int8_piece *)taps, (lm_int8_piece *)oldest, (lm_int8_piece *)middle,
                   size / (int)(sizeof(lm_int8_piece) / sizeof(int16_t)));
    for (int index = 0; shift > 0 && index < size; index++) {
        values[index] = (int16_t)((values[index] + half) >> shift);
    }
    lm_int8_add(taps, values, 3 * size, size, weights, scaling, 0);
}
