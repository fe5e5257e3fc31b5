using System.Globalization;
using Locomode.Data;
using Locomode.Stages;

namespace Locomode.Learning.Fitting.Aligning;

/// <summary>One thing that differs from the training set-up.</summary>
/// <param name="Kind">exchanged, turned, sign or units.</param>
/// <param name="Channels">The channels as they come now.</param>
/// <param name="Text">It in plain words.</param>
/// <param name="Amount">The turn in degrees, or the factor that mends the units.</param>
internal sealed record Difference(string Kind, string[] Channels, string Text, double? Amount = null);

/// <summary>An account of all of a wearer's sensors: a match for each of the training sensors.</summary>
internal sealed record Mounting(SensorMatch[] Matches)
{
    // Axes over 60 degrees apart are different accounts, and not one account roughly made.
    private const double LeastAlikeCosine = 0.5;

    public double Cost { get; } = Matches.Sum(match => match.Cost);

    public bool Changes => Matches.Any(match => match.Changes);

    /// <summary>The mean over the readings; about 0.7 for a usual person.</summary>
    public double Misfit => Matches.Sum(match => match.Misfit) / Matches.Sum(match => match.Factors.Length);

    public static string OppositeSign(string[] channels) =>
        $"{Names.List(channels)} {(channels.Length > 1 ? "have" : "has")} the opposite sign";

    public Mounting Exactly() => new([.. Matches.Select(match => match.Exactly())]);

    public AlignmentStage ToStage()
    {
        var rows = Matches.SelectMany(match => match.Rows()).OrderBy(row => row.Output).ToList();
        var terms = Enumerable.Range(0, AlignmentStage.Terms);
        return new AlignmentStage(
            [.. rows.SelectMany(row => terms.Select(term => row.Inputs[Math.Min(term, row.Inputs.Length - 1)]))],
            [.. rows.SelectMany(row => terms.Select(row.Weights.ElementAtOrDefault))]
        );
    }

    /// <summary>The matches that another account gives quite otherwise.</summary>
    public IEnumerable<SensorMatch> Disputed(Mounting other) =>
        Matches.Zip(other.Matches).Where(pair => Differ(pair.First, pair.Second)).Select(pair => pair.First);

    public Difference[] Differences(IReadOnlyList<string> channels) =>
        [.. Matches.SelectMany(match => Differences(match, channels))];

    private IEnumerable<Difference> Differences(SensorMatch match, IReadOnlyList<string> channels)
    {
        string sensor = match.Worn.Describe(channels);
        string[] Named(IEnumerable<int> some) => [.. some.Order().Select(channel => channels[channel])];
        if (match.IsMoved)
        {
            bool mutual = Matches.Any(other => other.Worn == match.Trained && other.Trained == match.Worn);
            string trained = match.Trained.Describe(channels);
            if (!mutual || match.Worn.Channels[0] < match.Trained.Channels[0])
            {
                yield return new(
                    "exchanged",
                    Named([.. match.Worn.Channels, .. match.Trained.Channels]),
                    mutual ? $"{sensor} and {trained} are exchanged" : $"{sensor} is worn in the place of {trained}"
                );
            }
        }

        if (!match.Turn.IsIdentity)
        {
            double degrees = Math.Round(Turns.Degrees(match.Turn));
            string about = Turns.Axis(match.Turn) is char axis ? $" about its {axis} axis" : "";
            yield return new(
                "turned",
                Named(match.Worn.Channels),
                $"{sensor} is turned by {degrees} degrees{about}",
                degrees
            );
        }

        if (match.Negated.Length > 0)
        {
            string[] names = Named(match.Negated);
            yield return new("sign", names, OppositeSign(names));
        }

        foreach (
            var (reading, change) in match.Worn.Readings.Zip(match.Factors).Where(pair => pair.Second.Factor != 1)
        )
        {
            string[] names = Named(reading.Channels);
            double times = Math.Max(change.Factor, 1 / change.Factor);
            string amount = times.ToString(times < 100 ? "G3" : "F0", CultureInfo.InvariantCulture);
            string size = change.Factor > 1 ? "small" : "large";
            string verb = names.Length > 1 ? "are" : "is";
            string text = $"{Names.List(names)} {verb} {amount} times too {size} ({change.Meaning})";
            yield return new("units", names, text, change.Factor);
        }
    }

    // Whether some channel would be read from another sensor, or from another axis.
    private static bool Differ(SensorMatch one, SensorMatch other) =>
        one.Worn != other.Worn
        || one.Rows()
            .Zip(other.Rows(), (own, theirs) =>
                System.Numerics.Tensors.TensorPrimitives.CosineSimilarity(own.Weights, theirs.Weights)
            )
            .Any(cosine => cosine < LeastAlikeCosine);
}
