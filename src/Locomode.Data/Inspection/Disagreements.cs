using System.Globalization;
using Locomode.Data.Recordings;
using Locomode.Data.Statistics;

namespace Locomode.Data.Inspection;

/// <summary>
/// Finds recordings whose scale or signs differ from the rest: other units, or a sensor worn the wrong way. Each is
/// compared label by label, since a file of sitting differs from one of stairs with nothing wrong at all.
/// </summary>
internal static class Disagreements
{
    // Well past what people differ by, and well short of the 9.8 between g and m/s2.
    private const double OtherScale = 5;

    private const double LeastSeconds = 2;

    public static IEnumerable<string> Among(IReadOnlyList<Recording> recordings)
    {
        Shape[] shapes = [.. recordings.SelectMany((recording, index) => Shapes(recording, index))];
        var usual = shapes
            .GroupBy(shape => (shape.Channel, shape.Label))
            .Where(same => same.Count() > 1)
            .ToDictionary(same => same.Key, Usual);

        // Where a channel is nearly still, as a gyroscope is in sitting, its size is chance.
        var largest = usual
            .Values.GroupBy(shape => shape.Channel)
            .ToDictionary(own => own.Key, own => own.Max(shape => shape.Size));
        var findings = shapes
            .Where(shape =>
                usual.GetValueOrDefault((shape.Channel, shape.Label))?.Size
                > largest.GetValueOrDefault(shape.Channel) / 2
            )
            .GroupBy(shape => (shape.Recording, shape.Channel))
            .Select(own =>
                (own.Key, Finding: Finding([.. own.Select(shape => (shape, usual[(shape.Channel, shape.Label)]))]))
            )
            .Where(found => found.Finding is not null);
        return findings
            .GroupBy(found => (found.Key.Recording, found.Finding), found => found.Key.Channel)
            .Select(found =>
                $"{recordings[found.Key.Recording].Place}: unlike the other files, {Names.List(found, 6)} "
                + $"{found.Key.Finding}"
            );
    }

    /// <summary>
    /// Words for a channel that is this many times its usual size, naming the likely mix-up of units.
    /// </summary>
    public static string Scaled(double ratio)
    {
        double factor = Math.Max(ratio, 1 / ratio);
        string units = factor switch
        {
            < 20 => "(g against m/s2, or another range setting?)",
            < 150 => "(degrees against radians?)",
            _ => "(other units, or raw counts?)",
        };
        string about =
            factor < 20 ? "10"
            : factor < 150 ? "50"
            : "1000";
        return string.Create(
            CultureInfo.InvariantCulture,
            $"some {about} times {(ratio > 1 ? "larger" : "smaller")} in scale {units}"
        );
    }

    // Only what holds for most of the file's time counts.
    private static string? Finding(List<(Shape Own, Shape Usual)> pairs)
    {
        double seconds = pairs.Sum(pair => pair.Own.Seconds);
        var scaled = pairs
            .Where(pair =>
                pair.Own.Size > 0 && Math.Abs(Math.Log(pair.Own.Size / pair.Usual.Size)) > Math.Log(OtherScale)
            )
            .ToList();
        if (scaled.Sum(pair => pair.Own.Seconds) > 0.8 * seconds && scaled.TrueForAll(pair => pair.Usual.Size > 0))
        {
            return $"are {Scaled(Math.Exp(scaled.Average(pair => Math.Log(pair.Own.Size / pair.Usual.Size))))}";
        }

        // Gravity gives an accelerometer's mean a sign, and the quick swing gives a gyroscope's skew one.
        var flipped = pairs.Where(pair =>
            (Math.Abs(pair.Usual.Offset) > 0.7 && pair.Own.Offset * Math.Sign(pair.Usual.Offset) < -0.6)
            || (
                Math.Abs(pair.Usual.Skew) > 0.5
                && pair.Own.Skew * Math.Sign(pair.Usual.Skew) < -0.5
                && Math.Abs(pair.Usual.Offset) < 0.2
            )
        );
        return flipped.Sum(pair => pair.Own.Seconds) > 0.5 * seconds
            ? "have the opposite sign (worn upside down, or on the other leg?)"
            : null;
    }

    // A sign is usual only if most files share it, so each is the weakest that three files in four still reach.
    private static Shape Usual(IEnumerable<Shape> same)
    {
        Shape[] all = [.. same];
        return all.Length == 2
            ? all[0]
            : all[0] with
            {
                Size = Quantile.Of(all.Select(shape => shape.Size), 0.5),
                Offset = Shared([.. all.Select(shape => shape.Offset)]),
                Skew = Shared([.. all.Select(shape => shape.Skew)]),
            };

        static double Shared(double[] values)
        {
            Array.Sort(values);
            int odd = Math.Max(1, values.Length / 4);
            return values[odd] > 0 ? values[odd] : Math.Min(0, values[^(odd + 1)]);
        }
    }

    private static IEnumerable<Shape> Shapes(Recording recording, int index)
    {
        foreach (var label in recording.Episodes().GroupBy(episode => episode.Label ?? ""))
        {
            double seconds = label.Sum(episode => episode.Rows) * recording.PeriodS;
            bool isLeftOver = label.Key.Length == 0 && label.Sum(episode => episode.Rows) < recording.Rows;
            foreach (
                var (channel, name) in recording.Channels.Index().Where(_ => seconds >= LeastSeconds && !isLeftOver)
            )
            {
                Moments moments = default;
                foreach (var episode in label)
                {
                    for (int row = episode.Start; row < episode.End; row++)
                    {
                        moments.Add(recording.Sample(row)[channel]);
                    }
                }

                if (moments.Deviation > 0)
                {
                    yield return new Shape(
                        index,
                        name,
                        label.Key,
                        seconds,
                        moments.Size,
                        moments.Mean / moments.Size,
                        moments.Skew
                    );
                }
            }
        }
    }

    // Size is the root mean square, and offset the mean as a share of it.
    private sealed record Shape(
        int Recording,
        string Channel,
        string Label,
        double Seconds,
        double Size,
        double Offset,
        double Skew
    );
}
