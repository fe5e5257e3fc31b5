static void lm_mixture(const float *input, float *output, float *state, long size, long states, int gaussians,
                       int full, LM_TABLE float *means, LM_TABLE float *whitening, LM_TABLE float *constants) {
    float *distance = state, *whitened = state + size, *log_densities = state + 2 * size;
    for (long owner = 0; owner < states; owner++) {
        for (int gaussian = 0; gaussian < gaussians; gaussian++) {
            float squares = 0;
            for (long index = 0; index < size; index++) {
                distance[index] = input[index] - *means++;
                whitened[index] = distance[index] * whitening[index];
            }
            if (full) {
                lm_affine(distance, whitened, whitening, 0, size, size);
            }
            for (long index = 0; index < size; index++) {
                squares += whitened[index] * whitened[index];
            }
            log_densities[gaussian] = *constants++ - squares / 2;
            whitening += full ? size * size : size;
        }
        output[owner] = gaussians == 1 ? log_densities[0] : lm_softmax(log_densities, log_densities, gaussians);
    }
}
