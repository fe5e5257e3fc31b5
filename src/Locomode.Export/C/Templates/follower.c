static void lm_take_estimate(lm_follower *follower, float estimate, float rate_hz) {
    follower->estimate = estimate - floorf(estimate);
    follower->estimated_rate_hz = rate_hz;
    follower->is_fresh = 1;
}

/* The cycle goes on at the stride rate and is drawn towards the latest estimate. Where that lies behind, it waits. */
static void lm_follow_cycle(lm_follower *follower, float step_s, int holds) {
    if (!follower->started) {
        follower->cycle = lm_min(follower->estimate, LM_HIGHEST_CYCLE);
        follower->rate_hz = follower->estimated_rate_hz;
        follower->started = 1;
        follower->is_fresh = 0;
        return;
    }
    follower->rate_hz += lm_min(1, step_s / LM_RATE_MEMORY_S) * (follower->estimated_rate_hz - follower->rate_hz);
    float advance = follower->rate_hz * step_s;
    follower->estimate += follower->is_fresh ? 0 : advance;
    follower->is_fresh = 0;
    float ahead = follower->estimate - follower->cycle - advance;
    ahead -= floorf(ahead + 0.5f);
    float moved = follower->cycle + (holds ? 0 : lm_max(0, advance + lm_min(1, step_s / LM_PULL_S) * ahead));
    follower->cycle = lm_min(moved - floorf(moved), LM_HIGHEST_CYCLE);
}
