using Locomode.Data.Columns;

namespace Locomode.Data.Grouping;

/// <summary>Arrays of one length in one group of a file, as the columns of a table.</summary>
/// <param name="Group">The path of the group.</param>
/// <param name="Rows">The length that they share.</param>
/// <param name="Columns">Their columns, but for the clock.</param>
internal sealed record Block(string[] Group, int Rows, BlockColumn[] Columns)
{
    /// <summary>What tells it from the other blocks of its group, such as data2. Empty if it needs nothing.</summary>
    public string Tag { get; init; } = "";

    /// <summary>The names of its arrays.</summary>
    public string[] Arrays { get; init; } = [];

    public BlockClock? Clock { get; init; }

    public (double Hz, string Origin)? Rate { get; init; }

    /// <summary>The groups that tell it from the other sensors of its recording.</summary>
    public string Sensor { get; init; } = "";

    public bool IsOnRequest { get; init; }

    /// <summary>Whether it gives only outputs, and so sets neither the rate nor the length of its recording.</summary>
    public bool Follows
    {
        get => field || IsEvents;
        init;
    }

    public double Values => (double)Rows * Columns.Length;

    /// <summary>Whether it has only labels, each of which holds until the next.</summary>
    public bool IsEvents => Columns.Length > 0 && Columns.All(column => column.IsLabelLike);

    public double? RateHz => Clock?.RateHz ?? Rate?.Hz;

    public double? DurationS => Clock is { } clock ? clock.EndS - clock.StartS : Rows / Rate?.Hz;

    public string Name =>
        Tag.Length == 0 && Group.Length > 0 && Arrays.Length > 1
            ? string.Join('/', Group)
            : Names.List(Arrays.Select(array => string.Join('/', [.. Group, array])), 2);

    public string Summary => $"{Name} ({Rows} rows)";
}

/// <param name="Column">Its values, under the name that it has beside any other block.</param>
/// <param name="NameInTrial">Its name once its block is known to be a trial: acc_x, where the other is acc2_x.</param>
internal sealed record BlockColumn(Column Column, string NameInTrial)
{
    /// <summary>Whether the file gives it only a place in a matrix.</summary>
    public bool IsNameless { get; init; }

    /// <summary>Text or codes, which must never be interpolated.</summary>
    public bool IsLabelLike { get; init; }
}
