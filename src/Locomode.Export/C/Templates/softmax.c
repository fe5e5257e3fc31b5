/* Writes the probabilities, which may overwrite the scores, and returns log(sum(exp(scores))). */
static float lm_softmax(const float *scores, float *probabilities, int count) {
    float highest = scores[lm_highest(scores, count)];
    float sum = 0;
    for (int index = 0; index < count; index++) {
        /* Most of a mixture's Gaussians are far from any one input, and are spared the call. */
        float below = scores[index] - highest;
        probabilities[index] = below < -60 ? 8.75651076e-27f /* exp(-60) */ : expf(below);
        sum += probabilities[index];
    }
    for (int index = 0; index < count; index++) {
        probabilities[index] /= sum;
    }
    return highest + logf(sum);
}
