/* The decided label has the confidence, and the others share the rest as the beliefs do. */
void lm_probabilities(const lm_state *state, float *probabilities) {
    float confidence = state->last.confidence, others = 0;
    for (int label = 0; label < LM_LABELS; label++) {
        others += label == state->last.label ? 0 : state->probabilities[label] + LM_SMALLEST_BELIEF;
    }
    for (int label = 0; label < LM_LABELS; label++) {
        if (!(confidence > 0)) {
            probabilities[label] = 1.0f / LM_LABELS;
        } else if (label == state->last.label) {
            probabilities[label] = confidence;
        } else {
            probabilities[label] = (1 - confidence) * ((state->probabilities[label] + LM_SMALLEST_BELIEF) / others);
        }
    }
}

void lm_bands(const lm_state *state, float *lows, float *highs) {
#if LM_TARGETS
    for (int target = 0; target < LM_TARGETS; target++) {
        float log_error = lm_min(lm_max(state->log_errors[target], LM_LEAST_LOG_ERROR), LM_MOST_LOG_ERROR);
        float half = lm_band_halves[target] * expf(log_error);
        lows[target] = state->last.targets[target] - half;
        highs[target] = state->last.targets[target] + half;
        if (!state->has_grounds || !LM_HAS_BANDS) {
            lows[target] = lm_min(lows[target], lm_target_means[target] - lm_wide_halves[target]);
            highs[target] = lm_max(highs[target], lm_target_means[target] + lm_wide_halves[target]);
        }
    }
#else
    (void)state;
    (void)lows;
    (void)highs;
#endif
}
