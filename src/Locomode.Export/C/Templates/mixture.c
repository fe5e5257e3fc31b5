/* The squared length of the whitened distance. A diagonal Gaussian's needs no working space, and half the steps. */
static float lm_whitened_squares(const float *input, float *state, long size, int full, LM_TABLE float *means,
                                 LM_TABLE float *whitening) {
    float *distance = state, *whitened = state + size;
    float squares = 0;
    if (!full) {
        for (long index = 0; index < size; index++) {
            float away = (input[index] - means[index]) * whitening[index];
            squares += away * away;
        }
        return squares;
    }
    for (long index = 0; index < size; index++) {
        distance[index] = input[index] - means[index];
    }
    lm_affine(distance, whitened, whitening, 0, size, size);
    for (long index = 0; index < size; index++) {
        squares += whitened[index] * whitened[index];
    }
    return squares;
}

static void lm_mixture(const float *input, float *output, float *state, long size, long states, int gaussians,
                       int full, LM_TABLE float *means, LM_TABLE float *whitening, LM_TABLE float *constants) {
    float *log_densities = state + 2 * size;
    for (long owner = 0; owner < states; owner++) {
        for (int gaussian = 0; gaussian < gaussians; gaussian++) {
            log_densities[gaussian] = *constants++ - lm_whitened_squares(input, state, size, full, means, whitening) / 2;
            means += size;
            whitening += full ? size * size : size;
        }
        output[owner] = gaussians == 1 ? log_densities[0] : lm_softmax(log_densities, log_densities, gaussians);
    }
}
