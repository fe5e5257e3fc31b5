static void lm_tree(const float *input, float *output, long labels, const float *features, const float *thresholds,
                    const float *children, const float *scores) {
    long node = 0;
    while (children[node] > 0) {
        node = (long)children[node] + (input[(long)features[node]] <= thresholds[node] ? 0 : 1);
    }
    lm_copy(scores + node * labels, output, labels);
}
