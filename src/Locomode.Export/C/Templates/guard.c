/* Takes the sample's good values. Returns the reason if one is out of range or has been missing for too long. */
static int lm_take_values(lm_state *state, const float *sample) {
    int reason = LM_REASON_NONE;
    for (int channel = 0; channel < LM_CHANNELS; channel++) {
        if (!(lm_deviation[channel] > 0)) {
            continue;
        }
        uint32_t size_bits = lm_size_bits(&sample[channel]);
        if (size_bits < LM_INFINITE_BITS && sample[channel] >= lm_lowest[channel] &&
            sample[channel] <= lm_highest_value[channel]) {
            state->sample[channel] = sample[channel];
            state->missing_for[channel] = 0;
        } else {
            state->missing_for[channel] += state->missing_for[channel] < LM_LONG_AGO;
            if (size_bits <= LM_INFINITE_BITS) {
                reason = LM_REASON_OUT_OF_RANGE;
            } else if (state->missing_for[channel] > LM_BRIDGE_SAMPLES) {
                reason = LM_REASON_MISSING;
            }
        }
    }
    state->load = reason ? 0 : state->load; /* the foot may lift unseen */
    return reason;
}

static int lm_is_resting(int channel, float value) {
    return fabsf(value - lm_rest[channel]) <= lm_rest_within[channel];
}

/* How long each sample has been, to the bit, one of the few before it, as when a driver repeats its last packet. */
static float lm_repeated_s(lm_state *state, float step_s) {
    uint32_t hash = 1;
    float longest_s = 0;
    for (int channel = 0; channel < LM_CHANNELS; channel++) {
        lm_float_bits value;
        value.value = state->sample[channel];
        hash = (hash ^ value.bits) * (uint32_t)LM_HASH_PRIME;
        hash ^= hash >> 16;
    }
    for (int back = LM_PACKET_SAMPLES - 1; back >= 0; back--) {
        int repeats = state->hashes[back] == hash && (float)back * step_s < LM_LONGEST_PACKET_S;
        state->repeated_s[back] = repeats ? state->repeated_s[back] + step_s : 0;
        longest_s = repeats ? lm_max(longest_s, state->repeated_s[back]) : longest_s;
        state->hashes[back] = back > 0 ? state->hashes[back - 1] : hash;
    }
    return longest_s > state->repeated_s[0] ? longest_s : 0;
}

/* Notes which channels hold their value and whether the wearer moves. Returns whether all have held for too long,
 * and gives any objection to how pressure cells unload. */
static int lm_is_frozen(lm_state *state, float step_s, int *unloading) {
    float all_held_s = 1e30f, share = lm_min(1, step_s / LM_LATELY_S);
    int moving = 0, all_resting = 1;
    for (int channel = 0; channel < LM_CHANNELS; channel++) {
        float value = state->sample[channel];
#if LM_HAS_JUMPS
        /* A wrap or a change of sign is no movement. */
        float change = value - state->previous[channel];
        if (lm_jumps[channel] > 0 && fabsf(change) > LM_JUMP_DEVIATIONS * lm_deviation[channel]) {
            state->lately[channel] += change;
        }
#endif
        float away = value - state->lately[channel];
        int held = value == state->previous[channel];
        if (!(lm_deviation[channel] > 0)) {
            continue;
        }
        moving = moving || (!held && fabsf(away) > LM_MOVEMENT_DEVIATIONS * lm_deviation[channel]);
        state->held_s[channel] = held ? state->held_s[channel] + step_s : 0;
        state->previous[channel] = value;
        state->lately[channel] += share * away;
        all_held_s = lm_min(all_held_s, state->held_s[channel]);
        all_resting = all_resting && lm_is_resting(channel, value);
    }
    state->moving_for_s = moving ? LM_LATELY_S : lm_max(0, state->moving_for_s - step_s);
#if LM_WATCHES_UNLOADING
    *unloading = lm_check_unloading(state, step_s, all_held_s);
#else
    *unloading = LM_REASON_NONE;
#endif
    float frozen_s = lm_max(all_held_s, lm_repeated_s(state, step_s));
    return all_resting ? all_held_s > LM_RESTING_AFTER_S : frozen_s > LM_FROZEN_AFTER_S;
}

/* A channel is suspect while it holds a value other than its rest value and the wearer moves. Returns any reason. */
static int lm_check_holds(lm_state *state) {
    float step_s = state->watching ? LM_PERIOD_S : 0;
    if (!state->watching) {
        lm_copy(state->sample, state->previous, LM_CHANNELS);
        lm_copy(state->sample, state->lately, LM_CHANNELS);
        state->watching = 1;
    }
    int stuck = 0, unloading;
    int frozen = lm_is_frozen(state, step_s, &unloading);
    for (int channel = 0; channel < LM_CHANNELS; channel++) {
        float suspect_s = state->suspect_s[channel];
        int holds = state->held_s[channel] > LM_SHORTEST_HOLD_S && !lm_is_resting(channel, state->sample[channel]);
        if (!holds && suspect_s == 0) {
            continue;
        }
        if (holds && state->moving_for_s > 0) {
            suspect_s = lm_min(suspect_s + step_s, LM_CEILING * lm_min(1e30f, lm_stuck_after_s[channel]));
        } else {
            suspect_s *= lm_max(0, 1 - step_s / LM_FADE_S);
        }
        state->suspect_s[channel] = suspect_s < 1e-6f ? 0 : suspect_s;
        stuck = stuck || suspect_s > lm_stuck_after_s[channel];
    }
    return frozen ? LM_REASON_FROZEN : stuck ? LM_REASON_STUCK : unloading;
}
