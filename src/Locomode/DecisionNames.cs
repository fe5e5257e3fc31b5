using System.Text.Json;

namespace Locomode;

/// <summary>Statuses and reasons as CSV, JSON and the exported C spell them.</summary>
internal static class DecisionNames
{
    public static string[] Statuses { get; } = ["ok", "warmup", "unsure", "fault"];

    public static string[] Reasons { get; } =
    ["", .. Enum.GetNames<DecisionReason>().Skip(1).Select(JsonNamingPolicy.SnakeCaseLower.ConvertName)];

    public static string Name(this DecisionStatus status) => Statuses[(int)status];

    public static string Name(this DecisionReason reason) => Reasons[(int)reason];
}
