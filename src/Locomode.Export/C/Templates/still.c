static void lm_reset_strides(lm_strides *strides) {
    strides->started = strides->has_moved = strides->stopped = 0;
    strides->quiet_s = strides->stalled_s = 0;
    strides->part = strides->part_before = -1;
}

static int lm_is_still(const lm_strides *strides) { return strides->stopped || !strides->has_moved; }

/* Movement is the distance between a quick and a slow running mean, which leaves out both noise and posture. */
static void lm_note_movement(lm_strides *strides, const float *tick) {
    float quick_share = strides->started ? lm_min(1, LM_TICK_S / LM_QUICK_S) : 1;
    float slow_share = strides->started ? lm_min(0.5f, LM_TICK_S / LM_SLOW_S) : 1;
    float squares = 0;
    for (int channel = 0; channel < LM_CHANNELS; channel++) {
        strides->quick[channel] += quick_share * (tick[channel] - strides->quick[channel]);
        strides->slow[channel] += slow_share * (tick[channel] - strides->slow[channel]);
        float distance = lm_movement_scales[channel] * (strides->quick[channel] - strides->slow[channel]);
        squares += distance * distance;
    }
    strides->started = 1;
    strides->has_moved |= squares > LM_MOVING_SQUARES;
    strides->quiet_s = squares > LM_MOVING_SQUARES ? 0 : strides->quiet_s + LM_TICK_S;
    strides->stalled_s += LM_TICK_S;
}

/* Strides have stopped once the channels have been quiet for most of one, or it has not gone on for over a whole one.
 * Swaying to and fro across one boundary is no progress. */
static void lm_follow_strides(lm_strides *strides, int part, float stride_s) {
    if (part != strides->part) {
        if (part != strides->part_before || LM_STRIDE_PARTS == 2) {
            strides->stalled_s = 0;
            strides->stopped &= strides->quiet_s > LM_SLOW_S;
        }
        strides->part_before = strides->part;
        strides->part = part;
    }
    strides->stopped |= strides->quiet_s > LM_QUIET_STRIDES * stride_s;
    strides->stopped |= strides->stalled_s > LM_STALLED_STRIDES * stride_s;
}
