/* Four outputs' sums over 16-bit inputs and 8-bit weights. The number of inputs is a multiple of 4. For each four of
 * them, every output has four weights, in the order 0, 2, 1, 3, which is how SXTB16 unpacks them. No output's weights
 * add up to more than 65535 in size, so no sum can overflow. Define LM_PORTABLE to do without the DSP instructions; the
 * sums are the same. */
#if defined(__ARM_FEATURE_SIMD32) && defined(__thumb2__) && defined(__GNUC__) && !defined(__ARM_BIG_ENDIAN) &&         \
    !defined(LM_PORTABLE)

#define LM_ADD_FOUR(sum, word)                                                                                         \
    "sxtb16 %[pair], %[" word "]\n\t"                                                                                  \
    "sxtb16 %[" word "], %[" word "], ror #8\n\t"                                                                      \
    "smlad %[" sum "], %[pair], %[early], %[" sum "]\n\t"                                                              \
    "smlad %[" sum "], %[" word "], %[late], %[" sum "]\n\t"

static void lm_int8_sums(const int16_t *input, int inputs, LM_TABLE int8_t *weights, int32_t *sums) {
    int32_t sum0 = 0, sum1 = 0, sum2 = 0, sum3 = 0, early, late, first, second, pair;
    __asm__("1:\n\t"
            "ldrd %[early], %[late], [%[input]], #8\n\t"
            "ldrd %[first], %[second], [%[weights]], #8\n\t"
            LM_ADD_FOUR("sum0", "first")
            LM_ADD_FOUR("sum1", "second")
            "ldrd %[first], %[second], [%[weights]], #8\n\t"
            LM_ADD_FOUR("sum2", "first")
            LM_ADD_FOUR("sum3", "second")
            "subs %[inputs], #4\n\t"
            "bne 1b"
            : [sum0] "+r"(sum0), [sum1] "+r"(sum1), [sum2] "+r"(sum2), [sum3] "+r"(sum3), [input] "+r"(input),
              [inputs] "+r"(inputs), [weights] "+r"(weights), [early] "=&r"(early), [late] "=&r"(late),
              [first] "=&r"(first), [second] "=&r"(second), [pair] "=&r"(pair)
            :
            : "cc", "memory");
    sums[0] = sum0;
    sums[1] = sum1;
    sums[2] = sum2;
    sums[3] = sum3;
}

/* sum x multiplier / 65536, rounded down, plus the bias. */
static inline int32_t lm_int8_scale(int32_t sum, int32_t multiplier, int32_t bias) {
    int32_t result;
    __asm__("smlawb %0, %1, %2, %3" : "=r"(result) : "r"(sum), "r"(multiplier), "r"(bias));
    return result;
}

/* Counts are copied two at a time. Their rows start on whole words, as the loads above need. */
typedef int32_t __attribute__((may_alias)) lm_int8_piece;

#else

typedef int16_t lm_int8_piece;

#if (-1 >> 1) != -1
#error "The 8-bit form needs a compiler whose right shift keeps the sign."
#endif

/* sum x multiplier / 65536, rounded down, plus the bias. In halves, since small processors have no 64-bit product. */
static inline int32_t lm_int8_scale(int32_t sum, int32_t multiplier, int32_t bias) {
    return (sum >> 16) * multiplier + (((sum & 0xFFFF) * multiplier) >> 16) + bias;
}

#define LM_FOUR_PRODUCTS(first)                                                                                        \
    (value0 * weights[first] + value1 * weights[first + 2] + value2 * weights[first + 1] + value3 * weights[first + 3])

static void lm_int8_sums(const int16_t *input, int inputs, LM_TABLE int8_t *weights, int32_t *sums) {
    const int16_t *end = input + inputs;
    int32_t sum0 = 0, sum1 = 0, sum2 = 0, sum3 = 0;
    do {
        int32_t value0 = input[0], value1 = input[1], value2 = input[2], value3 = input[3];
        sum0 += LM_FOUR_PRODUCTS(0);
        sum1 += LM_FOUR_PRODUCTS(4);
        sum2 += LM_FOUR_PRODUCTS(8);
        sum3 += LM_FOUR_PRODUCTS(12);
        weights += 16;
        input += 4;
    } while (input != end);
    sums[0] = sum0;
    sums[1] = sum1;
    sums[2] = sum2;
    sums[3] = sum3;
}

#endif
