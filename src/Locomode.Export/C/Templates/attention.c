static void lm_attention(const float *input, float *output, int size, long steps, LM_TABLE float *weights,
                         LM_TABLE float *bias) {
    for (; steps > 0; steps--, input += size, output += size) {
        lm_affine(input, output, weights, bias, size, size);
        lm_softmax(output, output, size);
        for (int index = 0; index < size; index++) {
            output[index] *= input[index];
        }
    }
}
