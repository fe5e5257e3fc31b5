using System.Text.Json;
using System.Text.Json.Nodes;
using Locomode.Mending;
using Locomode.Validation;

namespace Locomode.Storage;

/// <summary>A model's mends in its file, with the keys of locomode.yaml.</summary>
internal static class MendStorage
{
    private const int MostMends = 10_000;

    public static JsonArray Json(IEnumerable<ValueMend> mends) =>
        new([.. mends.Select(mend => mend is ChannelMend single ? Json(single) : Json((SumMend)mend))]);

    public static ValueMend Read(JsonElement mend) =>
        mend.TryGetProperty("from", out var sums) ? ReadSums(sums) : ReadRule(mend);

    public static void Validate(ValueMend[] mends, string[] channels)
    {
        Require.That(mends.Length <= MostMends, "it has too many mends");
        Require.That(!mends.SelectMany(mend => mend.Channels).Except(channels).Any(), "a mend's channel is unknown");
        var weights = mends.OfType<SumMend>().SelectMany(mend => mend.Sums).SelectMany(sum => sum.Terms);
        Require.That(
            mends.OfType<ChannelMend>().All(IsUsable) && weights.All(term => float.IsFinite((float)term.Weight)),
            "a mend's numbers are out of range"
        );
    }

    /// <summary>Whether a device, which has floats only, can make this mend.</summary>
    public static bool IsUsable(ChannelMend mend) =>
        float.IsFinite((float)mend.First)
        && float.IsFinite((float)mend.Second)
        && mend.Rule switch
        {
            MendRule.SignedBits => mend.First is >= 2 and <= ChannelMend.MostSignedBits,
            MendRule.Factor => float.IsNormal((float)mend.First),
            _ => !mend.TakesInterval || (float)mend.First < (float)mend.Second,
        };

    private static JsonObject Json(ChannelMend mend) =>
        new()
        {
            ["channel"] = mend.Channel,
            [ChannelMend.KeyOf(mend.Rule)] = mend.TakesInterval ? new JsonArray(mend.First, mend.Second) : mend.First,
        };

    // Lists and not objects, since a column may come twice and the order of a sum shows in its rounding.
    private static JsonObject Json(SumMend mend) =>
        new()
        {
            ["from"] = new JsonArray([
                .. mend.Sums.Select(sum => new JsonObject
                {
                    ["channel"] = sum.Channel,
                    ["terms"] = new JsonArray([.. sum.Terms.Select(term => new JsonArray(term.Channel, term.Weight))]),
                }),
            ]),
        };

    private static ChannelMend ReadRule(JsonElement mend)
    {
        var rule = Enum.GetValues<MendRule>().Single(one => mend.TryGetProperty(ChannelMend.KeyOf(one), out _));
        string channel = JsonText.Text(mend.GetProperty("channel"));
        var numbers = mend.GetProperty(ChannelMend.KeyOf(rule));
        return rule is MendRule.Wrap or MendRule.Range
            ? new ChannelMend(channel, rule, numbers[0].GetDouble(), numbers[1].GetDouble())
            : new ChannelMend(channel, rule, numbers.GetDouble());
    }

    private static SumMend ReadSums(JsonElement sums)
    {
        return new SumMend([
            .. sums.EnumerateArray()
                .Select(sum => (JsonText.Text(sum.GetProperty("channel")), Terms(sum.GetProperty("terms")))),
        ]);

        static (string, double)[] Terms(JsonElement terms) =>
            [.. terms.EnumerateArray().Select(term => (JsonText.Text(term[0]), term[1].GetDouble()))];
    }
}
