/* A Locomode model with its whole recogniser: guard, clock, stages and decoder. C99; no heap; links only libm.
 * It may be compiled with fast maths, such as -Ofast: it finds missing values by their bits.
 * Locomode is a research tool, not a certified medical device. */
#ifndef LM_H
#define LM_H

#include <float.h>
#include <stdint.h>

#if FLT_RADIX != 2 || FLT_MANT_DIG != 24 || FLT_MAX_EXP != 128
#error "The model $FILE needs a float to be the 32 bits of IEEE 754, or it could not find missing values."
#endif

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
#define LM_UNSURE 2 /* the confidence is low, the input is unfamiliar, or no stride is under way */
#define LM_FAULT 3  /* the input cannot be trusted; the label is the last trusted one */

/* The values of lm_reason. With no timestamps, the C never finds a sample malformed or a gap. */
#define LM_REASON_NONE 0
#define LM_REASON_WARMUP 1
#define LM_REASON_LOW_CONFIDENCE 2
#define LM_REASON_UNFAMILIAR 3 /* unlike the training recordings */
#define LM_REASON_STILL 4      /* a phase model sees no stride */
#define LM_REASON_MALFORMED 5  /* this and those below are faults */
#define LM_REASON_GAP 6
#define LM_REASON_MISSING 7
#define LM_REASON_OUT_OF_RANGE 8
#define LM_REASON_STUCK 9
#define LM_REASON_FROZEN 10
#define LM_REASON_UNLOADED 11

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    int label;        /* an index into lm_labels */
    float confidence; /* from 0 to 1 */
    int status;
    float cycle; /* the share of the stride gone by; 0 for a mode model */
$MORE_FIELDS} lm_decision;

$MEMORIEStypedef struct {
    int label, has_belief;
    float confidence;
} lm_column;

typedef struct {
    float estimate, estimated_rate_hz, cycle, rate_hz;
    int is_fresh, started;
} lm_follower;

typedef struct {
    float quick[LM_CHANNELS], slow[LM_CHANNELS], quiet_s, stalled_s;
    int started, has_moved, stopped, part, part_before;
} lm_strides;

typedef struct {
    float evidence;
    int unfamiliar, ticks_to_skip, outputs_to_skip;
} lm_watch;

/* All the memory of one recogniser. It is large, so make it static. Its fields are private. */
typedef struct {
    float sample[LM_CHANNELS], previous[LM_CHANNELS], lately[LM_CHANNELS];
    float held_s[LM_CHANNELS], suspect_s[LM_CHANNELS], moving_for_s;
    long missing_for[LM_CHANNELS], distrusted_for, since_rejoining, warm_for;
    float load, all_held_s, longest_swing_s, loaded_s, stance_s;
    int watching, vanished;
    uint32_t hashes[LM_PACKET_SAMPLES];
    float repeated_s[LM_PACKET_SAMPLES];

    float clock_before[LM_CHANNELS], clock_now[LM_CHANNELS], clock_sum[LM_CHANNELS], tick[LM_CHANNELS], clock_weight;
    long due, summed;

$MEMORY_FIELDS    float scores[$SCORES];

    lm_column columns[1 + LM_OUTPUTS];
    float belief[$STATES], probabilities[$ALL_LABELS];
    int bound, has_undecoded_scores, was_resting, has_grounds, reason;
#if LM_TARGETS
    float log_errors[LM_TARGETS];
#endif

    float step_s, stride_rate_hz, earlier_s, head_start_s;
    long in_phase_for;
    int phase, saw_phase_start;
#if LM_PHASES
    float expected_s[LM_PHASES];
#endif
#if LM_FOLLOWS_CYCLE
    lm_follower follower;
#endif
#if LM_WATCHES_STRIDES
    lm_strides strides;
#endif
#if LM_DETECTORS
    lm_watch watches[LM_DETECTORS];
#endif

    lm_decision last;
} lm_state;

extern const char *const lm_labels[LM_LABELS];
extern const char *const lm_channels[LM_CHANNELS];
extern const char *const lm_reasons[LM_REASON_UNLOADED + 1];
$MORE_NAMES
/* Call this before the first step, and again to forget all that has been seen. */
void lm_init(lm_state *state);

/* Call this LM_RATE_HZ times a second with the values of lm_channels, in order. For a value or a whole sample that did
 * not arrive, still call it, with NAN. The values are as the recordings had them, before any mend that travels. */
void lm_step(lm_state *state, const float *sample, lm_decision *decision);

/* Sets a value to NAN, also in code that is compiled with fast maths, where a compiler need not. */
void lm_set_missing(float *value);

/* Why the last decision was not ok: one of the reasons above, and an index into lm_reasons. */
int lm_reason(const lm_state *state);

/* Writes the last decision's probability for each of the LM_LABELS labels. With no confidence they are all alike. */
void lm_probabilities(const lm_state *state, float *probabilities);

/* Writes, for each of the LM_TARGETS targets, the range that holds the truth on 90% of a new person's samples. In a
 * fault and on unfamiliar input it takes in all that the target was in training. */
void lm_bands(const lm_state *state, float *lows, float *highs);

/* In the self-test's file: the number of known decisions that came out wrong, which should be 0. */
int lm_selftest(void);

/* The same in a state of yours, for a board with no room for a second. Call lm_init afterwards. */
int lm_selftest_in(lm_state *state);

#ifdef __cplusplus
}
#endif

#endif
