using System.Numerics;
using Locomode.Data;

namespace Locomode.Learning.Analysis.Cycles;

/// <summary>Finds people whose cycle may start elsewhere in the stride than the others' does.</summary>
internal static class OddWalkers
{
    // Of a person's mean stride with the others'. Impaired gait is above it.
    private const double LeastCorrelation = 0.4;

    // With reversed signs a stride always fits somewhere else too. It takes this gain, this far away, to doubt it.
    private const double LeastGain = 0.02;
    private const double LeastShift = 0.15;
    private const int Shifts = 48;

    private const string Advice = "A sensor may be turned, or on the other leg; 'locomode inspect' looks for that";

    public static IEnumerable<string> Warnings(string[] people, Stretch[] stretches, string[] channels)
    {
        var strides = stretches.ToLookup(one => one.Recording.Subject);
        var means = people
            .Select(person => (Name: person, Strides: strides[person].SelectMany(StrideShape.StridesOf).ToArray()))
            .Where(person => person.Strides.Length > 0)
            .ToDictionary(person => person.Name, person => StrideShape.MeanOf([person.Strides]).Means);
        if (people.Except(means.Keys).ToArray() is [_, ..] without)
        {
            yield return $"{Names.List(without)}: no strides like the others' were found, and so there is no cycle";
        }

        // The worst is set aside before the rest are judged, since among few people it spoils their likeness too.
        while (means.Count > 1)
        {
            var (name, fit) = means
                .Select(person => (person.Key, Fit: Compare(person.Value, OthersThan(person.Key), channels)))
                .MaxBy(person => (person.Fit.IsOdd, person.Fit.Gain - person.Fit.Correlation));
            if (!fit.IsOdd)
            {
                break;
            }

            means.Remove(name);
            string how = fit.IsShifted
                ? $"they fit better {100 * Math.Abs(fit.Shift):F0}% of a stride away, with the opposite sign in "
                    + Names.List(fit.Reversed, 6)
                : FormattableString.Invariant($"they correlate with them at only {fit.Correlation:F2}");
            yield return $"{name}: the strides do not fit the others', so the cycle may start elsewhere: "
                + $"{how}. {Advice}";
        }

        Complex[] OthersThan(string name) =>
            StrideShape
                .MeanOf([
                    [.. means.Where(other => other.Key != name).Select(other => other.Value)],
                ])
                .Means;
    }

    private static Likeness Compare(Complex[] own, Complex[] others, string[] channels)
    {
        double size = Math.Sqrt(Products(own, own, 0).Sum() * Products(others, others, 0).Sum());
        double AnySigns(double shift) => Products(own, others, shift).Sum(Math.Abs) / size;
        var shifts = Enumerable.Range(-Shifts / 2, Shifts).Select(step => (double)step / Shifts).ToList();
        double far = shifts.Where(shift => Math.Abs(shift) >= LeastShift).MaxBy(AnySigns);
        double near = shifts.Where(shift => Math.Abs(shift) < LeastShift).Max(AnySigns);
        string[] reversed =
        [
            .. channels.Zip(Products(own, others, far)).Where(one => one.Second < 0).Select(one => one.First),
        ];
        return new Likeness(Products(own, others, 0).Sum() / size, AnySigns(far) - near, far, reversed);
    }

    // For each channel, with the first stride shifted.
    private static IEnumerable<double> Products(Complex[] one, Complex[] other, double shift) =>
        one.Zip(other, (own, theirs) => own * Complex.Conjugate(theirs))
            .Chunk(StrideShape.Harmonics)
            .Select(channel =>
                channel.Index().Sum(term => (term.Item * StrideShape.Turn((term.Index + 1) * shift)).Real)
            );

    private sealed record Likeness(double Correlation, double Gain, double Shift, string[] Reversed)
    {
        public bool IsShifted => Gain > LeastGain;

        public bool IsOdd => IsShifted || Correlation < LeastCorrelation;
    }
}
