using Locomode.Mending;

namespace Locomode.Data.Mending;

/// <summary>The mends of a model that some samples have yet to have, so that it gets each exactly once.</summary>
internal sealed class RemainingMends
{
    public RemainingMends(Model model, MendsMade made)
    {
        var own = model.Parts.Mends;

        // A mend for named people brings them into line with the rest, who still need the model's.
        List<ValueMend> spare = [.. made.Of(model.Channels).Values.Where(one => !one.IsScoped).Select(one => one.Mend)];
        bool[] isMade = Array.ConvertAll(own, spare.Remove);
        Foreign = [.. spare];
        List<ValueMend> replaced = [];
        for (int place = 0; place < own.Length; place++)
        {
            if (!isMade[place] && spare.Find(other => StandsFor(other, own[place])) is { } standIn)
            {
                isMade[place] = spare.Remove(standIn);
                replaced.Add(own[place]);
            }
        }

        Mends = [.. own.Where((_, place) => !isMade[place])];
        var late = own.Where(
            (mend, place) =>
                !isMade[place] && own.Where((_, later) => later > place && isMade[later]).Any(one => Clash(mend, one))
        );
        Warnings = [.. WarningsOf(Foreign, replaced, [.. late])];
    }

    /// <summary>To be made after those that the samples have had.</summary>
    public ValueMend[] Mends { get; }

    /// <summary>The mends for everyone that the samples have had and the model lacks.</summary>
    public ValueMend[] Foreign { get; }

    public string[] Warnings { get; }

    // A channel has one factor, one width and so on, but may have any number of codes for no value.
    private static bool StandsFor(ValueMend made, ValueMend own) =>
        (made as ChannelMend)?.Rule == (own as ChannelMend)?.Rule
        && own is not ChannelMend { Rule: MendRule.Missing }
        && made.Written().ToHashSet().SetEquals(own.Written());

    private static bool Clash(ValueMend first, ValueMend second) =>
        first.Channels.Intersect(second.Channels).Any()
        && !(first is ChannelMend one && second is ChannelMend other && one.Rule == other.Rule);

    private static IEnumerable<string> WarningsOf(ValueMend[] foreign, List<ValueMend> replaced, ValueMend[] late)
    {
        if (foreign.Length > 0)
        {
            string instead = replaced.Count == 0 ? "" : $", in place of the model's {List(replaced)}";
            yield return $"its values have had the mend {List(foreign)}{instead}. The model does not carry that, so "
                + "the library, Python's Recognizer and exports will not make it; a model that is trained with it does";
        }

        if (late.Length > 0)
        {
            yield return $"the model's mend {List(late)} is made after the others of those channels, not before as in "
                + "training; give locomode.yaml all of them or none";
        }

        static string List(IEnumerable<ValueMend> mends) => Names.List(ValueMends.Texts(mends), 4);
    }
}
