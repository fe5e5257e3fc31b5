/* Adds a term to a sum. One missing term makes it missing, and infinities do not cancel. */
static void lm_add_term(float *sum, float weight, const float *value) {
    if (lm_is_finite(sum) && lm_is_finite(value)) {
        *sum += weight * *value;
    } else if (lm_size_bits(value) > lm_size_bits(sum)) {
        *sum = *value;
    }
}
