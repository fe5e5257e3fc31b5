/* The state is the three taps side by side, then a ring of the last 2 x dilation inputs. */
static void lm_causal_convolution(const float *input, float *output, float *state, unsigned long call, long size,
                                  long dilation, const float *weights, const float *bias) {
    long slot = (long)(call & (unsigned long)(2 * dilation - 1));
    lm_copy(state + (3 + slot) * size, state, size);
    lm_copy(state + (3 + (slot ^ dilation)) * size, state + size, size);
    lm_copy(input, state + 2 * size, size);
    lm_copy(input, state + (3 + slot) * size, size);
    lm_affine(state, output, weights, bias, 3 * size, size);
    for (long index = 0; index < size; index++) {
        output[index] = input[index] + lm_max(0, output[index]);
    }
}
