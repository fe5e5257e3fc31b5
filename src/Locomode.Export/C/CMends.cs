using Locomode.Mending;
using Locomode.Storage;

namespace Locomode.Export.C;

/// <summary>Writes lm_mend, which makes a model's mends to a sample before the guard sees it.</summary>
internal static class CMends
{
    public static void Write(CSource source, ModelParts parts)
    {
        source.Define("MENDS", parts.Mends.Length);
        if (parts.Mends is [])
        {
            return;
        }

        List<string> body = ["lm_copy(sample, values, LM_CHANNELS);"];
        if (parts.Mends.OfType<ChannelMend>().Any())
        {
            Array.ForEach(Enum.GetValues<MendRule>(), rule => source.Define(MacroOf(rule), (int)rule));
            source.Define("MOST_TURNS", ChannelMend.MostTurns);
            source.Include("mend");
        }

        if (parts.Mends.OfType<SumMend>().Any())
        {
            source.Include("mend_sum");
            body.Add("float before[LM_CHANNELS];");
        }

        foreach (var mend in parts.Mends)
        {
            body.AddRange(mend is ChannelMend single ? [Call(single)] : Sums((SumMend)mend));
        }

        source.Function("void lm_mend(const float *sample, float *values)", body);

        string Call(ChannelMend mend) =>
            $"lm_mend_value(&values[{IndexOf(mend.Channel)}], LM_{MacroOf(mend.Rule)}, "
            + $"{CSource.Literal((float)mend.First)}, {CSource.Literal((float)mend.Second)});";

        IEnumerable<string> Sums(SumMend mend)
        {
            yield return "lm_copy(values, before, LM_CHANNELS);";
            foreach (var (channel, terms) in mend.Sums)
            {
                string sum = $"values[{IndexOf(channel)}]";
                yield return $"{sum} = 0;";
                foreach (var (term, weight) in terms)
                {
                    yield return $"lm_add_term(&{sum}, {CSource.Literal((float)weight)}, &before[{IndexOf(term)}]);";
                }
            }
        }

        int IndexOf(string channel) => Array.IndexOf(parts.Channels, channel);
    }

    private static string MacroOf(MendRule rule) => $"MEND_{ChannelMend.KeyOf(rule).ToUpperInvariant()}";
}
