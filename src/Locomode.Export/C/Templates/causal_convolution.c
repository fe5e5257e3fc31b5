/* The state is the three taps side by side, then a ring of the last 2 x dilation inputs. The ring is cleared as it is
 * first reached, since clearing it whole would make the step after a restart by far the longest. */
static void lm_causal_convolution(const float *input, float *output, float *state, unsigned long call, long size,
                                  long dilation, LM_TABLE float *weights, LM_TABLE float *bias) {
    long slot = (long)(call & (unsigned long)(2 * dilation - 1));
    float *oldest = state + (3 + slot) * size, *middle = state + (3 + (slot ^ dilation)) * size;
    if (call < (unsigned long)dilation) {
        lm_fill(oldest, 0, size);
        lm_fill(middle, 0, size);
    }
    for (long index = 0; index < size; index++) {
        float now = input[index];
        state[index] = oldest[index];
        state[size + index] = middle[index];
        state[2 * size + index] = now;
        oldest[index] = now;
    }
    lm_affine(state, output, weights, bias, 3 * size, size);
    for (long index = 0; index < size; index++) {
        /* Exactly the positive part, with no comparison, which on a Cortex-M4 goes through the status register. */
        output[index] = input[index] + 0.5f * (output[index] + fabsf(output[index]));
    }
}
