static float lm_expected_s(const lm_state *state, int first, int end) {
    float seconds = 0;
    for (int phase = first; phase < end; phase++) {
        seconds += state->expected_s[phase];
    }
    return seconds;
}

static float lm_in_phase_s(const lm_state *state) {
    return state->head_start_s + (float)state->in_phase_for * LM_PERIOD_S;
}

static void lm_enter_phase(lm_state *state, int phase) {
    int follows = state->phase >= 0 && phase == (state->phase + 1) % LM_PHASES;
    if (follows && state->saw_phase_start) {
        float *expected_s = &state->expected_s[state->phase];
        float shortest_s = lm_phase_durations_s[state->phase] / (2 * LM_LARGEST_SURPRISE);
        float took_s = lm_min(lm_max(lm_in_phase_s(state), shortest_s), LM_LARGEST_SURPRISE * *expected_s);
        *expected_s += LM_ADAPTATION * (took_s - *expected_s);
        state->earlier_s = phase == 0 ? 0 : state->earlier_s + took_s;
    } else {
        state->earlier_s = lm_expected_s(state, 0, phase);
    }
    state->head_start_s = state->phase < 0 ? state->expected_s[phase] / 2 : 0;
    state->in_phase_for = 0;
    state->saw_phase_start = follows;
    state->phase = phase;
}

/* Time spent in this stride over that plus the time that the remaining phases have lately taken. */
static float lm_cycle(lm_state *state, int label) {
    int phase = lm_phase_of_label[label];
    if (state->phase < 0) {
        lm_copy_table(lm_phase_durations_s, state->expected_s, LM_PHASES);
    }
    if (phase != state->phase) {
        lm_enter_phase(state, phase);
    }
    float in_phase_s = lm_min(lm_in_phase_s(state), LM_LARGEST_SURPRISE * state->expected_s[phase]);
    float spent_s = state->earlier_s + in_phase_s;
    float to_come_s = lm_max(0, state->expected_s[phase] - in_phase_s) + lm_expected_s(state, phase + 1, LM_PHASES);
    return lm_min(spent_s / (spent_s + to_come_s), LM_HIGHEST_CYCLE);
}
