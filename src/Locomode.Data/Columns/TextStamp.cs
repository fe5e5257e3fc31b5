using System.Globalization;
using System.Text.RegularExpressions;

namespace Locomode.Data.Columns;

/// <summary>Dates and times of day, as seconds.</summary>
internal static partial class TextStamp
{
    private const double DayS = TimeUnit.DayS;
    private const double HourS = 3600;

    /// <summary>
    /// A date that starts with its year gives Unix seconds. Of any other date only the time of day is used, so it
    /// never matters whether 01/02 is in January.
    /// </summary>
    /// <param name="cell">The text.</param>
    /// <param name="seconds">The time it gives.</param>
    /// <param name="wrapS">The time at which this kind of stamp starts again from 0, or 0 if it never does.</param>
    public static bool TryParse(ReadOnlySpan<char> cell, out double seconds, out double wrapS)
    {
        seconds = 0;
        wrapS = 0;
        var match = cell.Length < 96 && cell.Contains(':') ? Stamp().Match(cell.ToString()) : Match.Empty;
        if (!match.Success)
        {
            return false;
        }

        bool hasHours = match.Groups["hours"].Success;
        double hours = Number(match, "hours");
        if (match.Groups["half"].Success)
        {
            hours = (hours % 12) + (match.Groups["half"].Value is "p" or "P" ? 12 : 0);
        }

        double fraction = Number(match, "fraction") / Math.Pow(10, match.Groups["fraction"].Length);
        double whole = (hours * HourS) + (Number(match, "minutes") * 60) + Number(match, "seconds");
        if (match.Groups["year"].Success)
        {
            string date = $"{match.Groups["year"]}-{match.Groups["month"]}-{match.Groups["day"]}";
            if (!DateOnly.TryParse(date, CultureInfo.InvariantCulture, out var day))
            {
                return false;
            }

            double zoneS = (Number(match, "zoneHours") * HourS) + (Number(match, "zoneMinutes") * 60);
            whole += (day.DayNumber - new DateOnly(1970, 1, 1).DayNumber) * DayS;
            whole -= match.Groups["zoneSign"].Value == "-" ? -zoneS : zoneS;
        }
        else
        {
            wrapS = hasHours ? DayS : HourS;
        }

        seconds = whole + fraction;
        return true;
    }

    private static double Number(Match match, string group) =>
        match.Groups[group].Success ? double.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture) : 0;

    [GeneratedRegex(
        @"^((?<year>[0-9]{4})[-/.](?<month>[0-9]{1,2})[-/.](?<day>[0-9]{1,2})[T_ ]+"
            + @"|[0-9]{1,2}[-/. ](\w{1,9})[-/. ][0-9]{2,4},?[T_ ]+|[0-9]+ days? )?"
            + @"((?<hours>[0-9]{1,2}):)?(?<minutes>[0-9]{1,2}):(?<seconds>[0-9]{1,2})([.,:_](?<fraction>[0-9]{1,9}))?"
            + @"( ?(?<half>[apAP])[mM])?( ?(Z|UTC|GMT))?"
            + @"( ?(?<zoneSign>[-+])(?<zoneHours>[0-9]{2}|[0-9]\b):?(?<zoneMinutes>[0-9]{2})?)?"
            // The zone's name adds nothing to its offset, and without one the time is taken as it stands.
            + @"( ?\[[-+\w/:]+\]| \([\w ]+\)| [A-Z]{3,5}| [A-Z][a-z]+/[\w/]+)?$",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex Stamp();
}
