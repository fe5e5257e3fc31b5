using System.CommandLine;
using System.CommandLine.Parsing;
using Locomode.Data;
using Locomode.Data.Choices;
using Locomode.Data.Columns;

namespace Locomode.Cli.Arguments;

/// <summary>The options of every command that reads recordings.</summary>
internal sealed class ReadFlags
{
    private readonly Option<string[]> _label = Flags.Repeated("--label", "COLUMN", "The column of labels.");
    private readonly Option<string?> _cycle = Flags.Text(
        "--cycle",
        "COLUMN",
        "Stride progress to learn, from 0 to 1 or to 100."
    );
    private readonly Option<string[]> _targets = Flags.Repeated(
        "--target",
        "COLUMN",
        "A number to estimate; repeat it for several."
    );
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
        "What a file's groups of the same structure are."
    );
    private readonly Option<string?> _timeUnit = Flags.Text("--time-unit", "s|ms|us|ns", "The unit of the times.");
    private readonly Option<string?> _decimal = Flags.Text("--decimal", "point|comma", "The decimal mark.");
    private readonly Option<string?> _encoding = Flags.Text(
        "--encoding",
        "NAME",
        "The code page, such as windows-1250."
    );
    private readonly Option<string?> _labelFile = Flags.Input("--labels", "FILE", "A file of events or intervals.");
    private readonly Option<string?> _dataset = Flags.Input(
        "--dataset",
        "FILE",
        "Choices in the form of locomode.yaml."
    );
    private readonly Option<string?> _side = Flags.Text(
        "--side",
        "recorded|mirrored",
        "One side of a mirrored data set."
    );

    /// <param name="command">The command to add them to.</param>
    /// <param name="choosesOutputs">
    /// Whether it trains a new model or checks data for one, and so may be given several columns to learn.
    /// </param>
    public ReadFlags(Command command, bool choosesOutputs = false)
    {
        if (choosesOutputs)
        {
            _label.Description = "A column of labels; repeat it for several. The word none means no labels.";
            _label.Validators.Add(CheckLabels);
            command.Options.Add(_cycle);
            command.Options.Add(_targets);
        }
        else
        {
            _label.Validators.Add(CheckOneLabel);
        }

        _timeUnit.AcceptOnlyFromAmong("s", "ms", "us", "ns");
        _groups.AcceptOnlyFromAmong(ReadChoices.Trials, ReadChoices.Sensors);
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
            Choices = Choices(parsed),
            Needs = new() { Model = model },
        };

    private ReadChoices Choices(ParseResult parsed) =>
        new()
        {
            Outputs = OutputChoice.Of(
                parsed.GetValue(_label) ?? [],
                parsed.GetValue(_cycle),
                parsed.GetValue(_targets)
            ),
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
        };

    private static void CheckOneLabel(OptionResult result)
    {
        if (result.Tokens.Count > 1)
        {
            result.AddError("This command takes one --label. Several are for training a model with several outputs.");
        }
    }

    private static void CheckLabels(OptionResult result)
    {
        string[] columns = [.. result.Tokens.Select(token => token.Value)];
        if (columns.Length > 1 && columns.Contains(OutputChoice.NoLabel, Names.Comparer))
        {
            result.AddError("--label none says that there is no column of labels, so it goes with no other --label.");
        }
        else if (columns.Distinct(Names.Comparer).Count() < columns.Length)
        {
            result.AddError("--label names the same column twice.");
        }
    }
}
