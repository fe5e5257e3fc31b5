/* Writes the probabilities, which may overwrite the scores, and returns log(sum(exp(scores))). */
static float lm_softmax(const float *scores, float *probabilities, int count) {
    float highest = scores[lm_highest(scores, count)];
    float sum = 0;
    for (int index = 0; index < count; index++) {
        probabilities[index] = expf(lm_max(-60, scores[index] - highest));
        sum += probabilities[index];
    }
    for (int index = 0; index < count; index++) {
        probabilities[index] /= sum;
    }
    return highest + logf(sum);
}
