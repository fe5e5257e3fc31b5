using System.Text.RegularExpressions;
using Locomode.Data.Choices;
using Locomode.Data.Labelling;
using Locomode.Data.Tables;

namespace Locomode.Data.KnownSets;

/// <summary>The ENABL3S layout, as its author's code has it; no original file was at hand.</summary>
internal static partial class Enabl3s
{
    /// <summary>Not channels: each lists the 1-based rows of its events, packed at the top.</summary>
    public static string[] EventColumns { get; } =
    ["Right_Heel_Contact", "Right_Toe_Off", "Left_Heel_Contact", "Left_Toe_Off"];

    private static string[] DerivedLabels => ["phase", "right_phase", "left_phase", "transition"];

    public static bool IsTrial(string path) => TrialName().IsMatch(Path.GetFileName(path));

    /// <summary>Why a file in a person's folder is not to be read, if it is not.</summary>
    public static string? WhyPassedOver(string path)
    {
        var folder = new FileInfo(path).Directory;
        string name = Path.GetFileName(path);
        string processed = Path.Combine(
            folder?.Parent?.FullName ?? "",
            "Processed",
            name.Replace("_raw.", "_post.", StringComparison.Ordinal)
        );
        if (IsTrial(path))
        {
            return folder?.Name == "Raw" && File.Exists(processed) ? "the same trial is in Processed" : null;
        }

        bool inPersonsFolder = new[] { folder, folder?.Parent }.Any(person =>
            person is not null
            && PersonName().IsMatch(person.Name)
            && person
                .EnumerateDirectories()
                .Any(kind => kind.Name is "Raw" or "Processed" && kind.EnumerateFiles().Any(f => IsTrial(f.Name)))
        );
        return inPersonsFolder ? "not one of ENABL3S's circuits" : null;
    }

    public static ReadOptions Apply(ReadOptions options, TableLayout layout)
    {
        string? wanted = (options.LabelColumn ?? options.Model?.Parts.Provenance.LabelColumn)?.ToLowerInvariant();
        bool derived =
            DerivedLabels.Contains(wanted)
            && Names.IndexOf(layout.Names, wanted!) < 0
            && layout.Names.Contains(EventColumns[0]);
        bool isMode =
            derived
            || wanted is null or "mode"
            || options.LabelColumn is null && Names.IndexOf(layout.Names, wanted) < 0;
        return options with
        {
            LabelColumn = derived ? "Mode" : options.LabelColumn,
            DerivedLabel = derived ? wanted : null,
            NotChannels = [.. options.NotChannels, .. EventColumns.Select(column => $"{column}*")],
            LabelCodes = isMode
                ? Renaming.OfCodes(0, "sit", "level", "ramp_up", "ramp_down", "stair_up", "stair_down", "stand")
                : [],
        };
    }

    /// <summary>Labels a recording of modes with phases, or with modes and the transitions between them.</summary>
    /// <param name="modes">The recording, with its modes by name.</param>
    /// <param name="lists">The event columns, as channels.</param>
    /// <param name="wanted">One of the derived labels.</param>
    public static Recording Derive(Recording modes, Recording lists, string wanted)
    {
        (int Row, string Name)[] events =
        [
            .. lists.Channels.SelectMany(
                (name, list) =>
                    lists
                        .Column(list)
                        .Where(number => number >= 1 && number <= modes.Rows)
                        .Select(number => ((int)number - 1, name))
            ),
        ];
        return modes with
        {
            Labels =
                wanted == "transition"
                    ? WithTransitions(modes.Labels, [.. events.Select(one => one.Row).Distinct().Order()])
                    : GaitEvents.Phases(
                        events.Select(one => (modes.TimesS[one.Row], (string?)one.Name)),
                        modes.TimesS,
                        wanted == "left_phase"
                    ),
            Notes = modes.Notes with { LabelColumn = wanted, LabelReason = "derived from the event columns" },
        };
    }

    // Shen et al.: the span between two gait events is a transition if it ends in another mode than it began in.
    // A span with a sit or a stand in it can hold several changes; each then takes up to half a stride either side.
    private static string?[] WithTransitions(string?[] modes, int[] eventRows)
    {
        string?[] labels = [.. modes];
        int reach = (int)(
            Quantile.Median(eventRows.Zip(eventRows.Skip(4), (first, next) => (next - first) / 2.0)) ?? 0
        );
        foreach (
            int change in Enumerable.Range(1, Math.Max(0, modes.Length - 1)).Where(row => modes[row] != modes[row - 1])
        )
        {
            int start = Math.Max(eventRows.LastOrDefault(row => row < change, 0), change - reach);
            int end = Math.Min(eventRows.FirstOrDefault(row => row >= change, modes.Length), change + reach);
            labels
                .AsSpan(start..end)
                .Fill(
                    modes[change - 1] is null || modes[change] is null ? null : $"{modes[change - 1]}>{modes[change]}"
                );
        }

        return labels;
    }

    [GeneratedRegex(@"^AB\d+_Circuit_\d+_(raw|post)\.csv(\.gz)?$")]
    private static partial Regex TrialName();

    [GeneratedRegex(@"^AB\d{3}$")]
    private static partial Regex PersonName();
}
