void lm_init(lm_state *state) {
    for (unsigned long index = 0; index < sizeof *state; index++) {
        ((unsigned char *)state)[index] = 0;
    }
    for (int channel = 0; channel < LM_CHANNELS; channel++) {
        state->missing_for[channel] = LM_LONG_AGO;
    }
    for (int column = 0; column <= LM_OUTPUTS; column++) {
        state->columns[column].label = lm_first_labels[column];
    }
    lm_copy_table(lm_mean, state->sample, LM_CHANNELS);
    state->distrusted_for = state->since_rejoining = LM_LONG_AGO;

    /* The stance before the first swing may have been of any length. */
    state->loaded_s = state->stance_s = LM_RESTING_AFTER_S;
#if LM_TARGETS
    lm_copy_table(lm_target_means, state->last.targets, LM_TARGETS);
#endif
#if LM_TRANSITIONS
    state->last.transition = -1;
#endif
}

static void lm_forget(lm_state *state) {
    lm_forget_stages(&state->stages);
    for (int column = 0; column <= LM_OUTPUTS; column++) {
        state->columns[column].has_belief = 0;
    }
    state->phase = -1;
#if LM_HAS_INTAKE
    lm_forget_intake(&state->intake);
#endif
#if LM_FOLLOWS_CYCLE
    state->follower.started = 0;
#endif
#if LM_WATCHES_STRIDES
    lm_reset_strides(&state->strides);
#endif
#if LM_DETECTORS
    lm_reset_watch(state);
#endif
}

/* A model with no modes has never seen rest, so its detectors wait through that and meet the next stride anew. */
static void lm_watch_over(lm_state *state) {
    int resting = 0;
#if LM_WATCHES_STRIDES
    lm_note_movement(&state->strides, state->tick);
    resting = !LM_KNOWS_REST && lm_is_still(&state->strides) && state->strides.quiet_s > 0;
#endif
#if LM_DETECTORS
    if (!resting) {
        lm_watch_tick(state);
    } else if (!state->was_resting) {
        lm_forget_watched_ticks(state);
    }
#endif
    state->was_resting = resting;
}

/* Scores that overflowed would stay in the stages' history, so the next trusted sample starts afresh. */
static int lm_decode(lm_state *state) {
    state->has_undecoded_scores = 0;
    if (!lm_update_outputs(state)) {
        state->distrusted_for = LM_LONG_AGO;
        return 0;
    }
    return 1;
}

/* A lone short break is cut out of the stages' time. Frequent ones would then run the model at the wrong pace. */
static int lm_bridges(const lm_state *state) {
    return state->distrusted_for < LM_GAP_SAMPLES && state->since_rejoining <= LM_RESTART_SAMPLES;
}

/* Takes the last good values through the clock and the stages, and if they are trusted through the filters too.
 * Returns 0 if the scores overflowed. */
static int lm_advance(lm_state *state, int is_trusted) {
    long break_samples = state->distrusted_for + 1;
    const float *sample = state->sample;
    int follows = break_samples == 1 || lm_bridges(state);
    if (is_trusted) {
        int rejoins = break_samples > 1 && break_samples <= LM_GAP_SAMPLES;
        state->since_rejoining += state->since_rejoining < LM_LONG_AGO ? break_samples : 0;
        state->since_rejoining *= !rejoins;
        state->distrusted_for = 0;
        state->step_s = (float)break_samples * LM_PERIOD_S;
    }
    if (break_samples > LM_GAP_SAMPLES) {
        state->warm_for = LM_WARMUP_SAMPLES;
    }
    if (break_samples > LM_RESTART_SAMPLES) {
        lm_forget(state);
    }
#if LM_HAS_INTAKE
    float prepared[LM_CHANNELS];
    lm_run_intake(&state->intake, sample, prepared);
    sample = prepared;
#endif
    if (follows) {
        lm_push_clock(state, sample);
    } else {
        lm_start_clock(state, sample);
    }
    while (lm_advance_clock(state)) {
        lm_watch_over(state);
        if (lm_run_stages(&state->stages, state->tick, state->scores)) {
            state->has_undecoded_scores = 1;
            if (is_trusted && !lm_decode(state)) {
                return 0;
            }
        }
    }
    return !is_trusted || !state->has_undecoded_scores || lm_decode(state);
}

/* Decides on a trusted sample, and returns the reason. */
static int lm_decide(lm_state *state) {
    int still = lm_choose_outputs(state), unfamiliar = LM_IS_OTHER_RATE;
#if LM_DETECTORS
    unfamiliar |= lm_is_unfamiliar(state);
#endif
#if LM_TRANSITIONS
    state->last.transition = (int)state->scores[LM_STATES];
#endif
    lm_note_outputs(state, !unfamiliar, still);
    if (state->warm_for > 0) {
        return LM_REASON_WARMUP;
    }
    if (still && LM_NEEDS_STRIDES && (!unfamiliar || state->was_resting)) {
        return LM_REASON_STILL;
    }
    if (unfamiliar) {
        return LM_REASON_UNFAMILIAR;
    }
    return state->columns[0].confidence < LM_UNSURE_BELOW ? LM_REASON_LOW_CONFIDENCE : LM_REASON_NONE;
}

void lm_step(lm_state *state, const float *sample, lm_decision *decision) {
    state->warm_for -= state->warm_for > 0;
    state->in_phase_for += state->in_phase_for < LM_LONG_AGO;
#if LM_MENDS
    float mended[LM_CHANNELS];
    lm_mend(sample, mended);
    sample = mended;
#endif
    int reason = lm_take_values(state, sample);
    reason = reason ? reason : lm_check_holds(state);
    if (!reason) {
        reason = lm_advance(state, 1) ? lm_decide(state) : LM_REASON_OUT_OF_RANGE;
    } else if (lm_bridges(state)) {
        lm_advance(state, 0);
    }
    if (reason >= LM_REASON_MALFORMED) {
        state->distrusted_for += state->distrusted_for < LM_LONG_AGO;
        lm_note_outputs(state, 0, 0);
        state->last.status = LM_FAULT;
    } else {
        state->last.status = reason == LM_REASON_NONE ? LM_OK : reason == LM_REASON_WARMUP ? LM_WARMUP : LM_UNSURE;
    }
    state->last.confidence = reason <= LM_REASON_LOW_CONFIDENCE ? state->columns[0].confidence : 0;
    state->reason = reason;
    state->bound = 1;
    *decision = state->last;
}

int lm_reason(const lm_state *state) { return state->reason; }
