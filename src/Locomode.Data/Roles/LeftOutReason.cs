using Locomode.Data.Choices;

namespace Locomode.Data.Roles;

/// <summary>Why a column is not a channel.</summary>
internal sealed class LeftOutReason
{
    private LeftOutReason(string text, bool isWorthWarning = true) => (Text, IsWorthWarning) = (text, isWorthWarning);

    public static LeftOutReason Clock { get; } = new("a clock");

    public static LeftOutReason NamesSensor { get; } = new("names the sensor");

    public static LeftOutReason NamesPerson { get; } = new("names the person");

    public static LeftOutReason ListsEvents { get; } = new("a list of events");

    public static LeftOutReason MakesLabels { get; } = new("the labels are made from it");

    public static LeftOutReason LikeLabel { get; } = new("named like a label");

    public static LeftOutReason Bookkeeping { get; } = new("named like a counter, id or status");

    public static LeftOutReason CountsRows { get; } = new("it counts the rows");

    public static LeftOutReason Empty { get; } = new("empty");

    public static LeftOutReason HoldsText { get; } = new("text", isWorthWarning: false);

    public static LeftOutReason OtherLabel { get; } = new("another label column", isWorthWarning: false);

    public static LeftOutReason Output { get; } = new("it is to be learned", isWorthWarning: false);

    public static LeftOutReason NotAskedFor { get; } = new("not asked for", isWorthWarning: false);

    public static LeftOutReason ByChoice { get; } = new($"by leave_out in {DatasetFile.Name}", isWorthWarning: false);

    public string Text { get; }

    /// <summary>Whether the user may well have expected the column to be a channel.</summary>
    public bool IsWorthWarning { get; }
}
