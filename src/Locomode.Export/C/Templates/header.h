/* A Locomode model with its whole recogniser: guard, clock, stages and decoder. C99; no heap; links only libm.
 * Do not compile it with -ffast-math, which would remove the checks for missing values.
 * Locomode is a research tool, not a certified medical device. */
#ifndef LM_H
#define LM_H

#include <stdint.h>

$SIZES
/* The linker would let an AVR's stack run into the state, and its tables go beyond the 64 KB that a pointer reaches. */
#ifdef __AVR__
#include <avr/io.h>
#define LM_AVR_RAM_BYTES (RAMEND + 1L - RAMSTART - 512)
#define LM_AVR_TABLE_BYTES (FLASHEND > 0x11000 ? 0xF000L : FLASHEND + 1L - 8192)
#if LM_STATE_BYTES > LM_AVR_RAM_BYTES
#error "The model $FILE does not fit this board: it needs $STATE_BYTES bytes of RAM and a stack. Train a smaller one."
#elif LM_TABLE_BYTES > LM_AVR_TABLE_BYTES || $LARGEST_TABLE_BYTES > 32767
#error "The model $FILE does not fit this board: its $TABLE_BYTES bytes of tables are too many. Train a smaller one."
#endif
#endif

/* The values of a decision's status. */
#define LM_OK 0
#define LM_WARMUP 1 /* little has been seen since the start or a break */
#define LM_UNSURE 2 /* the confidence is low */
#define LM_FAULT 3  /* the input cannot be trusted; the label is the last trusted one */

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    int label;        /* an index into lm_labels */
    float confidence; /* from 0 to 1 */
    int status;
    float cycle; /* the share of the stride gone by; 0 for a mode model */
$TRANSITION_FIELD} lm_decision;

$MEMORIES/* All the memory of one recogniser. It is large, so make it static. Its fields are private. */
typedef struct {
    float sample[LM_CHANNELS], previous[LM_CHANNELS], lately[LM_CHANNELS];
    float held_s[LM_CHANNELS], suspect_s[LM_CHANNELS], moving_for_s;
    long missing_for[LM_CHANNELS], distrusted_for, warm_for;
    float load, all_held_s, longest_swing_s;
    int watching, vanished;

    float clock_before[LM_CHANNELS], clock_now[LM_CHANNELS], clock_sum[LM_CHANNELS], tick[LM_CHANNELS], clock_weight;
    long due, summed;

    lm_stages_memory stages;
    float scores[$SCORES];

    float belief[$STATES], probabilities[LM_LABELS];
    int has_belief, bound, needs_restart;

    float expected_s[LM_LABELS], earlier_s, head_start_s;
    long in_phase_for;
    int phase, saw_phase_start;

    lm_decision last;
} lm_state;

extern const char *const lm_labels[LM_LABELS];
extern const char *const lm_channels[LM_CHANNELS];
$TRANSITION_NAMES
/* Call this before the first step, and again to forget all that has been seen. */
void lm_init(lm_state *state);

/* Call this LM_RATE_HZ times a second with the values of lm_channels, in order. For a value or a whole sample that did
 * not arrive, still call it, with NAN. */
void lm_step(lm_state *state, const float *sample, lm_decision *decision);

/* In the self-test's file: the number of known decisions that came out wrong, which should be 0. */
int lm_selftest(void);

/* The same in a state of yours, for a board with no room for a second. Call lm_init afterwards. */
int lm_selftest_in(lm_state *state);

#ifdef __cplusplus
}
#endif

#endif
