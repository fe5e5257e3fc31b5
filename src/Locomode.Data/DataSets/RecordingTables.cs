using Locomode.Data.Choices;
using Locomode.Data.Files;
using Locomode.Data.Grouping;
using Locomode.Data.Samples;

namespace Locomode.Data.DataSets;

/// <summary>The open tables of a plan's file, or the one table of its sensors' files.</summary>
internal sealed class RecordingTables : IDisposable
{
    private readonly DataFile _file;
    private readonly ReadPlan _plan;
    private readonly SensorFile[] _lacking;

    public RecordingTables(ReadPlan plan)
    {
        _file = plan.Facts.File!;
        _lacking = Array.FindAll(_file.Sensors, sensor => !sensor.Exists && !SensorFiles.HoldsLabels(sensor.Sensor));

        // A model says which channels matter. Without one, every trial must have the same.
        if (_lacking.Length > 0 && plan.Needs.Channels is null)
        {
            throw Incomplete();
        }

        (Tables, _plan) = _file.Sensors is []
            ? (new FileTables(_file.Path, plan), plan)
            : SensorFileJoin.Open(_file, plan);
    }

    public FileTables Tables { get; }

    /// <summary>Opens a file that is one recording.</summary>
    public static SampleReader OpenOne(ReadPlan plan)
    {
        var source = new RecordingTables(plan);
        string[] trials = source.Tables.Trials;
        return SampleReader.Owning(source, () =>
            trials.Length == 1
                ? source.Reader(0)
                : throw new InputException(
                    $"{source._file.Path}: it holds the trials {Names.List(trials, 4)}. Choose one with --variables."
                )
        );
    }

    public SampleReader Reader(int trial)
    {
        try
        {
            return new SampleReader(Tables.Table(trial), _plan.InTrial(Tables.Trials[trial]));
        }
        catch (InputException) when (_lacking.Length > 0)
        {
            throw Incomplete();
        }
    }

    public void Dispose() => Tables.Dispose();

    private NotARecordingException Incomplete()
    {
        string sensors = Names.List(_lacking.Select(sensor => sensor.Sensor));
        string paths = Names.List(_lacking.Select(sensor => sensor.Path));
        return new(_file.Path, $"its recording lacks the sensor {sensors}: there is no {paths}.");
    }
}
