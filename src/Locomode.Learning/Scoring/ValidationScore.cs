namespace Locomode.Learning.Scoring;

/// <summary>One figure for how well a model does, to tell whether a fit has helped.</summary>
internal static class ValidationScore
{
    /// <summary>
    /// The accuracy. With further outputs it is the mean over all that have a truth, where a cycle counts as 100 less
    /// its error in percent, and a target as 100 less its error in tenths of its deviation in training.
    /// </summary>
    public static double? Of(Scores scores, Model model)
    {
        var outputs = model.Parts.Outputs;
        double?[] figures =
        [
            scores.Accuracy,
            .. scores.Outputs.Select(output => output.Scores.Accuracy),
            outputs.Cycle is { HasColumn: true } ? 100 - scores.CycleRmse : null,
            .. outputs.Targets.Select(one =>
                100 - (10 * scores.Tally.Targets.GetValueOrDefault(one.Name)?.Rmse / one.Deviation)
            ),
        ];
        return figures.Average();
    }
}
