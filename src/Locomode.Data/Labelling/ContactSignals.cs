using Locomode.Data.Choices;
using Locomode.Data.Recordings;
using Locomode.Data.Statistics;

namespace Locomode.Data.Labelling;

/// <summary>Finds when feet touch the ground from their forces or switches.</summary>
internal sealed class ContactSignals(PhaseSource source)
{
    /// <summary>A phase for each row of a recording that has these columns as its channels.</summary>
    public string?[] Phases(Recording columns) =>
        source.Contact.Length == 0
            ? ContactPhases.OfHeelAndToe(Touching(columns, source.Heel), Touching(columns, source.Toe), columns.TimesS)
            : ContactPhases.Of(
                Touching(columns, source.Contact),
                source.Other.Length > 0 ? Touching(columns, source.Other) : null,
                columns.TimesS
            );

    private bool?[] Touching(Recording columns, string[] patterns)
    {
        int[] channels =
        [
            .. Enumerable
                .Range(0, columns.Channels.Length)
                .Where(c => patterns.Any(p => Names.Matches(columns.Channels[c], p))),
        ];
        double[] sums =
        [
            .. Enumerable.Range(0, columns.Rows).Select(row => channels.Sum(c => (double)columns.Sample(row)[c])),
        ];
        double[] known = [.. sums.Where(double.IsFinite).Order()];
        double threshold = source.Threshold
            ?? double.Lerp(Quantile.OfSorted(known, 0.02), Quantile.OfSorted(known, 0.98), 0.1);
        return ContactPhases.WithoutChatter(
            [.. sums.Select(sum => double.IsFinite(sum) ? sum > threshold : (bool?)null)],
            columns.TimesS
        );
    }
}
