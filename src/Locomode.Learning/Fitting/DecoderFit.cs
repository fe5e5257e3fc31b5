using Locomode.Decoding;
using Locomode.Learning.Examples;
using Locomode.Learning.Methods.Contract;

namespace Locomode.Learning.Fitting;

/// <summary>Builds the decoder's tables from the course of the training labels and the user's rules.</summary>
internal static class DecoderFit
{
    // The share of a label's changes that is spread over all that are allowed, so that unseen is not impossible.
    private const double UnseenShare = 0.02;

    // A recording of one activity says nothing of how soon a wearer may change it.
    private const double LongestExpectedS = 20;

    // How many independent pieces of evidence a second of scores is worth.
    private const double ModeEvidenceHz = 21;
    private const double PhaseEvidenceHz = 100;

    // As likely to go on as to stay: the filter then keeps the order of the labels and adds no delay of its own.
    private const double EvenChance = 0.5;

    public static DecoderTables From(
        LabelCourse course,
        TrainingSet data,
        MethodResult fit,
        double scoreRateHz,
        Settings settings
    )
    {
        int labels = data.Labels.Length;
        var chain = fit.Chain ?? new StateChain(1, [.. Enumerable.Range(0, labels).Select(Leaving)]);
        int states = labels * chain.StatesPerLabel;
        double evidenceHz = data.Loop.Length > 0 ? PhaseEvidenceHz : ModeEvidenceHz;
        return new DecoderTables
        {
            StateLabels = [.. Enumerable.Range(0, states).Select(state => state / chain.StatesPerLabel)],
            Initial = [.. Enumerable.Repeat(1f / states, states)],
            Steps = Steps(chain.Successors ?? course.Changes, data.Forbidden, chain),
            Smoothing = settings.IsOn("smoothing"),
            ScoreWeight = fit.Chain is null ? (float)Math.Min(1, evidenceHz / scoreRateHz) : 1,
            Forbidden = data.Forbidden,
            Costs = data.Outputs.Leading.Decoder.Costs,
            FirstLabel = Array.IndexOf(course.TotalS, course.TotalS.Max()),
            Loop = data.Loop,
            PhaseDurationsS = [.. data.Loop.Select(label => (float)Math.Max(1e-3, course.MedianS(label)))],
            UnsureBelow = (float)settings.Number("unsure_below"),
        };

        double Leaving(int label) =>
            labels == 1 ? 0
            : fit.TimesPhases && data.Loop.Length > 0 ? EvenChance
            : Math.Min(EvenChance, 1 / (Math.Min(course.MeanS(label), LongestExpectedS) * scoreRateHz));
    }

    private static float[] Steps(double[,] changes, bool[] forbidden, StateChain chain)
    {
        int states = chain.Leaving.Length;
        float[] steps = new float[states * states];
        for (int state = 0; state < states; state++)
        {
            var row = steps.AsSpan(state * states, states);
            double leaving = chain.Leaving[state];
            row[state] = (float)(1 - leaving);
            bool isLast = (state + 1) % chain.StatesPerLabel == 0;

            // A label may be left before its last state, rarely, so that a short episode cannot trap the filter.
            double toOtherLabels = isLast ? leaving : leaving * UnseenShare;
            if (!isLast)
            {
                row[state + 1] = (float)(leaving - toOtherLabels);
            }

            foreach (var (next, share) in NextLabelShares(changes, forbidden, state / chain.StatesPerLabel).Index())
            {
                row[next * chain.StatesPerLabel] += (float)(toOtherLabels * share);
            }
        }

        return steps;
    }

    private static double[] NextLabelShares(double[,] changes, bool[] forbidden, int from)
    {
        int labels = changes.GetLength(0);
        double seen = Enumerable.Range(0, labels).Where(to => to != from).Sum(to => changes[from, to]);
        double unseen = seen > 0 ? UnseenShare * seen / labels : 1;
        double[] weights =
        [
            .. Enumerable
                .Range(0, labels)
                .Select(to => to == from || forbidden[(from * labels) + to] ? 0 : changes[from, to] + unseen),
        ];
        double total = weights.Sum();
        return [.. weights.Select(weight => total > 0 ? weight / total : 0)];
    }
}
