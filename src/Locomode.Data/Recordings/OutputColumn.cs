using Locomode.Data.Clocks;
using Locomode.Decoding;

namespace Locomode.Data.Recordings;

/// <summary>The truth of one output on each row of a recording.</summary>
internal abstract record OutputColumn(string Name)
{
    /// <summary>Set if each row has what another column has some time later.</summary>
    public Forecast? Forecast { get; init; }

    /// <summary>At places between its rows, each NaN where there is none.</summary>
    public abstract OutputColumn At(double[] rows);

    public abstract bool IsKnownAt(int row);

    public abstract OutputColumn Slice(int start, int end);

    public abstract OutputColumn AtRows(IReadOnlyList<int> rows);

    /// <summary>At other times, each row holding until the next; unknown in its gaps.</summary>
    public abstract OutputColumn Held(double[] timesS, double[] wantedS);
}

/// <summary>Labels, with null where a row has none. The name is empty if the data has no such column.</summary>
internal sealed record LabelColumn(string Name, string?[] Labels) : OutputColumn(Name)
{
    public override bool IsKnownAt(int row) => Labels[row] is not null;

    public override LabelColumn At(double[] rows) =>
        this with
        {
            Labels = Array.ConvertAll(rows, row => double.IsNaN(row) ? null : Labels[(int)Math.Round(row)]),
        };

    public override LabelColumn Slice(int start, int end) => this with { Labels = Labels[start..end] };

    public override LabelColumn AtRows(IReadOnlyList<int> rows) =>
        this with
        {
            Labels = [.. rows.Select(row => Labels[row])],
        };

    public override LabelColumn Held(double[] timesS, double[] wantedS)
    {
        float[] rows = Resampling.To(wantedS, timesS, [.. timesS.Select((_, row) => (float)row)], interpolate: false);
        return this with
        {
            Labels = Array.ConvertAll(rows, row =>
                float.IsNaN(row) ? null : Labels[Math.Min((int)row, Labels.Length - 1)]
            ),
        };
    }

    /// <summary>The runs of one label, the unlabelled ones too, whatever the time does.</summary>
    public IEnumerable<Episode> Runs()
    {
        int start = 0;
        for (int row = 1; row <= Labels.Length; row++)
        {
            if (row == Labels.Length || Labels[row] != Labels[start])
            {
                yield return new Episode(Labels[start], start, row);
                start = row;
            }
        }
    }

    public LabelColumn Renamed(Func<string, string?> rename)
    {
        string?[]? labels = null;
        foreach (var run in Runs())
        {
            if (run.Label is not null && rename(run.Label) is var name && name != run.Label)
            {
                labels ??= [.. Labels];
                labels.AsSpan(run.Start..run.End).Fill(name);
            }
        }

        return labels is null ? this : this with { Labels = labels };
    }
}

/// <summary>Numbers to estimate, with NaN where a row has none.</summary>
internal sealed record NumberColumn(string Name, float[] Values) : OutputColumn(Name)
{
    /// <summary>Whether they are the share of the stride gone by, from 0 to 1, and not a target.</summary>
    public bool IsCycle { get; init; }

    /// <summary>For a cycle that was found, and so is model-labelled: where its zero is. Otherwise null.</summary>
    public string? FoundZero { get; init; }

    public override bool IsKnownAt(int row) => !float.IsNaN(Values[row]);

    public override NumberColumn At(double[] rows) =>
        this with
        {
            Values = Array.ConvertAll(rows, row =>
                double.IsNaN(row)
                    ? float.NaN
                    : float.Lerp(Values[(int)row], Values[(int)Math.Ceiling(row)], (float)(row % 1))
            ),
        };

    public override NumberColumn Slice(int start, int end) => this with { Values = Values[start..end] };

    public override NumberColumn AtRows(IReadOnlyList<int> rows) =>
        this with
        {
            Values = [.. rows.Select(row => Values[row])],
        };

    public override NumberColumn Held(double[] timesS, double[] wantedS) =>
        this with
        {
            Values = Resampling.To(wantedS, timesS, Values, interpolate: false),
        };
}
