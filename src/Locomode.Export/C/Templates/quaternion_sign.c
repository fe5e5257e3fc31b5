static void lm_quaternion_sign(const float *input, float *output, float *last, unsigned long call, int size, int parts,
                               LM_TABLE float *channels, LM_TABLE float *usual, float furthest_cosine) {
    lm_copy(input, output, size);
    for (int first = 0; first < parts; first += 4) {
        float with_last = 0, with_usual = 0;
        for (int at = first; at < first + 4; at++) {
            with_last += input[(int)channels[at]] * (call == 0 ? usual[at] : last[at]);
            with_usual += input[(int)channels[at]] * usual[at];
        }
        float sign = with_last < 0 ? -1.0f : 1.0f;
        sign = sign * with_usual < furthest_cosine ? -sign : sign;
        for (int at = first; at < first + 4; at++) {
            last[at] = sign * input[(int)channels[at]];
            output[(int)channels[at]] = last[at];
        }
    }
}
