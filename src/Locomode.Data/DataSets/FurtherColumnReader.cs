using Locomode.Data.Choices;
using Locomode.Data.Clocks;
using Locomode.Data.Files;
using Locomode.Data.Recordings;

namespace Locomode.Data.DataSets;

/// <summary>
/// Reads a file's recordings with their further columns. Each column is read as it would be alone, so that it can come
/// from anywhere that labels or a channel can. A file may lack any of them, and the first column of labels too.
/// </summary>
/// <param name="file">The file.</param>
/// <param name="given">The options before those of the data set's folder.</param>
/// <param name="options">The options after them, for one side.</param>
internal sealed class FurtherColumnReader(DataFile file, ReadOptions given, ReadOptions options)
{
    // No share of a stride is this large, so the column is in percent.
    private const float LeastPercent = 1.5f;

    private readonly OutputColumns _columns = options.Model is { } model ? OutputColumns.Of(model) : options.Outputs;
    private readonly Dictionary<string, string> _lacking = [];

    private bool WantsNoLabels =>
        Names.Comparer.Equals(options.LabelColumn, OutputColumns.NoLabel) || options.Model is { HasLabels: false };

    public List<Recording> Read()
    {
        if (options.IgnoreLabels || _columns.All is [])
        {
            return RecordingFile.ReadSide(file, options);
        }

        var own = options with { NotChannels = [.. options.NotChannels, .. _columns.All] };
        var labelled = WantsNoLabels ? null : TryRead(options.LabelColumn ?? "", own);
        var recordings = labelled ?? RecordingFile.ReadSide(file, own with { IgnoreLabels = true });
        var labels = _columns.Labels.Select(ReadLabels).ToList();
        var cycle = _columns.Cycle is null ? null : ReadNumbers(_columns.Cycle);
        var targets = _columns.Targets.Select(ReadNumbers).ToList();
        return [.. recordings.Select((recording, at) => Without(recording) with { Further = Further(recording, at) })];

        FurtherColumns Further(Recording recording, int at) =>
            new()
            {
                Labels = [.. _columns.Labels.Zip(labels, (name, read) => Labels(name, read?[at], recording))],
                Cycle = _columns.Cycle is null ? null : AsShares(Numbers(_columns.Cycle, cycle?[at], recording)),
                Targets = [.. _columns.Targets.Zip(targets, (name, read) => Numbers(name, read?[at], recording))],
            };
    }

    private List<Recording>? TryRead(string column, ReadOptions apart)
    {
        try
        {
            return RecordingFile.ReadSide(file, apart);
        }
        catch (MissingColumnException missing) when (Names.Comparer.Equals(missing.Column, SideOf(column)))
        {
            _lacking[column] = missing.Message;
            return null;
        }
    }

    // A file's codes are renamed for its first column alone, since another's mean something else.
    private List<Recording>? ReadLabels(string column)
    {
        var apart = DatasetFile.Apply(given with { LabelColumn = SideOf(column), LabelFile = null }, file.Path);
        return TryRead(
            column,
            apart with
            {
                Side = options.Side,
                Mirror = apart.Mirror is { } mirror ? mirror with { LabelColumn = null } : null,
                LabelMap = [],
                NotChannels = [.. _columns.All.Except([column])],
            }
        );
    }

    private List<Recording>? ReadNumbers(string column)
    {
        try
        {
            return TryRead(
                column,
                options with
                {
                    Channels = [column],
                    Model = null,
                    WantedChannels = null,
                    IgnoreLabels = true,
                }
            );
        }
        catch (NotARecordingException)
        {
            // The column is empty.
            return null;
        }
    }

    private string SideOf(string column) =>
        options is { Side: Mirror.Mirrored, Mirror: { } mirror } ? mirror.Source(column).Column : column;

    // None of the further columns is a channel, or a stand-in for a first column of labels that the file lacks.
    private Recording Without(Recording recording)
    {
        bool IsFurther(string? name) => _columns.All.Any(column => name is not null && Names.AreAlike(column, name));
        var notes = recording.Notes;
        bool standsIn = IsFurther(notes.LabelColumn) && options.LabelColumn is null;
        return recording.WithChannels([.. recording.Channels.Where(name => !IsFurther(name))]) with
        {
            Labels = standsIn ? new string?[recording.Rows] : recording.Labels,
            Notes = notes with
            {
                LabelColumn = standsIn ? null : notes.LabelColumn,
                LeftOut = notes.LeftOut.Where(column => !IsFurther(column.Key)).ToDictionary(),
                Lacking = _lacking,
            },
        };
    }

    private static LabelColumn Labels(string name, Recording? read, Recording recording) =>
        new(
            name,
            read is null ? new string?[recording.Rows]
                : read.TimesS.SequenceEqual(recording.TimesS) ? read.Labels
                : SharedClock.LabelsAt(read, recording.TimesS)
        );

    private static NumberColumn Numbers(string name, Recording? read, Recording recording)
    {
        float[] values =
            read is null ? [.. recording.TimesS.Select(_ => float.NaN)]
            : read.TimesS.SequenceEqual(recording.TimesS) ? read.Column(0)
            : Resampling.To(recording.TimesS, read.TimesS, read.Column(0), interpolate: false);
        return new(name, Array.ConvertAll(values, value => float.IsFinite(value) ? value : float.NaN));
    }

    private NumberColumn AsShares(NumberColumn cycle)
    {
        float whole = cycle.Values.Any(value => value > LeastPercent) ? 100 : 1;
        int wrong = Array.FindIndex(cycle.Values, value => value < -0.05f * whole || value > 1.05f * whole);
        return wrong < 0
            ? cycle with { Values = Array.ConvertAll(cycle.Values, value => value / whole) }
            : throw new InputException(
                FormattableString.Invariant(
                    $"{file.Path}: '{cycle.Name}' is {cycle.Values[wrong]} in sample {wrong + 1}. "
                ) + "A cycle runs from 0 to 1, or to 100, and is empty where it is not known."
            );
    }
}
