using Locomode.Stages;
using Locomode.Validation;

namespace Locomode.Guarding;

/// <summary>
/// Carries a guard's limits back through an alignment. The guard must see the channels as they come: once three axes
/// are mixed, one that is stuck no longer shows.
/// </summary>
internal static class AlignedLimits
{
    public static GuardLimits Before(this GuardLimits trained, AlignmentStage alignment)
    {
        (int Output, float Weight)[][] inputs =
        [
            .. Enumerable.Range(0, alignment.InputSize).Select(input => alignment.Inverse(input).ToArray()),
        ];
        Require.That(inputs.All(terms => terms.Length > 0), "an alignment drops a channel");
        return trained with
        {
            Lowest = [.. inputs.Select(terms => terms.Sum(term => Ends(term).Min()))],
            Highest = [.. inputs.Select(terms => terms.Sum(term => Ends(term).Max()))],
            Mean = [.. inputs.Select(terms => terms.Sum(term => term.Weight * trained.Mean[term.Output]))],
            Deviation = [.. inputs.Select(Deviation)],
            Rest = [.. inputs.Select(Rest)],
            Drift =
            [
                .. inputs.Select(terms =>
                    terms.Sum(term => Math.Abs(term.Weight) * trained.Drift.ElementAtOrDefault(term.Output))
                ),
            ],
            Jumps = trained.Jumps is []
                ? []
                : [.. inputs.Select(terms => terms.Max(term => trained.Jumps[term.Output]))],
            StuckAfterS = [.. inputs.Select(terms => terms.Max(term => trained.StuckAfterS[term.Output]))],
        };

        float[] Ends((int Output, float Weight) term) =>
            [term.Weight * trained.Lowest[term.Output], term.Weight * trained.Highest[term.Output]];

        float Deviation((int Output, float Weight)[] terms) =>
            (float)Math.Sqrt(terms.Sum(term => Math.Pow(term.Weight * trained.Deviation[term.Output], 2)));

        float Rest((int Output, float Weight)[] terms) =>
            terms.Any(term => trained.Rest[term.Output] == GuardLimits.Never)
                ? GuardLimits.Never
                : terms.Sum(term => term.Weight * trained.Rest[term.Output]);
    }
}
