namespace Locomode.Data.Recordings;

/// <summary>Rows from <paramref name="Start"/> up to <paramref name="End"/> that share a label, or have none.</summary>
internal readonly record struct Episode(string? Label, int Start, int End)
{
    public int Rows => End - Start;
}
