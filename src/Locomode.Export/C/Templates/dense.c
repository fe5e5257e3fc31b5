static void lm_dense(const float *input, float *output, long inputs, long outputs, LM_TABLE float *weights,
                     LM_TABLE float *bias, int rectified) {
    lm_affine(input, output, weights, bias, inputs, outputs);
    for (long index = 0; rectified && index < outputs; index++) {
        output[index] = lm_max(0, output[index]);
    }
}
