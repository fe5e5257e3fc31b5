using System.Text.RegularExpressions;
using Locomode.Data.Choices;
using Locomode.Data.Columns;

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

    [GeneratedRegex(@"^AB\d+_Circuit_\d+_(raw|post)\.csv(\.gz)?$")]
    private static partial Regex TrialName();

    [GeneratedRegex(@"^AB\d{3}$")]
    private static partial Regex PersonName();
}
