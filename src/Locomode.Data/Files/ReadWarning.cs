namespace Locomode.Data.Files;

/// <summary>The causes of warnings whose words differ from file to file, or that other code looks for.</summary>
internal enum WarningCause
{
    /// <summary>Warnings of no listed cause are the same only if their words are.</summary>
    Other,
    MissingValues,
    NotUtf8,
    EndsEarly,
    DoubtfulRate,
    SeveralClocks,
    SeveralSensors,
    SharedTime,
    UncomputedFormulas,
    UnplacedArrays,
}

/// <summary>Something that was guessed, passed over or missing in one table.</summary>
/// <param name="Problem">What, without its place.</param>
/// <param name="Cause">What it shares with the same warning of another file.</param>
/// <param name="Lines">Where in the table, as in "line 7"; null if it is of the whole.</param>
internal sealed record ReadWarning(string Problem, WarningCause Cause = WarningCause.Other, string? Lines = null)
{
    public string Text => Lines is null ? Problem : $"{Lines}: {Problem}";

    /// <summary>Equal for warnings that are to be told as one.</summary>
    public (WarningCause Cause, string Problem) Kind => (Cause, Cause == WarningCause.Other ? Problem : "");
}
