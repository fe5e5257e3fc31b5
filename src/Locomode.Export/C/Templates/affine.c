/* In standard mode a compiler may not fuse a product and a sum by itself. */
#if defined(__FP_FAST_FMAF) && defined(__GNUC__)
#define LM_ADD_PRODUCT(sum, value, weight) ((sum) = __builtin_fmaf(value, weight, sum))
#else
#define LM_ADD_PRODUCT(sum, value, weight) ((sum) += (value) * (weight))
#endif

/* Written out, so that the sums stay in registers at any level of optimisation. */
#define LM_FOUR(ACTION, first) ACTION(first), ACTION(first + 1), ACTION(first + 2), ACTION(first + 3)
#define LM_SIXTEEN(ACTION) LM_FOUR(ACTION, 0), LM_FOUR(ACTION, 4), LM_FOUR(ACTION, 8), LM_FOUR(ACTION, 12)
#define LM_START_SUM(lane) sums[lane] = bias[lane]
#define LM_CLEAR_SUM(lane) sums[lane] = 0
#define LM_ADD_TO_SUM(lane) LM_ADD_PRODUCT(sums[lane], *value, weights[lane])
#define LM_ADD_ROW LM_SIXTEEN(LM_ADD_TO_SUM), weights += 16, value++
#define LM_END_SUM(lane) output[lane] = sums[lane]

/* output = input x weights + bias; the bias may be null. The weights lie in the order in which they are read: panels of
 * 16 outputs, then of 4, then of 1, each with a row for every input. An input is thus loaded once for a whole row. */
static void lm_affine(const float *input, float *output, LM_TABLE float *weights, LM_TABLE float *bias, long inputs,
                      long outputs) {
    const float *end = input + inputs;
    for (; outputs >= 16; outputs -= 16, output += 16) {
        const float *value = input;
        float sums[16];
        if (bias) {
            LM_SIXTEEN(LM_START_SUM);
            bias += 16;
        } else {
            LM_SIXTEEN(LM_CLEAR_SUM);
        }
        /* Four rows at a time, so that the loop's own instructions are few beside the products. */
        for (long fours = inputs / 4; fours > 0; fours--) {
            LM_ADD_ROW, LM_ADD_ROW, LM_ADD_ROW, LM_ADD_ROW;
        }
        while (value != end) {
            LM_ADD_ROW;
        }
        LM_SIXTEEN(LM_END_SUM);
    }
    for (; outputs >= 4; outputs -= 4, output += 4) {
        const float *value = input;
        float sums[4] = {0};
        if (bias) {
            LM_FOUR(LM_START_SUM, 0);
            bias += 4;
        }
        do {
            LM_FOUR(LM_ADD_TO_SUM, 0);
            weights += 4;
        } while (++value != end);
        LM_FOUR(LM_END_SUM, 0);
    }
    for (; outputs > 0; outputs--, output++) {
        float sum = bias ? *bias++ : 0;
        for (const float *value = input; value != end; value++) {
            LM_ADD_PRODUCT(sum, *value, *weights++);
        }
        *output = sum;
    }
}
