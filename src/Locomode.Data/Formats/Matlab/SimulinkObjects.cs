using Locomode.Data.Files;

namespace Locomode.Data.Formats.Matlab;

/// <summary>Turns a timeseries, and the objects in which Simulink logs them, into plain structs.</summary>
internal sealed class SimulinkObjects(MatObjects objects, Allowance allowance)
{
    /// <summary>Null for any other class.</summary>
    public MatValue? Plain(string type, MatStruct properties, int depth)
    {
        var saved = properties["any"] as MatStruct ?? properties;
        return type switch
        {
            "timeseries" => Timeseries(properties, depth),
            "SimulationOutput" => objects.Plain(saved["Data"], depth),
            "Dataset" => objects.Plain(saved["Storage"], depth),
            "RamDatasetStorage" => Signals(saved["Elements"], depth),
            "Signal" or "State" => objects.Plain(saved["Values"], depth),
            _ => null,
        };
    }

    // Evenly spaced samples have only their first time and their step.
    private MatValue Timeseries(MatStruct properties, int depth)
    {
        var clock = objects.PropertiesOf(properties["TimeInfo"]);
        var times = properties["Time_"] is { Count: > 0 } own ? own : clock["Time_"];
        if (times.Count == 0 && clock["Increment_"].Scalar is double step)
        {
            double start = clock["Start_"].Scalar ?? 0;
            times = new MatNumbers([allowance.Take(clock["Length"].Scalar ?? 0, 1), 1], row => start + (row * step));
        }

        if (times is not MatNumbers numbers || properties["Data_"] is not { Count: > 0 } data)
        {
            return new MatUnreadable([1, 1], "a timeseries with no samples");
        }

        string unit = objects.Plain(clock["Units"], depth).Line is { Length: > 0 } stated ? stated : "s";
        return MatStruct.Of([("time", numbers with { Unit = unit }), ("data", data)]) with
        {
            IsTimed = true,
            IsSeries = true,
        };
    }

    // One list of all the series, each under its whole name, since signals that are alike still ran together.
    private MatStruct Signals(MatValue elements, int depth)
    {
        var items = (elements as MatCells)?.Items ?? [];
        allowance.Take(items.Count, 96);
        List<(string Name, MatValue Value)> series = [];
        HashSet<string> taken = new(Names.Comparer);
        foreach (var (place, item) in items.Index())
        {
            string name = objects.PropertiesOf(item)["Name"].Line is { Length: > 0 } given ? given : "signal";
            Add(name != "signal" && taken.Add(name) ? name : $"{name}_{place + 1}", item, depth);
        }

        return MatStruct.Of(series);

        void Add(string name, MatValue value, int level)
        {
            allowance.CheckDepth(level);
            allowance.Enter([name]);
            value = objects.Plain(value, level);
            if (value is not MatStruct { IsTimed: false, IsTable: false, Count: 1 } bus)
            {
                series.Add((name, value));
                return;
            }

            Array.ForEach(bus.Fields, field => Add($"{name}_{field.Name}", field.Values[0], level + 1));
        }
    }
}
