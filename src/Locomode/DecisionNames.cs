using System.Text.Json;

namespace Locomode;

/// <summary>Statuses and reasons as CSV, JSON and the exported C spell them.</summary>
internal static class DecisionNames
{
    public static string[] Statuses { get; } = ["ok", "warmup", "unsure", "fault"];

    public static string[] Reasons { get; } =
    [
        "",
        .. Enum.GetNames<DecisionReason>().Skip(1).Select(JsonNamingPolicy.SnakeCaseLower.ConvertName),
    ];

    public static string Name(this DecisionStatus status) => Statuses[(int)status];

    public static string Name(this DecisionReason reason) => Reasons[(int)reason];

    /// <summary>The status that goes with a reason.</summary>
    public static DecisionStatus Status(this DecisionReason reason) =>
        reason switch
        {
            DecisionReason.None => DecisionStatus.Ok,
            DecisionReason.Warmup => DecisionStatus.Warmup,
            < DecisionReason.Malformed => DecisionStatus.Unsure,
            _ => DecisionStatus.Fault,
        };
}
