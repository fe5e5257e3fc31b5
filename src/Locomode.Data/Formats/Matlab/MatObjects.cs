using System.Text;
using Locomode.Data.Files;

namespace Locomode.Data.Formats.Matlab;

/// <summary>Turns tables, timetables, strings, categories, dates and durations into plain values.</summary>
internal sealed class MatObjects(MatCells? cells, Allowance allowance)
{
    private readonly Lazy<MatObjectStore> _store = new(() =>
        new MatObjectStore(cells ?? throw Damage.Because("the contents of its objects are missing"), allowance)
    );

    /// <summary>The value itself, or what it stands for if it is an object.</summary>
    public MatValue Plain(MatValue value, int depth = 0)
    {
        if (MatObjectStore.Reference(value) is not int id)
        {
            return value;
        }

        if (id == 0)
        {
            return new MatUnreadable([1, 1], "an array of objects");
        }

        allowance.CheckDepth(depth++);
        allowance.Take(1, 256);
        var (type, properties) = _store.Value.Open(id);
        return type switch
        {
            "table" => Table(properties, [], depth),
            "timetable" => Timetable(properties["any"] as MatStruct ?? properties, depth),
            "string" => Strings(properties["any"]),
            "categorical" => Categories(properties, depth),
            "datetime" => Seconds(properties["data"]),
            "duration" => Seconds(properties["millis"]),
            _ => new SimulinkObjects(this, allowance).Plain(type, properties, depth)
                ?? new MatUnreadable([1, 1], $"an object of class {type}"),
        };
    }

    /// <summary>Those of the one object that a value stands for; none for anything else.</summary>
    public MatStruct PropertiesOf(MatValue value) =>
        MatObjectStore.Reference(value) is > 0 and var id ? _store.Value.Open(id).Properties : MatStruct.Of([]);

    /// <summary>The lines in a cell array of text or an array of strings; null for anything else.</summary>
    public MatTexts? Texts(MatValue value, int depth = 0)
    {
        value = Plain(value, depth);
        if (value is not MatCells list)
        {
            return value as MatTexts;
        }

        allowance.Take(list.Items.Count, 8);
        string?[] lines = [.. list.Items.Select(item => Plain(item, depth).Line).TakeWhile(line => line is not null)];
        return lines.Length == list.Items.Count ? new MatTexts(list.Shape, index => lines[index]) : null;
    }

    private static MatValue Seconds(MatValue milliseconds) =>
        milliseconds is MatNumbers numbers
            ? new MatNumbers(numbers.Shape, index => numbers.At(index) / 1000) { Unit = "s" }
            : MatValue.Empty;

    private MatStruct Table(MatStruct properties, (string, MatValue)[] times, int depth)
    {
        var columns = (properties["data"] as MatCells)?.Items ?? [];
        allowance.Take(columns.Count, 96);
        var names = Texts(properties["varnames"], depth);
        return MatStruct.Of([
            .. times,
            .. columns.Select(
                (column, index) => (index < names?.Count ? names.At(index) ?? "" : $"Var{index + 1}", column)
            ),
        ]) with
        {
            IsTable = true,
            IsTimed = times.Length > 0,
        };
    }

    // Evenly spaced rows are stored as their first time and their rate.
    private MatStruct Timetable(MatStruct properties, int depth)
    {
        var times = properties["rowTimes"];
        if (times is MatStruct even)
        {
            double startS = Plain(even["origin"], depth).Scalar ?? 0;
            double rateHz = even["sampleRate"].Scalar ?? 1 / Plain(even["stepSize"], depth).Scalar ?? double.NaN;
            int rows = allowance.Take(properties["numRows"].Scalar ?? 0, 1);
            times = new MatNumbers([rows, 1], row => startS + (row / rateHz)) { Unit = "s" };
        }

        string name = Texts(properties["dimNames"], depth) is { Count: > 0 } names ? names.At(0) ?? "" : "Time";
        return Table(properties, [(name, times)], depth);
    }

    // Codes count the categories from 1; 0 is "undefined".
    private MatValue Categories(MatStruct properties, int depth)
    {
        if (properties["codes"] is not MatNumbers codes || Texts(properties["categoryNames"], depth) is not { } names)
        {
            return MatValue.Empty;
        }

        int count = names.Count;
        return new MatTexts(codes.Shape, index =>
            codes.At(index) is >= 1 and var code && code <= count ? names.At((int)code - 1) : null
        );
    }

    // 64-bit words: a version, the number of axes, their lengths, and each string's length. Then all of them in UTF-16.
    private MatValue Strings(MatValue saved)
    {
        if (saved is not MatNumbers { Count: > 2, Bytes: { } stored } words)
        {
            return MatValue.Empty;
        }

        allowance.CheckDepth((int)words.At(1));
        int[] shape = [.. Enumerable.Range(2, (int)words.At(1)).Select(axis => (int)words.At(axis))];
        string?[] strings = new string?[allowance.Take(Allowance.Count(shape), 8)];
        byte[] bytes = stored();
        allowance.Take(bytes.Length, 1);
        int at = 8 * (2 + shape.Length + strings.Length);
        for (int index = 0; index < strings.Length; index++)
        {
            // A missing string has the largest length there is.
            if (words.At(2 + shape.Length + index) is < long.MaxValue and var letters)
            {
                strings[index] = Encoding.Unicode.GetString(bytes, at, checked(2 * (int)letters));
                at += 2 * (int)letters;
            }
        }

        return new MatTexts(shape, index => strings[index]);
    }
}
