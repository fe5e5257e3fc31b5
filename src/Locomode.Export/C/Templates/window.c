static void lm_window(const float *input, float *output, float *ring, unsigned long call, long size, long length,
                      unsigned long hop) {
    long newest = (long)(call % (unsigned long)length);
    long split = (newest + 1) * size;
    for (long slot = newest; slot < (call == 0 ? length : newest + 1); slot++) {
        lm_copy(input, ring + slot * size, size);
    }
    if (call % hop == 0) {
        lm_copy(ring + split, output, length * size - split);
        lm_copy(ring, output + length * size - split, split);
    }
}
