static void lm_unwrap(const float *input, float *output, float *last_turns, int size, LM_TABLE float *periods,
                      LM_TABLE float *centres, float furthest_turns) {
    for (int index = 0; index < size; index++) {
        output[index] = input[index];
        if (periods[index] > 0) {
            float turns = (input[index] - centres[index]) / periods[index];
            float last = fabsf(last_turns[index]) > furthest_turns ? 0 : last_turns[index];
            float added = floorf(last - turns + 0.5f);
            last_turns[index] = turns + added;
            output[index] += added * periods[index];
        }
    }
}
