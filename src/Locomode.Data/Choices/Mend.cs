using Locomode.Mending;

namespace Locomode.Data.Choices;

/// <summary>
/// One correction that the user asks for. Its changes to values are made in the order of its members.
/// </summary>
internal sealed record Mend
{
    /// <summary>Where it is written, for messages.</summary>
    public required string Place { get; init; }

    /// <summary>Patterns. With neither people nor files it is for every recording, and with both for either.</summary>
    public string[] People { get; init; } = [];

    public string[] Files { get; init; } = [];

    /// <summary>Patterns for the trials within files that hold several; empty for all.</summary>
    public string[] Trials { get; init; } = [];

    /// <summary>Patterns; empty for all.</summary>
    public string[] Channels { get; init; } = [];

    /// <summary>Patterns for sensors' files or groups, of whose channels those are; empty for all.</summary>
    public string[] Sensors { get; init; } = [];

    /// <summary>Codes that stand for no value.</summary>
    public double[] Missing { get; init; } = [];

    /// <summary>The width of signed counts that were logged as unsigned.</summary>
    public int? SignedBits { get; init; }

    /// <summary>A whole turn, into which angles are brought.</summary>
    public (double Lowest, double Highest)? Wrap { get; init; }

    public double Factor { get; init; } = 1;

    /// <summary>Values outside it are missing.</summary>
    public (double Lowest, double Highest)? Range { get; init; }

    /// <summary>Columns that are made anew as weighted sums of columns.</summary>
    public (string Column, (string Column, double Weight)[] Terms)[] Sources { get; init; } = [];

    /// <summary>How much later the channels are put.</summary>
    public double ShiftS { get; init; }

    /// <summary>How much later the labels are put.</summary>
    public double LabelShiftS { get; init; }

    public bool DropsLabels { get; init; }

    public bool ChangesEachValue =>
        Missing is not [] || SignedBits is not null || Wrap is not null || Factor != 1 || Range is not null;

    public bool IsScoped => People.Length + Files.Length + Trials.Length > 0;

    public static Mend From(YamlValue value)
    {
        string[] choosing = ["people", "files", "trials", "sensors", "channels"];
        string[] changing =
        [
            "missing",
            "signed_bits",
            "wrap",
            "factor",
            "range",
            "from",
            "shift_ms",
            "label_shift_ms",
            "drop_labels",
        ];
        var fields = value.Fields([.. choosing, .. changing]);
        if (!changing.Any(fields.ContainsKey))
        {
            throw value.Error($"a mend needs one of {Names.List(changing)}.");
        }

        string[] needChannels = ["signed_bits", "wrap", "factor", "range", "shift_ms"];
        if (
            !fields.ContainsKey("channels")
            && !fields.ContainsKey("sensors")
            && needChannels.FirstOrDefault(fields.ContainsKey) is string key
        )
        {
            throw value.Error($"{key} needs the channels or sensors that it is for, such as 'channels: [gyro_*]'.");
        }

        return new Mend
        {
            Place = value.Place,
            People = fields.GetValueOrDefault("people")?.FilledTexts ?? [],
            Files = fields.GetValueOrDefault("files")?.FilledTexts ?? [],
            Trials = fields.GetValueOrDefault("trials")?.FilledTexts ?? [],
            Channels = fields.GetValueOrDefault("channels")?.FilledTexts ?? [],
            Sensors = fields.GetValueOrDefault("sensors")?.FilledTexts ?? [],
            ShiftS = (fields.GetValueOrDefault("shift_ms")?.Number ?? 0) / 1000,
            Missing = [.. fields.GetValueOrDefault("missing")?.Items.Select(code => code.Number) ?? []],
            SignedBits = Bits(fields.GetValueOrDefault("signed_bits")),
            Wrap = Interval(fields.GetValueOrDefault("wrap")),
            Factor = FactorOf(fields.GetValueOrDefault("factor")),
            Range = Interval(fields.GetValueOrDefault("range")),
            Sources =
            [
                .. fields.GetValueOrDefault("from")?.Pairs.Select(pair => (pair.Key.Text, Terms(pair.Value))) ?? [],
            ],
            LabelShiftS = (fields.GetValueOrDefault("label_shift_ms")?.Number ?? 0) / 1000,
            DropsLabels = fields.GetValueOrDefault("drop_labels")?.OneOf("true", "false") == "true",
        };
    }

    /// <param name="facts">The file and trial in hand.</param>
    /// <param name="person">Null if not known.</param>
    public bool IsFor(FileFacts facts, string? person)
    {
        bool isChosen =
            People.Length + Files.Length == 0
            || (facts.File is { } file && Files.Any(file.Matches))
            || (person is not null && People.Any(pattern => Names.Matches(person, pattern)));
        return isChosen && (Trials is [] || Trials.Any(pattern => Names.Matches(facts.Trial, pattern)));
    }

    public bool NamesSensor(string sensor) =>
        sensor.Length > 0 && Sensors.Any(pattern => Names.Matches(sensor, pattern));

    /// <summary>Its rules for one column, in order.</summary>
    public IEnumerable<ChannelMend> RulesFor(string column)
    {
        ChannelMend?[] rules =
        [
            .. Missing.Select(code => new ChannelMend(column, MendRule.Missing, code)),
            SignedBits is int bits ? new(column, MendRule.SignedBits, bits) : null,
            Wrap is var (start, end) ? new(column, MendRule.Wrap, start, end) : null,
            Factor != 1 ? new(column, MendRule.Factor, Factor) : null,
            Range is var (lowest, highest) ? new(column, MendRule.Range, lowest, highest) : null,
        ];
        return rules.OfType<ChannelMend>();
    }

    private static int? Bits(YamlValue? value) =>
        value?.Number switch
        {
            null => null,
            >= 2 and <= 32 => value.Whole(2),
            _ => throw value.Error("signed_bits is from 2 to 32."),
        };

    private static double FactorOf(YamlValue? value) =>
        value?.Number == 0 ? throw value.Error("a factor of 0 would erase the channel.") : value?.Number ?? 1;

    private static (double, double)? Interval(YamlValue? value) =>
        value is null ? null
        : value.Items is [var lowest, var highest] && lowest.Number < highest.Number ? (lowest.Number, highest.Number)
        : throw value.Error("expected the lowest and the highest value, as [-180, 180].");

    private static (string, double)[] Terms(YamlValue value) =>
        value.IsMap ? [.. value.Pairs.Select(pair => (pair.Key.Text, pair.Value.Number))]
        : value.Text is ['-', .. var column] ? [(column, -1)]
        : [(value.Text, 1)];
}
