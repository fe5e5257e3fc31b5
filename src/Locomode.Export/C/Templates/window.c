/* The output is itself the history, oldest first. A ring beside it would double the RAM of most small models. */
static void lm_window(const float *input, float *output, unsigned long call, long size, long length) {
    lm_copy(output + size, output, (length - 1) * size);
    for (long step = call == 0 ? 0 : length - 1; step < length; step++) {
        lm_copy(input, output + step * size, size);
    }
}
