using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;

namespace Locomode.Reports.Pages;

/// <summary>
/// A long series as whole multiples of a power of ten, each written as its change from the one before. Compressed, that
/// is little more than a byte for each value. report.js turns it back into an array.
/// </summary>
internal static class DeltaCoding
{
    // More levels than a channel's row has pixels, even in a saved PNG.
    private const int FewestLevels = 250;

    /// <summary>Rounded to a 250th of their range or finer. What is not a number becomes a hole.</summary>
    public static JsonObject Of(IReadOnlyList<double> values)
    {
        double[] known = [.. values.Where(double.IsFinite).DefaultIfEmpty()];
        double range = known.Max() - known.Min();
        double step = range > 0 ? range / FewestLevels : Math.Abs(known[0]) * 1e-6;
        return Of(values, step > 0 ? step : 1);
    }

    /// <summary>Rounded to this step or finer.</summary>
    public static JsonObject Of(IEnumerable<double> values, double step)
    {
        int exponent = (int)Math.Floor(Math.Log10(step) + 1e-9);
        double scale = Math.Pow(10, -exponent);
        var deltas = new StringBuilder();
        double last = 0;
        foreach (double value in values)
        {
            if (double.IsFinite(value))
            {
                double level = Math.Round(value * scale);
                deltas.Append(CultureInfo.InvariantCulture, $"{(long)(level - last)}");
                last = level;
            }

            deltas.Append(',');
        }

        return new JsonObject { ["exponent"] = exponent, ["deltas"] = deltas.ToString() };
    }
}
