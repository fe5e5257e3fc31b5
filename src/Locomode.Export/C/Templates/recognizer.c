void lm_init(lm_state *state) {
    for (unsigned long index = 0; index < sizeof *state; index++) {
        ((unsigned char *)state)[index] = 0;
    }
    for (int channel = 0; channel < LM_CHANNELS; channel++) {
        state->missing_for[channel] = LM_LONG_AGO;
    }
    lm_copy_table(lm_mean, state->sample, LM_CHANNELS);
    state->distrusted_for = LM_LONG_AGO;
    state->last.label = LM_FIRST_LABEL;
#if LM_TRANSITIONS
    state->last.transition = -1;
#endif
}

static void lm_forget(lm_state *state) {
    lm_forget_stages(&state->stages);
    state->has_belief = 0;
    state->phase = -1;
    state->needs_restart = 0;
}

/* Takes a trusted sample through the clock, the stages and the filter. Returns 0 if the scores overflowed. */
static int lm_advance(lm_state *state) {
    long break_samples = state->needs_restart ? LM_LONG_AGO : state->distrusted_for + 1;
    state->distrusted_for = 0;
    if (break_samples == 1) {
        lm_push_clock(state);
    } else {
        lm_start_clock(state);
    }
    if (break_samples > LM_GAP_SAMPLES) {
        state->warm_for = LM_WARMUP_SAMPLES;
    }
    if (break_samples > LM_RESTART_SAMPLES) {
        lm_forget(state);
    }
    while (lm_advance_clock(state)) {
        if (lm_run_stages(&state->stages, state->tick, state->scores) && !lm_update_belief(state)) {
            state->needs_restart = 1;
            return 0;
        }
    }
    return 1;
}

void lm_step(lm_state *state, const float *sample, lm_decision *decision) {
    state->warm_for -= state->warm_for > 0;
    state->in_phase_for += state->in_phase_for < LM_LONG_AGO;
    if (lm_take_values(state, sample) && !lm_is_stuck(state) && lm_advance(state)) {
        lm_choose(state);
        state->last.status = state->last.confidence < LM_UNSURE_BELOW ? LM_UNSURE : LM_OK;
        state->last.status = state->warm_for > 0 ? LM_WARMUP : state->last.status;
#if LM_IS_PHASE_MODEL
        state->last.cycle = lm_cycle(state);
#endif
#if LM_TRANSITIONS
        state->last.transition = (int)state->scores[LM_STATES];
#endif
    } else {
        state->distrusted_for += state->distrusted_for < LM_LONG_AGO;
        state->last.confidence = 0;
        state->last.status = LM_FAULT;
    }
    state->bound = 1;
    *decision = state->last;
}
