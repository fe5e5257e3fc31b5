using System.Globalization;
using Locomode.Data.Recordings;

namespace Locomode.Reports.Text;

/// <summary>Figures and amounts as text for people.</summary>
internal static class NumberText
{
    public static string Figure(double? value, int decimals = 1) =>
        value?.ToString($"F{decimals}", CultureInfo.InvariantCulture) ?? "-";

    public static string Spread(double? value, double? spread, int decimals = 1) =>
        $"{Figure(value, decimals)} ({Figure(spread, decimals)})";

    public static string Short(double? value) => value?.ToString("G5", CultureInfo.InvariantCulture) ?? "-";

    /// <summary>Whether a cell is what these give where nothing was measured.</summary>
    public static bool IsNothing(string cell) => cell is "" or "-" or "- (-)";

    public static string Count(long count, string one, string? many = null) =>
        string.Create(CultureInfo.InvariantCulture, $"{count:N0} {(count == 1 ? one : many ?? $"{one}s")}");

    public static string Duration(double seconds) =>
        seconds < 120 ? $"{Figure(seconds)} s" : $"{Figure(seconds / 60)} min";

    public static string Amount(IReadOnlyCollection<Recording> recordings) =>
        $"{Count(recordings.Subjects().Length, "person", "people")}, {Count(recordings.Count, "recording")}, "
        + Duration(recordings.Sum(recording => recording.Rows * recording.PeriodS));
}
