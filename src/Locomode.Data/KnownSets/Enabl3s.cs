using System.Text.RegularExpressions;
using Locomode.Data.Choices;
using Locomode.Data.Columns;

namespace Locomode.Data.KnownSets;

/// <summary>The ENABL3S layout, as its author's code has it; no original file was at hand.</summary>
internal static partial class Enabl3s
{
    /// <summary>Not channels: each lists the 1-based rows of its events, packed at the top.</summary>
    private static string[] EventColumns { get; } =
    ["Right_Heel_Contact", "Right_Toe_Off", "Left_Heel_Contact", "Left_Toe_Off"];

    private static string[] DerivedLabels => ["phase", "right_phase", "left_phase", "transition"];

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

    public static KnownSetFacts? Facts(TableLayout layout, string path)
    {
        // Any lab might have a Right_Shank_Ax and a Mode, so there must be more.
        bool Has(params string[] columns) => columns.All(layout.Names.Contains);
        bool hasMore = IsTrial(path) || Has(EventColumns) || Has("Right_Shank_Gy", "Left_Shank_Ax", "Left_Shank_Gy");
        if (!Has("Mode", "Right_Shank_Ax") || !hasMore)
        {
            return null;
        }

        var modes = Renaming.OfCodes(0, "sit", "level", "ramp_up", "ramp_down", "stair_up", "stair_down", "stand");
        return new KnownSetFacts("ENABL3S", modes)
        {
            CodedColumns = ["Mode"],
            Rate = IsTrial(path) ? (1000, "in the code of ENABL3S's author") : null,
            EventColumns = EventColumns,
            DerivedLabels = layout.Names.Contains(EventColumns[0]) ? DerivedLabels : [],
        };
    }

    private static bool IsTrial(string path) => TrialName().IsMatch(Path.GetFileName(path));

    [GeneratedRegex(@"^AB\d+_Circuit_\d+_(raw|post)\.csv(\.gz)?$")]
    private static partial Regex TrialName();

    [GeneratedRegex(@"^AB\d{3}$")]
    private static partial Regex PersonName();
}
