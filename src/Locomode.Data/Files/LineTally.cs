namespace Locomode.Data.Files;

/// <summary>Counts something that happens on some lines, in constant memory, to tell the user once.</summary>
/// <param name="place">What a line is called.</param>
internal sealed class LineTally(string place = "line")
{
    public long Count { get; private set; }

    public long FirstLine { get; private set; }

    public void Add(long firstLine, long lines = 1)
    {
        FirstLine = Count == 0 ? firstLine : FirstLine;
        Count += lines;
    }

    public ReadWarning? Warning(string problem, WarningCause cause = WarningCause.Other) =>
        Count == 0 ? null : new(problem, cause, Where);

    public string Where => Count == 1 ? $"{place} {FirstLine}" : $"{Count} {place}s from {place} {FirstLine} on";
}
