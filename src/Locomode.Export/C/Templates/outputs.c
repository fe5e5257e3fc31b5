/* Takes new values of the last stage. Returns 0 if one has overflowed. */
static int lm_update_outputs(lm_state *state) {
    for (int index = LM_STATES; index < LM_VALUES; index++) {
        if (!lm_is_finite(&state->scores[index]) || fabsf(state->scores[index]) >= LM_OVERFLOWED) {
            return 0;
        }
    }
    for (int column = 0; column <= LM_OUTPUTS; column++) {
        if (!lm_update_belief(state, column)) {
            return 0;
        }
    }
#if LM_LEARNS_CYCLE
    const float *cycle = state->scores + LM_CYCLE_VALUE;
    float log_rate = lm_min(lm_max(cycle[2], -LM_FURTHEST_LOG_RATE), LM_FURTHEST_LOG_RATE);
    lm_take_estimate(&state->follower, atan2f(cycle[1], cycle[0]) / 6.2831855f, LM_USUAL_RATE_HZ * expf(log_rate));
#endif
#if LM_TARGETS
    for (int target = 0; target < LM_TARGETS; target++) {
        const float *values = state->scores + lm_target_values[target];
        int channel = lm_target_channels[target];
        float start = channel < 0 ? lm_target_means[target] : lm_target_factors[target] * state->tick[channel];
        state->last.targets[target] = start + lm_target_units[target] * values[0];
        state->log_errors[target] = values[LM_HAS_BANDS];
    }
#endif
    return 1;
}

#if LM_HAS_CYCLE
/* Moves the cycle on from the decided phase or the last stage's values. Returns whether no stride is under way. */
static int lm_update_stride(lm_state *state) {
    int still = 0;
    float rate_hz = 0;
#if LM_PHASES
    int part = state->columns[LM_PHASE_COLUMN].label;
    state->last.cycle = lm_cycle(state, part);
    float stride_s = lm_expected_s(state, 0, LM_PHASES);
    rate_hz = 1 / stride_s;
#endif
#if LM_FOLLOWS_CYCLE
    if (!LM_LEARNS_CYCLE) {
        lm_take_estimate(&state->follower, state->last.cycle, rate_hz);
    }
#if LM_WATCHES_STRIDES
    still = state->strides.stopped;
#endif
    lm_follow_cycle(&state->follower, lm_min(state->step_s, LM_LONGEST_STEP_S), still);
    state->last.cycle = state->follower.cycle;
    rate_hz = state->follower.rate_hz;
#endif
#if LM_WATCHES_STRIDES
#if !LM_PHASES
    int part = (int)(4 * state->follower.estimate) % 4;
    float stride_s = lm_min(1 / rate_hz, 3 / LM_USUAL_RATE_HZ);
#endif
    lm_follow_strides(&state->strides, part, stride_s);
    still = lm_is_still(&state->strides);
#endif
    state->stride_rate_hz = still ? 0 : rate_hz;
    return still;
}
#endif

/* Decides on the phases, then on the modes. Returns whether no stride is under way. */
static int lm_choose_outputs(lm_state *state) {
    int still = 0, mode_may_change = 1;
    for (int column = 0; column <= LM_OUTPUTS; column++) {
        if (lm_is_phases[column]) {
            lm_choose(state, column, 1);
        }
    }
#if LM_HAS_CYCLE
    still = lm_update_stride(state);
#endif
#if LM_LIMITS_MODE_CHANGES
    mode_may_change = still || state->warm_for > 0 || lm_mode_changes_in[state->columns[LM_PHASE_COLUMN].label];
#endif
    for (int column = 0; column <= LM_OUTPUTS; column++) {
        if (!lm_is_phases[column]) {
            lm_choose(state, column, mode_may_change);
        }
    }
    return still;
}

/* Puts the columns' labels into the decision, with no confidence where there are no grounds for any. */
static void lm_note_outputs(lm_state *state, int trusted, int still) {
    state->last.label = state->columns[0].label;
    state->has_grounds = trusted && (LM_KNOWS_REST || !still);
#if LM_OUTPUTS
    for (int output = 0; output < LM_OUTPUTS; output++) {
        const lm_column *column = &state->columns[output + 1];
        int has_grounds = trusted && !(still && lm_is_phases[output + 1]);
        state->last.output_labels[output] = column->label;
        state->last.output_confidences[output] = has_grounds ? column->confidence : 0;
    }
#endif
#if LM_HAS_STRIDE_RATE
    state->last.stride_rate_hz = state->stride_rate_hz;
#endif
}
