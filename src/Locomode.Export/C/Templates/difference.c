static void lm_difference(const float *input, float *output, float *before, unsigned long call, int size,
                          const float *periods, int keeps_input) {
    float *changes = keeps_input ? output + size : output;
    lm_copy(input, output, size);
    for (int index = 0; index < size; index++) {
        float change = call == 0 ? 0 : input[index] - before[index];
        changes[index] = periods[index] > 0 ? remainderf(change, periods[index]) : change;
        before[index] = input[index];
    }
}
