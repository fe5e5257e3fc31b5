/* Time is counted in whole units from the newest sample, so it never drifts: a sample is LM_SAMPLE_UNITS long, and a
 * tick LM_TICK_UNITS. A tick is the time-weighted mean of the samples since the tick before. */
static void lm_start_clock(lm_state *state, const float *sample) {
    lm_copy(sample, state->clock_now, LM_CHANNELS);
    lm_copy(sample, state->clock_sum, LM_CHANNELS);
    state->clock_weight = 1;
    state->due = 0;
    state->summed = 0;
}

static void lm_push_clock(lm_state *state, const float *sample) {
    lm_copy(state->clock_now, state->clock_before, LM_CHANNELS);
    lm_copy(sample, state->clock_now, LM_CHANNELS);
    state->due -= LM_SAMPLE_UNITS;
    state->summed = -LM_SAMPLE_UNITS;
}

/* Completes the next tick, if the samples so far reach it. */
static int lm_advance_clock(lm_state *state) {
    long until = state->due < 0 ? state->due : 0;
    if (until > state->summed) {
        float weight = (float)(until - state->summed) / (float)LM_TICK_UNITS;
        float back = (float)-until / (float)LM_SAMPLE_UNITS;
        for (int channel = 0; channel < LM_CHANNELS; channel++) {
            float now = state->clock_now[channel];
            float value = until == 0 ? now : now + back * (state->clock_before[channel] - now);
            state->clock_sum[channel] += weight * value;
        }
        state->clock_weight += weight;
        state->summed = until;
    }
    if (!(state->clock_weight > 0) || state->due > LM_EARLY_UNITS) {
        return 0;
    }
    for (int channel = 0; channel < LM_CHANNELS; channel++) {
        state->tick[channel] = state->clock_sum[channel] * (1 / state->clock_weight);
        state->clock_sum[channel] = 0;
    }
    state->clock_weight = 0;
    state->due += LM_TICK_UNITS;
    return 1;
}
