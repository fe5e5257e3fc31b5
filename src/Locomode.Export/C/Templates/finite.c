/* Fast maths, such as -Ofast, lets a compiler assume that no value is NaN or infinite, and drop isnan(). So values are
 * told apart by their bits, read from memory, before any comparison. */
#define LM_INFINITE_BITS 0x7F800000UL

typedef union {
    float value;
    uint32_t bits;
} lm_float_bits;

/* Below LM_INFINITE_BITS for a finite value, and above it for NaN. */
static uint32_t lm_size_bits(const float *value) {
    volatile lm_float_bits copy;
    copy.value = *value;
    return copy.bits & 0x7FFFFFFFUL;
}

#define lm_is_finite(value) (lm_size_bits(value) < LM_INFINITE_BITS)
#define lm_is_nan(value) (lm_size_bits(value) > LM_INFINITE_BITS)
