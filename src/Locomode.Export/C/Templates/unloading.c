/* The furthest that any channel is from its rest value, in its deviations. */
static float lm_load(const lm_state *state) {
    float load = 0;
    for (int channel = 0; channel < LM_CHANNELS; channel++) {
        if (lm_deviation[channel] > 0) {
            load = lm_max(load, fabsf(state->sample[channel] - lm_rest[channel]) / lm_deviation[channel]);
        }
    }
    return load;
}

/* Objects if the load vanished faster than a foot lifts, or has stayed away for longer than this wearer's swings. */
static int lm_check_unloading(lm_state *state, float step_s, float held_s) {
    float load = lm_load(state);
    int resting = load <= LM_REST_DEVIATIONS;
    int was_resting = state->load <= LM_REST_DEVIATIONS;
    float periods = lm_max(1, (state->all_held_s + step_s) / LM_UNLOADING_PERIOD_S);
    int fell = load <= LM_EMPTY_DEVIATIONS && (state->load - load) / periods > LM_STEEPEST_DEVIATIONS;
    int ends_swing = was_resting && !(held_s > 0) && state->all_held_s <= LM_RESTING_AFTER_S;
    float faded_s = state->longest_swing_s * lm_max(0, 1 - step_s / LM_SWING_MEMORY_S);
    state->vanished = resting && (state->vanished || fell);
    state->longest_swing_s = lm_max(faded_s < 1e-6f ? 0 : faded_s, ends_swing ? state->all_held_s : 0);
    if (!resting) {
        state->loaded_s += step_s;
    } else if (!was_resting) {
        state->stance_s = state->loaded_s > LM_SHORTEST_STANCE_S ? state->loaded_s : state->stance_s;
        state->loaded_s = 0;
    }
    state->load = load;
    state->all_held_s = held_s;
    if (state->vanished) {
        return LM_REASON_UNLOADED;
    }
    float after_stance_s = LM_SWING_PER_STANCE * (state->stance_s - LM_BRISK_STANCE_S);
    float expected_s = lm_max(LM_SWING_MARGIN * state->longest_swing_s, after_stance_s);
    return resting && held_s > lm_max(LM_STILL_AFTER_S, expected_s) ? LM_REASON_FROZEN : LM_REASON_NONE;
}
