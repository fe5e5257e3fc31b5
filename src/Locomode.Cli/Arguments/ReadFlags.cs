using System.CommandLine;
using Locomode.Data.Choices;
using Locomode.Data.Columns;

namespace Locomode.Cli.Arguments;

/// <summary>The options of every command that reads recordings.</summary>
internal sealed class ReadFlags
{
    private readonly Option<string?> _label = Flags.Text("--label", "COLUMN", "The column of labels.");
    private readonly Option<string?> _time = Flags.Text("--time", "COLUMN", "The column of times.");
    private readonly Option<double?> _rate = Flags.Positive("--rate", "HZ", "The sample rate, for rows with no times.");
    private readonly Option<string?> _channels = Flags.Text(
        "--channels",
        "A,B,gyro_*",
        "The columns to use as channels."
    );
    private readonly Option<string?> _variables = Flags.Text(
        "--variables",
        "A,group/B*",
        "The arrays, groups or sheet to read from a file that holds several."
    );
    private readonly Option<string?> _names = Flags.Text("--names", "A,B,C", "Names for columns that have none.");
    private readonly Option<string?> _groups = Flags.Text(
        "--groups",
        "trials|sensors",
        "What a file's like groups are."
    );
    private readonly Option<string?> _timeUnit = Flags.Text("--time-unit", "s|ms|us|ns", "The unit of the times.");
    private readonly Option<string?> _decimal = Flags.Text("--decimal", "point|comma", "The decimal mark.");
    private readonly Option<string?> _encoding = Flags.Text(
        "--encoding",
        "NAME",
        "The code page, such as windows-1250."
    );
    private readonly Option<string?> _labelFile = Flags.Text("--labels", "FILE", "A file of events or intervals.");
    private readonly Option<string?> _dataset = Flags.Text(
        "--dataset",
        "FILE",
        "Choices in the form of locomode.yaml."
    );
    private readonly Option<string?> _side = Flags.Text(
        "--side",
        "recorded|mirrored",
        "One side of a mirrored data set."
    );

    public ReadFlags(Command command)
    {
        _timeUnit.AcceptOnlyFromAmong("s", "ms", "us", "ns");
        _groups.AcceptOnlyFromAmong(ReadOptions.Trials, ReadOptions.Sensors);
        _decimal.AcceptOnlyFromAmong("point", "comma");
        _side.AcceptOnlyFromAmong(Mirror.Recorded, Mirror.Mirrored);
        Option[] options =
        [
            _label,
            _time,
            _rate,
            _channels,
            _variables,
            _names,
            _groups,
            _timeUnit,
            _decimal,
            _encoding,
            _labelFile,
            _dataset,
            _side,
        ];
        options.ToList().ForEach(command.Options.Add);
    }

    public ReadOptions Read(ParseResult parsed, Model? model = null) =>
        new()
        {
            LabelColumn = parsed.GetValue(_label),
            TimeColumn = parsed.GetValue(_time),
            RateHz = parsed.GetValue(_rate),
            Channels = Flags.Split(parsed.GetValue(_channels)),
            Variables = Flags.Split(parsed.GetValue(_variables)),
            ColumnNames = Flags.Split(parsed.GetValue(_names)),
            Groups = parsed.GetValue(_groups),
            TimeUnitS = TimeUnit.Stated(parsed.GetValue(_timeUnit) ?? ""),
            DecimalMark = parsed.GetValue(_decimal) is string mark
                ? mark == "comma"
                    ? ','
                    : '.'
                : null,
            Encoding = parsed.GetValue(_encoding),
            LabelFile = parsed.GetValue(_labelFile),
            DatasetFile = parsed.GetValue(_dataset),
            Side = parsed.GetValue(_side),
            Model = model,
        };
}
