using System.Text.RegularExpressions;

namespace Locomode.Data.Roles;

/// <summary>What a column's name says about its part in a recording.</summary>
internal static partial class ColumnVocabulary
{
    private static readonly string[] ClockWords =
    [
        "time",
        "timestamp",
        "timestamps",
        "datetime",
        "elapsed",
        "epoch",
        "millis",
        "micros",
        "clock",
        "zeit",
        "temps",
    ];

    private static readonly string[] ClockNames =
    [
        "time",
        "t",
        "ts",
        "times",
        "timestamp",
        "seconds",
        "secs",
        "sec",
        "s",
        "ms",
        "us",
        "date",
        "tiempo",
        "tempo",
        "tms",
        "tus",
        "tsec",
        "tsms",
        "stamp",
        "uptime",
        "uptimems",
    ];

    // In order of preference.
    private static readonly string[] LabelWords =
    [
        "label",
        "labels",
        "mode",
        "activity",
        "act",
        "class",
        "phase",
        "terrain",
        "annotation",
        "task",
        "state",
        "target",
        "condition",
    ];

    private static readonly string[] SubjectNames =
    [
        "subject",
        "subjectid",
        "participant",
        "participantid",
        "person",
        "personid",
        "subj",
    ];

    private static readonly string[] BookkeepingWords =
    [
        "id",
        "counter",
        "index",
        "idx",
        "seq",
        "sequence",
        "packet",
        "trial",
        "session",
        "unnamed",
        "utc",
        "trigger",
        "marker",
        "event",
        "status",
    ];

    private static readonly string[] BookkeepingNames =
    [
        "frame",
        "frames",
        "subframe",
        "framenumber",
        "sample",
        "samples",
        "samplenumber",
        "sampleno",
        "count",
        "row",
        "n",
        "no",
        "nr",
        "year",
        "month",
        "day",
        "hour",
        "minute",
        "second",
        "run",
        "repetition",
        "rep",
        "user",
    ];

    /// <summary>2 for a name that can only be a clock, 1 for one that mentions time, otherwise 0.</summary>
    public static int ClockRank(string name)
    {
        if (ClockNames.Contains(Bare(name)) || Abscissa().IsMatch(name))
        {
            return 2;
        }

        // ROS messages keep their time in a header, and tables made from them keep that name.
        return Names.Words(name).Any(ClockWords.Contains) || Bare(name) == "header" ? 1 : 0;
    }

    /// <summary>A ROS message has the time at which it was measured, beside that at which it was received.</summary>
    public static bool IsSensorsOwnStamp(string name) => Names.Words(name) is [.., "header", "stamp"];

    /// <summary>Lower for a likelier label column; null for a name that does not suggest labels.</summary>
    public static int? LabelRank(string name)
    {
        int exact = Array.IndexOf(LabelWords, Bare(name));
        string[] words = Names.Words(name);

        // "act" and the words after "task" are too common inside channel names, as in knee_act or target_angle.
        int partial = Array.FindIndex(LabelWords, 0, 9, word => word != "act" && words.Contains(word));
        return exact >= 0 ? exact
            : partial >= 0 ? LabelWords.Length + partial
            : null;
    }

    /// <summary>Whether the whole name is a word for labels, and not one that a number may have too.</summary>
    public static bool IsLabel(string name) =>
        LabelWords.Contains(Bare(name)) && Bare(name) is not ("phase" or "target" or "act");

    public static bool IsSubject(string name) => SubjectNames.Contains(Bare(name));

    public static bool IsSensor(string name) =>
        Bare(name)
            is "sensor"
                or "sensorid"
                or "sensorname"
                or "device"
                or "deviceid"
                or "imu"
                or "imuid"
                or "node"
                or "source"
                or "address"
                or "addr"
                or "mac"
                or "macaddress"
                or "nodeid"
                or "tagid";

    /// <summary>An index finger's sensor is a channel, so the words count only where the values are whole.</summary>
    public static bool IsBookkeeping(string name, bool whole) =>
        BookkeepingNames.Contains(Bare(name)) || (whole && Names.Words(name).Any(BookkeepingWords.Contains));

    public static bool IsPacketCounter(string name) => Bare(name) is "packetcounter" or "packet" or "counter" or "seq";

    // The name in lower case without its unit, its punctuation, or the number that marks a repeated name.
    private static string Bare(string name) => string.Concat(Names.Words(Bracketed().Replace(name, "")));

    [GeneratedRegex(@"\s*[\[(].*[\])](_\d+)?$")]
    private static partial Regex Bracketed();

    // "X[s]": the horizontal axis of a plot, in seconds.
    [GeneratedRegex(@"^x\s*[\[(]m?s[\])](_\d+)?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Abscissa();
}
