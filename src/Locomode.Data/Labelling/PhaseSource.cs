namespace Locomode.Data.Labelling;

/// <summary>The columns that show when a foot is on the ground. Each list of columns is added up.</summary>
/// <param name="Contact">The foot's force or switches.</param>
/// <param name="Other">The other foot's, which divides stance into three.</param>
/// <param name="Heel">Instead of those two: the heel's switch,</param>
/// <param name="Toe">and the forefoot's.</param>
/// <param name="Threshold">Above this is contact; null for a tenth of the way up the signal's range.</param>
internal sealed record PhaseSource(string[] Contact, string[] Other, string[] Heel, string[] Toe, double? Threshold)
{
    public string[] Columns => [.. Contact, .. Other, .. Heel, .. Toe];

    public static PhaseSource From(YamlValue value)
    {
        var fields = value.Fields("contact", "other", "heel", "toe", "threshold");
        var source = new PhaseSource(
            List("contact"),
            List("other"),
            List("heel"),
            List("toe"),
            fields.GetValueOrDefault("threshold")?.Number
        );
        return
            source
                is { Contact.Length: > 0, Heel: [], Toe: [] }
                    or { Contact: [], Other: [], Heel.Length: > 0, Toe.Length: > 0 }
            ? source
            : throw value.Error("phases needs contact, and perhaps other; or else heel and toe.");

        string[] List(string key) => fields.GetValueOrDefault(key)?.Texts ?? [];
    }

    /// <summary>A phase for each row of a recording that has these columns as its channels.</summary>
    public string?[] Phases(Recording columns) =>
        Contact.Length == 0
            ? ContactPhases.OfHeelAndToe(Touching(columns, Heel), Touching(columns, Toe), columns.TimesS)
            : ContactPhases.Of(
                Touching(columns, Contact),
                Other.Length > 0 ? Touching(columns, Other) : null,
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
        double threshold = Threshold
            ?? double.Lerp(Quantile.OfSorted(known, 0.02), Quantile.OfSorted(known, 0.98), 0.1);
        return ContactPhases.WithoutChatter(
            [.. sums.Select(sum => double.IsFinite(sum) ? sum > threshold : (bool?)null)],
            columns.TimesS
        );
    }
}
