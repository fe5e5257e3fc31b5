/* One rule of locomode.yaml for one value, as the recordings had it in training. */
static void lm_mend_value(float *value, int rule, float first, float second) {
    if (!lm_is_finite(value)) {
        if (rule == LM_MEND_RANGE) {
            lm_set_missing(value);
        }
    } else if (rule == LM_MEND_FACTOR) {
        *value *= first;
    } else if (rule == LM_MEND_SIGNED_BITS) {
        float counts = (float)(1L << (int)first);
        *value -= *value >= counts / 2 ? counts : 0;
    } else if (rule == LM_MEND_WRAP) {
        float turns = floorf((*value - first) / (second - first));
        *value -= fabsf(turns) < LM_MOST_TURNS ? turns * (second - first) : 0;
    } else if (rule == LM_MEND_MISSING ? *value == first : *value < first || *value > second) {
        lm_set_missing(value);
    }
}
