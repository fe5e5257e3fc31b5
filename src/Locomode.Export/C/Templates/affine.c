/* output = input x weights + bias. Four outputs at a time, so that each input is loaded once for four products. */
static void lm_affine(const float *input, float *output, const float *weights, const float *bias, long inputs,
                      long outputs) {
    long first = 0;
    for (; first + 4 <= outputs; first += 4) {
        float sum0 = 0, sum1 = 0, sum2 = 0, sum3 = 0;
        for (long index = 0; index < inputs; index++) {
            const float *row = weights + index * outputs + first;
            sum0 += input[index] * row[0];
            sum1 += input[index] * row[1];
            sum2 += input[index] * row[2];
            sum3 += input[index] * row[3];
        }
        output[first] = sum0;
        output[first + 1] = sum1;
        output[first + 2] = sum2;
        output[first + 3] = sum3;
    }
    for (; first < outputs; first++) {
        float sum = 0;
        for (long index = 0; index < inputs; index++) {
            sum += input[index] * weights[index * outputs + first];
        }
        output[first] = sum;
    }
    for (long index = 0; bias && index < outputs; index++) {
        output[index] += bias[index];
    }
}
