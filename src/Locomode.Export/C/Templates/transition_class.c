static void lm_transition_class(const float *input, float *output, int size) {
    lm_copy(input, output, size);
    output[size - 1] = lm_highest(input, size) == size - 1 ? 0.0f : -1.0f;
}
