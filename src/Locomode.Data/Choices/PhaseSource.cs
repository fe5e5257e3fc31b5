namespace Locomode.Data.Choices;

/// <summary>The columns that show when a foot is on the ground. Each list of columns is added up.</summary>
/// <param name="Contact">The foot's force or switches.</param>
/// <param name="Other">The other foot's, which divides stance into three.</param>
/// <param name="Heel">Instead of those two: the heel's switch,</param>
/// <param name="Toe">and the forefoot's.</param>
/// <param name="Threshold">Past this is contact; null for a tenth of the way from rest to full load.</param>
internal sealed record PhaseSource(string[] Contact, string[] Other, string[] Heel, string[] Toe, double? Threshold)
{
    /// <summary>Whether load lowers the signals; null to go by how they look.</summary>
    public bool? IsLowUnderLoad { get; init; }

    public string[] Columns => [.. Contact, .. Other, .. Heel, .. Toe];

    public static PhaseSource From(YamlValue value)
    {
        var fields = value.Fields("contact", "other", "heel", "toe", "threshold", "under_load");
        var source = new PhaseSource(
            List("contact"),
            List("other"),
            List("heel"),
            List("toe"),
            fields.GetValueOrDefault("threshold")?.Number
        )
        {
            IsLowUnderLoad = fields.TryGetValue("under_load", out var level)
                ? level.OneOf("low", "high") == "low"
                : null,
        };
        return
            source
                is { Contact.Length: > 0, Heel: [], Toe: [] }
                    or { Contact: [], Other: [], Heel.Length: > 0, Toe.Length: > 0 }
            ? source
            : throw value.Error("phases needs contact, and perhaps other; or else heel and toe.");

        string[] List(string key) => fields.GetValueOrDefault(key)?.Texts ?? [];
    }
}
