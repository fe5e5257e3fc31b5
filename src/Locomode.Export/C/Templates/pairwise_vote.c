static void lm_pairwise_vote(const float *input, float *output, float *margins, int labels, float vote_score) {
    lm_fill(output, 0, labels);
    lm_fill(margins, 0, labels);
    for (int first = 0; first < labels; first++) {
        for (int second = first + 1; second < labels; second++, input++) {
            output[*input > 0 ? first : second] += 1;
            margins[first] += *input;
            margins[second] -= *input;
        }
        output[first] = vote_score * (output[first] + margins[first] / (3 * (fabsf(margins[first]) + 1)));
    }
}
