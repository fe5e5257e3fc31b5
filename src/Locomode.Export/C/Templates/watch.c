/* Takes the next tick as a recording's first, but keeps the evidence. Each detector starts a tick after the last, and
 * none on the first, so that they do not lengthen the longest step. */
static void lm_forget_watched_ticks(lm_state *state) {
    lm_forget_detectors(state);
    for (int detector = 0; detector < LM_DETECTORS; detector++) {
        state->watches[detector].ticks_to_skip = detector + 1;
        state->watches[detector].outputs_to_skip = lm_settling_outputs[detector];
    }
}

static void lm_reset_watch(lm_state *state) {
    lm_forget_watched_ticks(state);
    for (int detector = 0; detector < LM_DETECTORS; detector++) {
        state->watches[detector].evidence = LM_FIRST_EVIDENCE;
        state->watches[detector].unfamiliar = 0;
    }
}

static void lm_watch_tick(lm_state *state) {
    for (int detector = 0; detector < LM_DETECTORS; detector++) {
        lm_watch *watch = &state->watches[detector];
        float output;
        if (watch->ticks_to_skip > 0) {
            watch->ticks_to_skip--;
        } else if (!lm_run_detector(state, detector, &output)) {
            continue;
        } else if (watch->outputs_to_skip > 0) {
            watch->outputs_to_skip--;
        } else {
            float beyond = (output - lm_detector_limits[detector]) / lm_detector_spreads[detector];
            float most = lm_detector_most_spreads[detector];
            float evidence = lm_is_finite(&output) ? lm_min(lm_max(beyond, -1), most) : most;
            watch->evidence = lm_min(watch->evidence + lm_detector_shares[detector] * (evidence - watch->evidence), 1);
            watch->unfamiliar = watch->evidence > (watch->unfamiliar ? LM_CLEARED_BELOW : 0);
        }
    }
}

static int lm_is_unfamiliar(const lm_state *state) {
    int unfamiliar = 0;
    for (int detector = 0; detector < LM_DETECTORS; detector++) {
        unfamiliar |= state->watches[detector].unfamiliar;
    }
    return unfamiliar;
}
