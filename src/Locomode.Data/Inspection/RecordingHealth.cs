using System.Globalization;
using Locomode.Data.Recordings;

namespace Locomode.Data.Inspection;

/// <summary>What can be seen to be wrong with one recording on its own.</summary>
internal static class RecordingHealth
{
    // Fewer rows say nothing about a sensor.
    private const int TellingRows = 50;

    public static IEnumerable<string> Warnings(Recording recording)
    {
        if (Gaps(recording) is string gaps)
        {
            yield return gaps;
        }

        var episodes = recording.Episodes().Where(episode => episode.Label is not null).ToList();
        if (
            episodes.Count > 0
            && episodes.TrueForAll(episode => episode.Rows == 1)
            && recording.Rows > 10 * episodes.Count
        )
        {
            yield return "only single rows are labelled; if they mark changes, put them in a 'time, "
                + "label' file for --labels";
        }

        // One buffer serves all channels, since their copies would pile up to the size of the recording.
        float[] column = new float[recording.Rows];
        var byFinding = recording
            .Channels.Index()
            .Where(_ => recording.Rows >= TellingRows)
            .GroupBy(channel => Finding(recording.Column(channel.Index, column)), channel => channel.Item);
        foreach (var channels in byFinding.Where(finding => finding.Key is not null))
        {
            yield return $"{channels.Key}: {Names.List(channels, 6)}";
        }
    }

    private static string? Gaps(Recording recording)
    {
        // Rows with no values are as much a gap as rows that are not there.
        double[] timesS = [.. recording.TimesS.Where((_, row) => recording.Sample(row).ContainsAnyExcept(float.NaN))];
        double limitS = Math.Max(2.5 * recording.PeriodS, 0.004);
        var gaps = timesS
            .Zip(timesS.Skip(1), (before, after) => (AtS: before, LengthS: after - before))
            .Where(step => step.LengthS > limitS)
            .ToList();
        if (gaps.Count == 0)
        {
            return null;
        }

        var longest = gaps.MaxBy(gap => gap.LengthS);
        string effect =
            longest.LengthS > Guarding.Guard.RestartAfterS ? "; nothing is learned across a gap of over 1 s" : "";
        return string.Create(
            CultureInfo.InvariantCulture,
            $"{gaps.Count} gap{(gaps.Count == 1 ? "" : "s")} in time, the longest of {longest.LengthS:G4} s, "
                + $"{longest.AtS - recording.TimesS[0]:F2} s after the start{effect}"
        );
    }

    private static string? Finding(float[] column)
    {
        float[] values = Array.TrueForAll(column, float.IsFinite) ? column : [.. column.Where(float.IsFinite)];
        if (values.Length == 0 || values.Min() == values.Max())
        {
            return "dead, with no change at all";
        }

        if (Alignment.IsSlow(column))
        {
            return "slower than the rows, which 'locomode convert' mends";
        }

        // A switch has only its ends, and an unloaded cell rests at a lowest value of zero or more.
        bool isSwitch = values.Distinct().Take(10).Count() < 10;
        bool clipped = IsRail(values, values.Max()) || (values.Min() < 0 && IsRail(values, values.Min()));
        return clipped && !isSwitch ? "clipped at the sensor's limit" : null;
    }

    // A signal only brushes its true extremes. It comes back to a rail again and again, and stays there.
    private static bool IsRail(float[] values, float extreme)
    {
        int atExtreme = values.Count(value => value == extreme);
        int visits = values.Zip(values.Skip(1)).Count(pair => pair.First != extreme && pair.Second == extreme);
        float nearest = values.Where(value => value != extreme).MinBy(value => Math.Abs(value - extreme));
        return extreme != 0
            && visits >= 3
            && atExtreme > Math.Max(0.005 * values.Length, 3 * values.Count(v => v == nearest) + 5);
    }
}
