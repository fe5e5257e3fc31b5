void lm_set_missing(float *value) {
    volatile lm_float_bits nan_bits;
    nan_bits.bits = 0x7FC00000UL;
    *value = nan_bits.value;
}

static float lm_min(float first, float second) { return first < second ? first : second; }

static float lm_max(float first, float second) { return first > second ? first : second; }

static void lm_copy(const float *source, float *target, long count) {
    for (long index = 0; index < count; index++) {
        target[index] = source[index];
    }
}

static void lm_copy_table(LM_TABLE float *table, float *target, long count) {
    for (long index = 0; index < count; index++) {
        target[index] = table[index];
    }
}

static void lm_fill(float *target, float value, long count) {
    for (long index = 0; index < count; index++) {
        target[index] = value;
    }
}

static int lm_highest(const float *values, int count) {
    int best = 0;
    for (int index = 1; index < count; index++) {
        best = values[index] > values[best] ? index : best;
    }
    return best;
}
