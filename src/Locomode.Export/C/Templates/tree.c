static void lm_tree(const float *input, float *output, long labels, LM_TABLE float *features,
                    LM_TABLE float *thresholds, LM_TABLE float *children, LM_TABLE float *scores) {
    long node = 0;
    while (children[node] > 0) {
        node = (long)children[node] + (input[(long)features[node]] <= thresholds[node] ? 0 : 1);
    }
    lm_copy_table(scores + node * labels, output, labels);
}
