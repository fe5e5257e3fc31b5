namespace Locomode.Stages;

/// <summary>
/// From a margin for each pair of labels, in the order (0, 1), (0, 2), ... (1, 2), positive for the first: each label's
/// votes, plus less than a third of a vote from its summed margins to break ties.
/// </summary>
internal sealed class PairwiseVoteStage(int labels) : Stage
{
    public const string Kind = "pairwise_vote";

    /// <summary>What a vote is worth as a log score.</summary>
    public const float VoteScore = 3;

    public override int InputSize => labels * (labels - 1) / 2;

    public override int OutputSize => labels;

    public override long StateSize => labels;

    public static PairwiseVoteStage From(StageRecord record) => new(record.Whole("labels", 2, 1024));

    public override void Step(ReadOnlySpan<float> input, Span<float> output, Span<float> state, long call)
    {
        output.Clear();
        state.Clear();
        int pair = 0;
        for (int first = 0; first < labels; first++)
        {
            for (int second = first + 1; second < labels; second++, pair++)
            {
                output[input[pair] > 0 ? first : second]++;
                state[first] += input[pair];
                state[second] -= input[pair];
            }

            output[first] = VoteScore * (output[first] + (state[first] / (3 * (Math.Abs(state[first]) + 1))));
        }
    }

    public override StageRecord ToRecord() => new(Kind) { Numbers = { ["labels"] = labels } };
}
