using Locomode.Data.Recordings;

namespace Locomode.Learning.Examples;

/// <summary>The truth of one output on each tick of a run.</summary>
internal abstract record TickTruth
{
    /// <summary>Whether there is a truth to learn on a tick.</summary>
    public abstract bool Teaches(int tick);

    /// <summary>Leaves these ticks with nothing to learn.</summary>
    public abstract void Forget(Range ticks);

    /// <summary>Stretches of truths of this kind, end to end.</summary>
    public abstract TickTruth Joined(IReadOnlyList<(TickTruth Truth, int Start, int End)> pieces);

    protected static T[] Chain<TTruth, T>(
        IReadOnlyList<(TickTruth Truth, int Start, int End)> pieces,
        Func<TTruth, T[]> column
    )
        where TTruth : TickTruth
    {
        var chained = new T[pieces.Sum(piece => piece.End - piece.Start)];
        int filled = 0;
        foreach (var (truth, start, end) in pieces)
        {
            Array.Copy(column((TTruth)truth), start, chained, filled, end - start);
            filled += end - start;
        }

        return chained;
    }
}

/// <param name="Known">The index of each tick's label, or -1 where it has none.</param>
/// <param name="Taught">
/// The same, but <see cref="TickRun.Withheld"/> where a split keeps the tick from training.
/// </param>
internal sealed record LabelTruth(int[] Known, int[] Taught) : TickTruth
{
    /// <param name="recording">The recording.</param>
    /// <param name="column">Its labels.</param>
    /// <param name="labels">Those that are learned.</param>
    /// <param name="rows">The row on which each tick was completed.</param>
    public static LabelTruth Of(Recording recording, string?[] column, string[] labels, List<int> rows)
    {
        var indexes = labels.Index().ToDictionary(label => label.Item, label => label.Index);
        int[] known = [.. rows.Select(row => column[row] is string label ? indexes.GetValueOrDefault(label, -1) : -1)];
        return new(known, [.. rows.Select((row, tick) => recording.IsIncluded(row) ? known[tick] : TickRun.Withheld)]);
    }

    public override bool Teaches(int tick) => Taught[tick] >= 0;

    public override void Forget(Range ticks)
    {
        foreach (ref int label in Taught.AsSpan(ticks))
        {
            label = Math.Min(label, -1);
        }
    }

    public override LabelTruth Joined(IReadOnlyList<(TickTruth Truth, int Start, int End)> pieces) =>
        new(Chain(pieces, (LabelTruth one) => one.Known), Chain(pieces, (LabelTruth one) => one.Taught));
}

/// <param name="Values">NaN where there is none to learn from.</param>
internal sealed record NumberTruth(float[] Values) : TickTruth
{
    public static NumberTruth Of(Recording recording, float[] column, List<int> rows) =>
        new([.. rows.Select(row => recording.IsIncluded(row) ? column[row] : float.NaN)]);

    public override bool Teaches(int tick) => !float.IsNaN(Values[tick]);

    public override void Forget(Range ticks) => Values.AsSpan(ticks).Fill(float.NaN);

    public override NumberTruth Joined(IReadOnlyList<(TickTruth Truth, int Start, int End)> pieces) =>
        new(Chain(pieces, (NumberTruth one) => one.Values));
}
