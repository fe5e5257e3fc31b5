using System.Globalization;
using System.Text.Json;

namespace Locomode.Mending;

/// <summary>In the order in which one entry of locomode.yaml makes them. The exported C has the same numbers.</summary>
internal enum MendRule
{
    /// <summary>The first number is a code for no value.</summary>
    Missing,

    /// <summary>The first is the width of signed counts that were logged as unsigned.</summary>
    SignedBits,

    /// <summary>Angles are brought into the whole turn from the first to the second.</summary>
    Wrap,

    /// <summary>Values are multiplied by the first.</summary>
    Factor,

    /// <summary>Values below the first or above the second are missing.</summary>
    Range,
}

/// <summary>One rule for the values of one channel.</summary>
internal sealed record ChannelMend(string Channel, MendRule Rule, double First, double Second = 0) : ValueMend
{
    /// <summary>A float holds no wider count exactly, so a device could not mend one.</summary>
    public const int MostSignedBits = 24;

    /// <summary>A value this many turns away is no angle, and is left for the guard to find.</summary>
    public const float MostTurns = 1e6f;

    public override IEnumerable<string> Channels => [Channel];

    public override bool IsLinear => Rule == MendRule.Factor;

    public bool TakesInterval => Rule is MendRule.Wrap or MendRule.Range;

    /// <summary>The rule and its numbers, such as "factor: -1".</summary>
    public string RuleText =>
        TakesInterval
            ? string.Create(CultureInfo.InvariantCulture, $"{KeyOf(Rule)}: [{First}, {Second}]")
            : string.Create(CultureInfo.InvariantCulture, $"{KeyOf(Rule)}: {First}");

    public static string KeyOf(MendRule rule) => JsonNamingPolicy.SnakeCaseLower.ConvertName(rule.ToString());

    public double Apply(double value) =>
        Rule switch
        {
            // A file of single precision holds a long code rounded.
            MendRule.Missing => (float)value == (float)First ? double.NaN : value,
            MendRule.SignedBits => value >= 1L << ((int)First - 1) ? value - (1L << (int)First) : value,
            MendRule.Wrap => Wrapped(value),
            MendRule.Factor => value * First,

            // As floats, so that a value at the very limit is kept whether it comes as text or from a device.
            _ => (float)value < (float)First || (float)value > (float)Second ? double.NaN : value,
        };

    public override string ToString() => $"{{channels: [{Channel}], {RuleText}}}";

    private double Wrapped(double value)
    {
        double turns = Math.Floor((value - First) / (Second - First));
        return Math.Abs(turns) < MostTurns ? value - (turns * (Second - First)) : value;
    }
}
