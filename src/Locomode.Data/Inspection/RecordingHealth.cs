using System.Globalization;
using Locomode.Data.Recordings;

namespace Locomode.Data.Inspection;

/// <summary>What can be seen to be wrong with each recording on its own.</summary>
internal static class RecordingHealth
{
    // Fewer rows say nothing about a sensor.
    private const int TellingRows = 50;

    /// <param name="recordings">Those to look at.</param>
    /// <param name="among">The whole set.</param>
    /// <param name="isExplained">Whether another finding accounts for how a recording's channel looks.</param>
    public static IEnumerable<Finding> Findings(
        IReadOnlyList<Recording> recordings,
        Roster among,
        Func<Recording, string, bool> isExplained
    )
    {
        var troubles = recordings.AsParallel().AsOrdered().SelectMany(one => Troubles(one, isExplained)).ToList();
        return troubles
            .GroupBy(trouble => trouble.Kind)
            .Select(same => Gathered(same.Key, [.. same], recordings, among));
    }

    /// <summary>Whether a signal is held at a limit that it would have passed.</summary>
    public static bool IsClipped(float[] values) => !IsSwitch(values) && (IsRail(values, 1) || IsRail(values, -1));

    private static Finding Gathered(FindingKind kind, Trouble[] troubles, IReadOnlyList<Recording> all, Roster among)
    {
        Case[] cases = kind switch
        {
            FindingKind.Dead => [.. troubles.GroupBy(one => one.Text).Select(same => Dead([.. same], all))],
            FindingKind.Gaps when troubles.Length > 1 =>
            [
                Together(troubles, "gaps in time; in the worst, " + troubles.MaxBy(one => one.Size)!.Text),
            ],
            FindingKind.Gaps or FindingKind.SingleRowLabels => [Together(troubles, troubles[0].Text)],
            _ => [Together(troubles, Describe(kind, [.. troubles.SelectMany(one => one.Channels).Distinct()]))],
        };
        return new Finding(kind, cases, among);
    }

    private static Case Together(Trouble[] troubles, string text) =>
        new([.. troubles.Select(one => one.Recording)], [.. troubles.SelectMany(one => one.Channels).Distinct()], text)
        {
            Details = [.. troubles.Select(one => $"{one.Recording.Place}: {one.Text}")],
        };

    private static Case Dead(Trouble[] troubles, IReadOnlyList<Recording> all)
    {
        bool isEverywhere = troubles.Length == all.Count && troubles[0].Channels.Length < all[0].Channels.Length;
        return Together(troubles, troubles[0].Text) with
        {
            Mends = isEverywhere ? [$"leave_out: {Roster.Listed(troubles[0].Channels)}"] : [],
        };
    }

    private static string Describe(FindingKind kind, string[] channels) =>
        kind switch
        {
            FindingKind.Dead => "dead, with no change at all",
            FindingKind.SlowChannel => "slower than the rows, which 'locomode convert' mends",
            _ => "clipped at the sensor's limit",
        } + $": {Names.List(channels, 24)}";

    private static IEnumerable<Trouble> Troubles(Recording recording, Func<Recording, string, bool> isExplained)
    {
        if (Gaps(recording) is { } gaps)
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
            const string text =
                "only single rows are labelled; if they mark changes, put them in a 'time, label' file for --labels";
            yield return new Trouble(FindingKind.SingleRowLabels, recording, [], text);
        }

        // One buffer serves all channels, since their copies would pile up to the size of the recording.
        float[] column = new float[recording.Rows];
        var byKind = recording
            .Channels.Index()
            .Where(channel => recording.Rows >= TellingRows && !isExplained(recording, channel.Item))
            .GroupBy(channel => KindOf(recording.Column(channel.Index, column)), channel => channel.Item);
        foreach (var channels in byKind)
        {
            if (channels.Key is FindingKind kind)
            {
                yield return new Trouble(kind, recording, [.. channels], Describe(kind, [.. channels]));
            }
        }
    }

    private static Trouble? Gaps(Recording recording)
    {
        double limitS = Math.Max(2.5 * recording.PeriodS, 0.004);
        int count = 0;
        double lastS = double.NaN;
        (double AtS, double LengthS) longest = default;
        for (int row = 0; row < recording.Rows; row++)
        {
            // Rows with no values are as much a gap as rows that are not there.
            if (recording.Sample(row) is [] or [float.NaN, ..] && !recording.Sample(row).ContainsAnyExcept(float.NaN))
            {
                continue;
            }

            double stepS = recording.TimesS[row] - lastS;
            count += stepS > limitS ? 1 : 0;
            longest = stepS > longest.LengthS ? (lastS, stepS) : longest;
            lastS = recording.TimesS[row];
        }

        if (count == 0)
        {
            return null;
        }

        string effect =
            longest.LengthS > Guarding.Guard.RestartAfterS ? "; nothing is learned across a gap of over 1 s" : "";
        string text = string.Create(
            CultureInfo.InvariantCulture,
            $"{count} gap{(count == 1 ? "" : "s")} in time, the longest of {longest.LengthS:G4} s, "
                + $"{longest.AtS - recording.TimesS[0]:F2} s after the start{effect}"
        );
        return new Trouble(FindingKind.Gaps, recording, [], text, longest.LengthS);
    }

    private static FindingKind? KindOf(float[] column)
    {
        float[] values = Array.TrueForAll(column, float.IsFinite) ? column : Array.FindAll(column, float.IsFinite);
        return values.Length == 0 || !values.AsSpan().ContainsAnyExcept(values[0]) ? FindingKind.Dead
            : values != column && SharedClock.IsSlow(column) ? FindingKind.SlowChannel
            : IsClipped(values) ? FindingKind.Clipped
            : null;
    }

    // A switch has only its ends.
    private static bool IsSwitch(float[] values) => values.Distinct().Take(10).Count() < 10;

    // A signal only brushes its true extremes. It comes back to a rail again and again, and stays there.
    private static bool IsRail(float[] values, int side)
    {
        float extreme = float.MinValue;
        foreach (float value in values)
        {
            extreme = side * value > extreme ? side * value : extreme;
        }

        // An unloaded cell rests at a lowest value of zero or more.
        int atExtreme = values.AsSpan().Count(side * extreme);
        if (extreme == 0 || (side < 0 && extreme < 0) || atExtreme <= Math.Max(0.005 * values.Length, 8))
        {
            return false;
        }

        int visits = 0;
        float nearest = float.MinValue;
        for (int row = 0; row < values.Length; row++)
        {
            float value = side * values[row];
            visits += value == extreme && row > 0 && values[row - 1] != values[row] ? 1 : 0;
            nearest = value < extreme && value > nearest ? value : nearest;
        }

        return visits >= 3 && atExtreme > (3 * values.AsSpan().Count(side * nearest)) + 5;
    }

    private sealed record Trouble(
        FindingKind Kind,
        Recording Recording,
        string[] Channels,
        string Text,
        double Size = 0
    );
}
