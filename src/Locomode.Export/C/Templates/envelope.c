static void lm_envelope(const float *input, float *output, float *own, unsigned long call, int size,
                        LM_TABLE float *floors, LM_TABLE float *shares) {
    float baseline_share = call == 0 ? 1 : shares[0];
    float envelope_share = lm_max(shares[1], 1 / ((float)call + 1));
    for (int index = 0; index < size; index++, own += 3) {
        output[index] = input[index];
        if (floors[index] > 0) {
            own[0] += baseline_share * (input[index] - own[0]);
            own[1] += baseline_share * (input[index] - own[0] - own[1]);
            own[2] += envelope_share * (fabsf(input[index] - own[0] - own[1]) + floors[index] - own[2]);
            output[index] = logf(own[2]);
        }
    }
}
