namespace Locomode.Learning.Methods.Contract;

/// <summary>
/// The settings that no one value suits for every task, so that people held out of training choose them.
/// </summary>
internal static class Recipe
{
    public const string Lead = "lead_ms";
    public const string TargetAugmentation = "target_augmentation";
    public const string Light = "light";

    /// <summary>What is taken when no one is held out, or nothing else is clearly better.</summary>
    public const string Robust = "robust";
    public const double RobustLeadMs = 100;

    /// <summary>Still further ahead, the coming mode does not yet show, and accuracy is lost.</summary>
    public const double EarlyLeadMs = 250;

    public static bool IsOpen(this Settings settings, string key) => settings.Values.GetValueOrDefault(key) == "auto";

    public static double LeadMs(this Settings settings) => settings.IsOpen(Lead) ? RobustLeadMs : settings.Number(Lead);

    /// <summary>The settings with the robust choice for each that is still open.</summary>
    public static Settings Settled(this Settings settings)
    {
        settings = settings.IsOpen(Lead) ? settings.With(Lead, RobustLeadMs) : settings;
        return settings.IsOpen(TargetAugmentation) ? settings.With(TargetAugmentation, Robust) : settings;
    }
}
