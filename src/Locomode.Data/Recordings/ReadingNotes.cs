using Locomode.Data.Files;
using Locomode.Data.Mending;
using Locomode.Data.Roles;

namespace Locomode.Data.Recordings;

/// <summary>How a recording was read, for the user to check.</summary>
internal sealed record ReadingNotes
{
    /// <summary>Where the times came from.</summary>
    public string Time { get; init; } = "";

    /// <summary>Where the leading labels came from.</summary>
    public string LabelReason { get; init; } = "";

    /// <summary>The reason for each column that is not a channel.</summary>
    public IReadOnlyDictionary<string, LeftOutReason> LeftOut { get; init; } = new Dictionary<string, LeftOutReason>();

    /// <summary>For each column to learn that the file lacks, what would be said if every file did.</summary>
    public IReadOnlyDictionary<string, string> Lacking { get; init; } = new Dictionary<string, string>();

    /// <summary>The arrays of its file that play no part.</summary>
    public string[] Unread { get; init; } = [];

    public IReadOnlyList<ReadWarning> Warnings { get; init; } = [];

    /// <summary>The files of choices that applied.</summary>
    public string[] ChoicesFrom { get; init; } = [];

    /// <summary>Where each mend that it has had is written.</summary>
    public string[] Mends { get; init; } = [];

    public MendsMade Mended { get; init; } = MendsMade.None;

    /// <summary>Whether those allow channels that other recordings lack to be left out.</summary>
    public bool CommonChannels { get; init; }

    /// <summary>What was taken for granted about a whole data set, to be said once.</summary>
    public string? Assumption { get; init; }

    /// <summary>What the file from 'locomode label' calls it; empty if its own file is one recording.</summary>
    public string Part { get; init; } = "";

    /// <summary>Whether that file says to leave it out.</summary>
    public bool IsLeftOut { get; init; }

    public ReadingNotes Warn(string problem, WarningCause cause = WarningCause.Other) =>
        this with
        {
            Warnings = [.. Warnings, new(problem, cause)],
        };
}
