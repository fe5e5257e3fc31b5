using Locomode.Data;
using Locomode.Learning.Scoring;
using Locomode.Reports.Text;

namespace Locomode.Reports;

/// <summary>Differences paired by person, as a table and as the verdict that they support.</summary>
internal static class ComparisonText
{
    public static string[] IntervalHeads => ["95% low", "95% high"];

    public static string Heading(Comparison comparison) => $"The difference in {comparison.Key}, paired by person";

    public static TextTable Table(Comparison comparison, string kind, Rival against) =>
        TextTable.Of(
            [kind, "against", "people", "difference", .. IntervalHeads],
            comparison
                .Rivals.Where(rival => !ReferenceEquals(rival, against))
                .Select(rival =>
                {
                    var difference = rival.Less(against, comparison.Key);
                    return (string[])
                    [
                        rival.Name,
                        against.Name,
                        $"{difference?.People ?? 0}",
                        Figure(difference?.Mean, comparison.HigherIsBetter),
                        .. Interval(difference, comparison.HigherIsBetter),
                    ];
                }),
            textColumns: 2
        )
        .Explaining("against", $"The {kind} whose score is taken off.")
        .Explaining("people", "How many people have both scores.")
        .Explaining("difference", "The mean, over those people, of each one's difference.");

    /// <summary>Names a best only if it beats each of the others.</summary>
    public static string Verdict(Comparison comparison, string kind) =>
        comparison.Tied is []
            ? $"The best {kind} is {comparison.Leader.Name}: in {comparison.Key} it beats each of the others, "
                + "by a 95% interval that leaves out zero."
            : $"No {kind} is clearly the best. {comparison.Leader.Name} leads in {comparison.Key}, but these people "
                + $"do not tell it apart from {Names.List(comparison.Tied.Select(rival => rival.Name), 6)}.";

    public static string[] Interval(PairedDifference? difference, bool inPoints = true) =>
        [Figure(difference?.Low, inPoints), Figure(difference?.High, inPoints)];

    private static string Figure(double? value, bool inPoints) =>
        inPoints ? NumberText.Figure(value, 2) : OutputTables.Significant(value);
}
