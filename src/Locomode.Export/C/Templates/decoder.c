/* One step of the forward filter. Returns 0, and changes nothing, if a score is not finite. */
static int lm_update_belief(lm_state *state) {
    float updated[LM_STATES];
    float highest = state->scores[lm_highest(state->scores, LM_STATES)];
    float sum = 0;
    for (int to = 0; to < LM_STATES; to++) {
        float predicted = state->has_belief ? 0 : lm_initial[to];
        if (!isfinite(state->scores[to])) {
            return 0;
        }
        for (long from = 0; state->has_belief && from < LM_STATES; from++) {
            predicted += state->belief[from] * lm_steps[from * LM_STATES + to];
        }
        updated[to] = predicted * expf(lm_max(LM_SCORE_WEIGHT * (state->scores[to] - highest), LM_LOWEST_SCORE));
        sum += updated[to];
    }
    lm_fill(state->probabilities, 0, LM_LABELS);
    for (int index = 0; index < LM_STATES; index++) {
        float belief = updated[index] / sum;
        state->belief[index] = belief > LM_SMALLEST_BELIEF ? belief : 0;
        state->probabilities[lm_state_labels[index]] += state->belief[index];
    }
    state->has_belief = LM_SMOOTHING && sum > 0;
    return 1;
}

/* Moves to the most probable label, or one allowed change towards it. */
static void lm_choose(lm_state *state) {
    int best = lm_highest(state->probabilities, LM_LABELS);
    int label = state->bound ? lm_next_labels[(long)state->last.label * LM_LABELS + best] : best;
    float others = LM_SMALLEST_BELIEF;
    for (int other = 0; other < LM_LABELS; other++) {
        others += other == label ? 0 : state->probabilities[other];
    }
    float log_odds = logf((state->probabilities[label] + LM_SMALLEST_BELIEF) / others);
    state->last.label = label;
    state->last.confidence = 1 / (1 + expf(lm_min(80, -(LM_CONFIDENCE_SLOPE * log_odds + LM_CONFIDENCE_OFFSET))));
}
