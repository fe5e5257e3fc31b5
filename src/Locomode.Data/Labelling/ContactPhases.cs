namespace Locomode.Data.Labelling;

/// <summary>Phase labels from when feet touch the ground. In each series of contact, null is "not known".</summary>
internal static class ContactPhases
{
    // Shorter spells are a switch bouncing or a foot scuffing; longer ones are standing or sitting.
    private const double ShortestSpellS = 0.1;
    private const double LongestSpellS = 2.5;

    public static bool?[] WithoutChatter(bool?[] contact, double[] timesS)
    {
        foreach (
            var (start, end) in Spells(contact).ToList().Where(spell => spell.Start > 0 && spell.End < contact.Length)
        )
        {
            if (timesS[end] - timesS[start] < ShortestSpellS - 1e-6)
            {
                contact.AsSpan(start..end).Fill(contact[start - 1]);
            }
        }

        return contact;
    }

    /// <summary>
    /// Contact from rising times of heel strikes and toe-offs. Between two of a kind, one was missed.
    /// </summary>
    public static bool?[] FromEvents(IEnumerable<(double TimeS, bool IsStrike)> events, double[] timesS)
    {
        var ordered = events.OrderBy(one => one.TimeS).ToList();
        int next = 0;
        return Array.ConvertAll(timesS, timeS =>
        {
            while (next < ordered.Count && ordered[next].TimeS <= timeS + 1e-6)
            {
                next++;
            }

            bool known = next > 0 && next < ordered.Count && ordered[next - 1].IsStrike != ordered[next].IsStrike;
            return known ? ordered[next - 1].IsStrike : (bool?)null;
        });
    }

    /// <summary>Stance and swing; or, given the other foot, loading, single_support, pre_swing and swing.</summary>
    public static string?[] Of(bool?[] foot, bool?[]? other, double[] timesS)
    {
        string?[] phases = new string?[foot.Length];
        foreach (var (start, end) in WalkingSpells(foot, timesS))
        {
            // Both feet down is loading until the other has lifted, and pre-swing after. Mid-spell, that is not known.
            string? bothDown = start > 0 && foot[start - 1] == false ? "loading" : null;
            for (int row = start; row < end; row++)
            {
                bothDown = other?[row] == false ? "pre_swing" : bothDown;
                phases[row] =
                    foot[row] == false ? "swing"
                    : other is null ? "stance"
                    : other[row] switch
                    {
                        true => bothDown,
                        false => "single_support",
                        null => null,
                    };
            }
        }

        return phases;
    }

    public static string?[] OfHeelAndToe(bool?[] heel, bool?[] toe, double[] timesS)
    {
        string?[] phases = new string?[heel.Length];
        foreach (var (start, end) in WalkingSpells([.. heel.Zip(toe, (first, second) => first | second)], timesS))
        {
            for (int row = start; row < end; row++)
            {
                phases[row] = (heel[row], toe[row]) switch
                {
                    (true, false) => "loading",
                    (true, true) => "foot_flat",
                    (false, true) => "push_off",
                    (false, false) => "swing",
                    _ => null,
                };
            }
        }

        return phases;
    }

    private static IEnumerable<(int Start, int End)> WalkingSpells(bool?[] contact, double[] timesS) =>
        Spells(contact)
            .Where(spell =>
                contact[spell.Start] is not null && timesS[spell.End - 1] - timesS[spell.Start] <= LongestSpellS
            );

    private static IEnumerable<(int Start, int End)> Spells(bool?[] contact)
    {
        int start = 0;
        for (int row = 1; row <= contact.Length; row++)
        {
            if (row == contact.Length || contact[row] != contact[start])
            {
                yield return (start, row);
                start = row;
            }
        }
    }
}
