using Locomode.Data.Columns;

namespace Locomode.Data.Grouping;

/// <summary>
/// Makes plain clocks of times that are kept as a matrix: a date's parts, or a clock for each channel.
/// </summary>
internal static class MatrixClocks
{
    private const int DateParts = 6;

    public static IReadOnlyList<NamedArray> Apply(IReadOnlyList<NamedArray> arrays)
    {
        if (
            !arrays.Any(array =>
                IsMatrix(array) && (BlockClock.IsNamedLikeOne(array.Name) || array.Shape.Contains(DateParts))
            ) && !arrays.Any(IsListOfRates)
        )
        {
            return arrays;
        }

        var details = new Details(arrays);
        return
        [
            .. arrays
                .Select(AsDates)
                .GroupBy(array => Details.Key(array.Path[..^1]))
                .SelectMany(group => ByChannel([.. group], details)),
        ];
    }

    private static bool IsMatrix(NamedArray array) =>
        array is { Shape: [> 1, > 1], Number: not null, IsAttribute: false };

    private static bool IsListOfRates(NamedArray array) =>
        array is { Count: > 1 and <= Limits.Columns, Number: not null } && Details.IsNamedLikeRate(array.Name);

    private static Series Lying(NamedArray matrix) => new(matrix, matrix.Shape[0] >= matrix.Shape[1] ? 0 : 1);

    private static Func<int, double> Channel(NamedArray matrix, int channel) =>
        Lying(matrix).Column("", channel).Number!;

    // MATLAB's datevec and clock give a year, month, day, hour, minute and second for each sample.
    private static NamedArray AsDates(NamedArray array)
    {
        bool isNamedSo =
            BlockClock.IsNamedLikeOne(array.Name) || Names.Words(array.Name).Any(word => word is "datevec" or "dates");
        if (!IsMatrix(array) || Lying(array).Width != DateParts || !isNamedSo)
        {
            return array;
        }

        var parts = Enumerable.Range(0, DateParts).Select(part => Channel(array, part)).ToArray();
        double Seconds(int row) => ClockParts.UnixSeconds(Array.ConvertAll(parts, part => part(row)));
        return double.IsNaN(Seconds(0))
            ? array
            : array with
            {
                Shape = [Lying(array).Rows],
                Number = Seconds,
                Unit = "s",
            };
    }

    // Channels of different rates in one matrix, as Delsys saves them, are padded at the end to one length.
    private static IEnumerable<NamedArray> ByChannel(NamedArray[] group, Details details)
    {
        var times = Array.Find(group, array => IsMatrix(array) && BlockClock.IsNamedLikeOne(array.Name));
        var rates = Array.Find(group, IsListOfRates);
        NamedArray[] matrices = Array.FindAll(group, array =>
            IsMatrix(array)
            && array != times
            && (times is null ? Lying(array).Width == rates?.Count : array.Shape.SequenceEqual(times.Shape))
        );
        if (
            matrices is not [var data]
            || Lying(data) is not { Width: <= Limits.Columns and var width, Rows: > 20 and var rows }
        )
        {
            return group;
        }

        Func<int, double> Clock(int channel) =>
            times is null ? row => row / rates!.Number!(channel) : Channel(times, channel);
        var clocks = Enumerable.Range(0, width).Select(Clock).ToArray();
        bool hasVectorClock = group.Any(array => array.Count == rows && BlockClock.IsNamedLikeOne(array.Name));
        if (hasVectorClock || clocks.Any(clock => !(clock(1) > clock(0) && clock(2) > clock(1))))
        {
            return group;
        }

        int[] lengths = Array.ConvertAll(clocks, clock =>
            Enumerable.Range(1, rows - 1).FirstOrDefault(row => !(clock(row) > clock(row - 1)), rows)
        );
        double endS = clocks.Zip(lengths, (clock, length) => clock(length - 1)).Min();
        var list = details.ColumnNames(data, width);
        string[] names = list is null
            ? [.. clocks.Select((_, channel) => Lying(data).ColumnName(data.Name, channel))]
            : Details.NamesIn(list);
        var sensors = Enumerable
            .Range(0, width)
            .GroupBy(channel => (First: clocks[channel](0), Second: clocks[channel](1), Rows: lengths[channel]));
        return
        [
            .. group.Where(array => array != data && array != times && array != rates && array != list),
            .. sensors.SelectMany(Sensor),
        ];

        IEnumerable<NamedArray> Sensor(IGrouping<(double First, double Second, int Rows), int> channels, int place)
        {
            var clock = clocks[channels.First()];
            int length = channels.Key.Rows;
            var values = channels.Select(channel => Channel(data, channel)).ToArray();
            while (length > 1 && clock(length - 1) > endS && values.All(value => value(length - 1) is 0 or double.NaN))
            {
                length--;
            }

            string[] path = [.. data.Path[..^1], $"sensor{place + 1}"];
            return channels
                .Zip(values, (channel, value) =>
                    new NamedArray([.. path, names[channel]], [length]) { Number = value, IsInTable = true }
                )
                .Prepend(
                    new NamedArray([.. path, times?.Name ?? "time"], [length])
                    {
                        Number = clock,
                        Unit = times?.Unit ?? "s",
                        IsClock = true,
                    }
                );
        }
    }
}
