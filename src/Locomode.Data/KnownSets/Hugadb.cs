using System.Text.RegularExpressions;
using Locomode.Data.Choices;
using Locomode.Data.Columns;

namespace Locomode.Data.KnownSets;

/// <summary>
/// HuGaDB's own text files, and the CSV edition, whose layout is known only from other people's loaders.
/// </summary>
internal static partial class Hugadb
{
    private static readonly (string Long, string Short)[] Quantities =
    [
        ("accelerometer", "acc"),
        ("gyroscope", "gyro"),
    ];
    private static readonly string[] Places =
    [
        "right_foot",
        "right_shin",
        "right_thigh",
        "left_foot",
        "left_shin",
        "left_thigh",
    ];

    private static Renaming[] Activities { get; } =
        Renaming.OfCodes(
            1,
            "walking",
            "running",
            "going_up",
            "going_down",
            "sitting",
            "sitting_down",
            "standing_up",
            "standing",
            "bicycling",
            "up_by_elevator",
            "down_by_elevator",
            "sitting_in_car"
        );

    public static KnownSetFacts? Facts(TableLayout layout, string path)
    {
        if (!(layout.Names.Contains("acc_rf_x") && layout.Names.Contains("gyro_lt_z")) && !IsCsvEdition(layout))
        {
            return null;
        }

        // Only a file that still has the name that it was given is sure to have its rate too.
        var name = FileName().Match(Path.GetFileName(path));
        return new KnownSetFacts("HuGaDB", Activities)
        {
            CodedColumns = ["act", "activity"],
            Person = name.Success ? name.Groups[1].Value : null,
            Rate = name.Success ? (58.8, "is usual for HuGaDB") : null,
        };
    }

    /// <summary>
    /// The text edition's names for the CSV edition's channels, unless the user goes by the CSV's own.
    /// </summary>
    public static Renaming[] ShortNames(TableLayout layout, ReadPlan plan)
    {
        if (!IsCsvEdition(layout) || plan.Choices.Renames.Length > 0 || plan.Choices.KnownSets == false)
        {
            return [];
        }

        string[] used =
        [
            .. plan.Choices.Channels ?? [],
            .. plan.Needs.Channels ?? [],
            .. plan.Choices.Mirror?.Sources.Select(source => source.Pattern) ?? [],
        ];
        Renaming[] all =
        [
            .. from quantity in Quantities
            from place in Places
            select new Renaming($"{quantity.Long}_{place}_*", $"{quantity.Short}_{place[0]}{place.Split('_')[1][0]}_*"),
            new("EMG_right", "EMG_r"),
            new("EMG_left", "EMG_l"),
        ];
        bool goesByOwn = used.Any(pattern =>
            layout.Names.Any(name =>
                Names.Matches(name, pattern) && !Names.Matches(Renaming.Apply(all, name)!, pattern)
            )
        );
        return goesByOwn ? [] : all;
    }

    private static bool IsCsvEdition(TableLayout layout) =>
        layout.Names.Contains("accelerometer_right_foot_x") && layout.Names.Contains("gyroscope_left_thigh_z");

    [GeneratedRegex(@"^HuGaDB_v\d_\w+_(\d\d)_\d\d\.")]
    private static partial Regex FileName();
}
