using Locomode.Data.Roles;

namespace Locomode.Data.Clocks;

/// <summary>
/// Angles jump by a whole turn and quaternions change sign with no movement at all, so that a value between two
/// samples would be nonsense. This takes such jumps out before channels are resampled, and restores their range after.
/// </summary>
internal sealed class Orientations
{
    private static readonly double[] Turns = [360, 2 * Math.PI];

    private readonly List<int[]> _quaternions = [];
    private readonly List<(int Channel, double Turn, double Lowest)> _angles = [];

    /// <summary>Finds them among some channels, by their values, and makes them continuous in place.</summary>
    public Orientations(string[] names, float[][] columns)
    {
        var neighbours = Enumerable
            .Range(0, Math.Max(0, columns.Length - 3))
            .Select(first => Enumerable.Range(first, 4).ToArray());
        foreach (int[] set in Axes.Quaternions(names).Concat(neighbours))
        {
            if (
                !_quaternions.Exists(taken => taken.Intersect(set).Any())
                && IsUnit([.. set.Select(channel => columns[channel])])
            )
            {
                _quaternions.Add(set);
                KeepSign([.. set.Select(channel => columns[channel])]);
            }
        }

        foreach (var (channel, column) in columns.Index())
        {
            if (Turns.FirstOrDefault(turn => Wraps(column, turn)) is > 0 and var turn)
            {
                _angles.Add((channel, turn, column.Any(value => value < -0.01 * turn) ? -turn / 2 : 0));
                Unwrap(column, turn);
            }
        }
    }

    public IEnumerable<int> QuaternionChannels => _quaternions.SelectMany(parts => parts);

    /// <summary>Brings the resampled channels back to a norm of 1, or into one turn, in place.</summary>
    public void Restore(float[][] columns)
    {
        foreach (float[][] parts in _quaternions.Select(set => set.Select(channel => columns[channel]).ToArray()))
        {
            for (int row = 0; row < parts[0].Length; row++)
            {
                float norm = MathF.Sqrt(Dot(parts, row, row));
                if (norm > 0)
                {
                    Scale(parts, row, 1 / norm);
                }
            }
        }

        foreach (var (channel, turn, lowest) in _angles)
        {
            foreach (ref float value in columns[channel].AsSpan())
            {
                value -= (float)(turn * Math.Floor((value - lowest) / turn));
            }
        }
    }

    private static float Dot(float[][] parts, int first, int second) =>
        (parts[0][first] * parts[0][second])
        + (parts[1][first] * parts[1][second])
        + (parts[2][first] * parts[2][second])
        + (parts[3][first] * parts[3][second]);

    private static void Scale(float[][] parts, int row, float factor)
    {
        foreach (float[] part in parts)
        {
            part[row] *= factor;
        }
    }

    private static IEnumerable<int> KnownRows(float[][] parts) =>
        Enumerable.Range(0, parts[0].Length).Where(row => Dot(parts, row, row) > 0);

    private static bool IsUnit(float[][] parts) =>
        KnownRows(parts).Any() && KnownRows(parts).All(row => Math.Abs(Dot(parts, row, row) - 1) < 0.03);

    private static void KeepSign(float[][] parts)
    {
        int before = -1;
        foreach (int row in KnownRows(parts))
        {
            Scale(parts, row, before >= 0 && Dot(parts, before, row) < -0.5 ? -1 : 1);
            before = row;
        }
    }

    // It stays within one turn, and its steps are either small or nearly the whole turn.
    private static bool Wraps(float[] column, double turn)
    {
        var known = column.Where(float.IsFinite);
        if (
            !known.All(value => Math.Abs(value) <= 0.501 * turn)
            && !known.All(value => value >= 0 && value <= 1.001 * turn)
        )
        {
            return false;
        }

        var steps = known.Zip(known.Skip(1), (before, after) => Math.Abs(after - before) / turn);
        return steps.Any(step => step > 0.8) && steps.Count(step => step is > 0.2 and <= 0.8) <= column.Length / 100;
    }

    private static void Unwrap(float[] column, double turn)
    {
        double before = double.NaN;
        foreach (ref float value in column.AsSpan())
        {
            value += double.IsFinite(before + value) ? (float)(turn * Math.Round((before - value) / turn)) : 0;
            before = float.IsFinite(value) ? value : before;
        }
    }
}
