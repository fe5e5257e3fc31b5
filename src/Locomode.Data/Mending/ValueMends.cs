using Locomode.Mending;

namespace Locomode.Data.Mending;

/// <summary>What reading needs to know of a mend of values, of either kind.</summary>
internal static class ValueMends
{
    public static string[] Written(this ValueMend mend) =>
        mend is SumMend sums ? [.. sums.Sums.Select(sum => sum.Channel)] : [.. mend.Channels];

    public static ValueMend Renamed(this ValueMend mend, Func<string, string> name)
    {
        return mend is ChannelMend single
            ? single with
            {
                Channel = name(single.Channel),
            }
            : new SumMend([.. ((SumMend)mend).Sums.Select(sum => (name(sum.Channel), Terms(sum.Terms)))]);

        (string, double)[] Terms((string Channel, double Weight)[] terms) =>
            Array.ConvertAll(terms, term => (name(term.Channel), term.Weight));
    }

    /// <summary>As locomode.yaml would say them, with the channels of one rule together.</summary>
    public static string[] Texts(IEnumerable<ValueMend> mends) =>
        [
            .. mends
                .GroupBy(mend => (mend as ChannelMend)?.RuleText ?? mend.ToString())
                .Select(same =>
                    same.First() is SumMend
                        ? same.Key
                        : $"{{channels: [{string.Join(", ", same.SelectMany(mend => mend.Channels))}], {same.Key}}}"
                ),
        ];
}
