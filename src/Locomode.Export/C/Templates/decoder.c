/* Each column of labels has its own stretch of the tables below, after those of the columns before it. */
static long lm_start_of(LM_TABLE int16_t *counts, int column, int squared) {
    long start = 0;
    for (int before = 0; before < column; before++) {
        start += (long)counts[before] * (squared ? counts[before] : 1);
    }
    return start;
}

/* One step of a column's forward filter. Returns 0, and changes nothing, if a score is not finite. */
static int lm_update_belief(lm_state *state, int column) {
    const int states = lm_state_counts[column];
    const long first = lm_start_of(lm_state_counts, column, 0);
    LM_TABLE float *steps = lm_steps + lm_start_of(lm_state_counts, column, 1);
    const float *scores = state->scores + first;
    float *belief = state->belief + first;
    float *probabilities = state->probabilities + lm_start_of(lm_label_counts, column, 0);
    int has_belief = state->columns[column].has_belief;
    float updated[LM_MOST_STATES];
    float highest = scores[lm_highest(scores, states)];
    float sum = 0;
    for (int to = 0; to < states; to++) {
        float predicted = has_belief ? 0 : lm_initial[first + to];
        if (!lm_is_finite(&scores[to])) {
            return 0;
        }
        for (long from = 0; has_belief && from < states; from++) {
            predicted += belief[from] * steps[from * states + to];
        }
        updated[to] = predicted * expf(lm_max(lm_score_weights[column] * (scores[to] - highest), LM_LOWEST_SCORE));
        sum += updated[to];
    }
    lm_fill(probabilities, 0, lm_label_counts[column]);
    for (int index = 0; index < states; index++) {
        float share = sum > 0 ? updated[index] / sum : 0;
        belief[index] = share > LM_SMALLEST_BELIEF ? share : 0;
        probabilities[lm_state_labels[first + index]] += belief[index];
    }
    state->columns[column].has_belief = LM_SMOOTHING && sum > 0;
    return 1;
}

/* The label whose expected cost is least, which with no costs is the most probable. */
static int lm_cheapest(const float *probabilities, int column) {
    const int labels = lm_label_counts[column];
#if LM_HAS_COSTS
    LM_TABLE float *costs = lm_costs + lm_start_of(lm_label_counts, column, 1);
    float gains[LM_MOST_STATES] = {0};
    for (long truth = 0; truth < labels; truth++) {
        float chance = powf(probabilities[truth] + LM_SMALLEST_BELIEF, lm_temperings[column]);
        for (int decision = 0; decision < labels; decision++) {
            gains[decision] -= chance * costs[truth * labels + decision];
        }
    }
    return lm_highest(gains, labels);
#else
    return lm_highest(probabilities, labels);
#endif
}

/* Moves to the cheapest label, or one allowed change towards it. */
static void lm_choose(lm_state *state, int column, int may_change) {
    const int labels = lm_label_counts[column];
    const float *probabilities = state->probabilities + lm_start_of(lm_label_counts, column, 0);
    LM_TABLE int16_t *next_labels = lm_next_labels + lm_start_of(lm_label_counts, column, 1);
    lm_column *own = &state->columns[column];
    int best = lm_cheapest(probabilities, column);
    int label = state->bound ? next_labels[(long)own->label * labels + (may_change ? best : own->label)] : best;
    float others = LM_SMALLEST_BELIEF;
    for (int other = 0; other < labels; other++) {
        others += other == label ? 0 : probabilities[other];
    }
    float log_odds = logf((probabilities[label] + LM_SMALLEST_BELIEF) / others);
    log_odds = lm_confidence_slopes[column] * log_odds + lm_confidence_offsets[column];
    own->label = label;
    own->confidence = 1 / (1 + expf(lm_min(80, -log_odds)));
}
