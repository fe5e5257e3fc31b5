/* The same as remainderf, which avr-libc lacks. */
static float lm_wrap(float change, float period) {
    float rest = fmodf(fabsf(change), 2 * period);
    if (rest > period / 2) {
        rest -= period;
        rest -= rest >= period / 2 ? period : 0;
    }
    return change < 0 ? -rest : rest;
}

static void lm_difference(const float *input, float *output, float *before, unsigned long call, int size,
                          LM_TABLE float *periods, int keeps_input) {
    float *changes = keeps_input ? output + size : output;
    lm_copy(input, output, size);
    for (int index = 0; index < size; index++) {
        float change = call == 0 ? 0 : input[index] - before[index];
        changes[index] = periods[index] > 0 ? lm_wrap(change, periods[index]) : change;
        before[index] = input[index];
    }
}
