using System.Globalization;

namespace Locomode.Decoding;

/// <summary>What a name such as "hip+100ms" asks for: a column's value so much later.</summary>
internal readonly record struct Forecast(string Column, double HorizonMs)
{
    /// <summary>Far beyond what movement can be foreseen.</summary>
    public const double LongestHorizonMs = 10_000;

    /// <summary>Null for a name of any other form.</summary>
    public static Forecast? Parse(string name)
    {
        const NumberStyles style = NumberStyles.AllowDecimalPoint | NumberStyles.AllowTrailingWhite;
        int plus = name.LastIndexOf('+');
        return
            plus > 0
            && name.EndsWith("ms", StringComparison.OrdinalIgnoreCase)
            && double.TryParse(name.AsSpan()[(plus + 1)..^2], style, CultureInfo.InvariantCulture, out double ms)
            ? new Forecast(name[..plus].TrimEnd(), ms)
            : null;
    }
}
