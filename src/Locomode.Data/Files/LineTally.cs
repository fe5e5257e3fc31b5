namespace Locomode.Data.Files;

/// <summary>Counts something that happens on some lines, in constant memory, to tell the user once.</summary>
internal sealed class LineTally
{
    public long Count { get; private set; }

    public long FirstLine { get; private set; }

    public void Add(long line)
    {
        FirstLine = Count++ == 0 ? line : FirstLine;
    }

    public string Where => Count == 1 ? $"line {FirstLine}" : $"{Count} lines from line {FirstLine} on";
}
