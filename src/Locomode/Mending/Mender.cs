namespace Locomode.Mending;

/// <summary>Makes a list of mends to one sample after another, in double precision and without allocating.</summary>
internal sealed class Mender
{
    private readonly Step[] _steps;
    private readonly double[] _values;
    private readonly double[] _before;
    private readonly float[] _mended;

    /// <param name="mends">In order.</param>
    /// <param name="channels">The names of a sample's values, among which is every channel of the mends.</param>
    public Mender(IEnumerable<ValueMend> mends, string[] channels)
    {
        _steps = [.. mends.Select(Plan)];
        _values = new double[channels.Length];
        _before = new double[channels.Length];
        _mended = new float[channels.Length];

        Step Plan(ValueMend mend) =>
            mend is ChannelMend single
                ? new Step(single, IndexOf(single.Channel), [])
                : new Step(null, -1, [.. ((SumMend)mend).Sums.Select(sum => (IndexOf(sum.Channel), Terms(sum.Terms)))]);

        (int, double)[] Terms((string Channel, double Weight)[] terms) =>
            [.. terms.Select(term => (IndexOf(term.Channel), term.Weight))];

        int IndexOf(string channel) => Array.IndexOf(channels, channel);
    }

    /// <summary>The mended sample, until the next call. One of the wrong length is left for the guard.</summary>
    public ReadOnlySpan<float> Mended(ReadOnlySpan<float> sample)
    {
        if (sample.Length != _values.Length)
        {
            return sample;
        }

        for (int channel = 0; channel < sample.Length; channel++)
        {
            _values[channel] = sample[channel];
        }

        Apply(_values);
        for (int channel = 0; channel < sample.Length; channel++)
        {
            _mended[channel] = (float)_values[channel];
        }

        return _mended;
    }

    public void Apply(Span<double> values)
    {
        foreach (var step in _steps)
        {
            if (step.Single is not null)
            {
                values[step.Channel] = step.Single.Apply(values[step.Channel]);
                continue;
            }

            values.CopyTo(_before);
            foreach (var (channel, terms) in step.Sums)
            {
                values[channel] = 0;
                foreach (var (source, weight) in terms)
                {
                    values[channel] = SumMend.Add(values[channel], weight, _before[source]);
                }
            }
        }
    }

    /// <summary>
    /// Turns values into ones that the mends would give them from, for simulating a sensor. It is exact for sums whose
    /// weights are at right angles, as a turn's and an exchange's are.
    /// </summary>
    public void Undo(Span<double> values)
    {
        foreach (var step in Enumerable.Reverse(_steps))
        {
            if (step.Single is { Rule: MendRule.Factor })
            {
                values[step.Channel] /= step.Single.First;
            }
            else if (step.Single is { Rule: MendRule.SignedBits } && values[step.Channel] < 0)
            {
                values[step.Channel] += 1L << (int)step.Single.First;
            }

            values.CopyTo(_before);
            foreach (var (channel, terms) in step.Sums)
            {
                MoveToSum(values, terms, _before[channel]);
            }
        }
    }

    private static void MoveToSum(Span<double> values, (int Source, double Weight)[] terms, double wanted)
    {
        double squares = terms.Sum(term => term.Weight * term.Weight);
        double lacking = wanted;
        foreach (var (source, weight) in terms)
        {
            lacking -= weight * values[source];
        }

        foreach (var (source, weight) in terms)
        {
            values[source] += squares > 0 ? weight * lacking / squares : 0;
        }
    }

    private sealed record Step(
        ChannelMend? Single,
        int Channel,
        (int Channel, (int Source, double Weight)[] Terms)[] Sums
    );
}
