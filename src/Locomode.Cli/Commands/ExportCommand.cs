using System.CommandLine;
using Locomode.Cli.Arguments;
using Locomode.Cli.Exporting;
using Locomode.Cli.Printing;
using Locomode.Data;
using Locomode.Export.C;
using Locomode.Export.Int8;
using Locomode.Export.Onnx;
using Locomode.Learning;
using Locomode.Learning.Analysis.Predicting;
using Locomode.Learning.Methods;
using Locomode.Learning.Scoring;
using Locomode.Reports;
using Locomode.Reports.Text;
using Locomode.Storage;

namespace Locomode.Cli.Commands;

internal sealed class ExportCommand
{
    // What the code leaves of 32 KB, and the width that size=small gives.
    private const int SmallBoardTableBytes = 24 * 1024;
    private const int SmallWidth = 16;

    private readonly Terminal _terminal;
    private readonly Command _command;
    private readonly ReadFlags _reading;
    private readonly Option<double?> _rate;
    private readonly Argument<string> _model = Flags.Model();
    private readonly Argument<string[]> _data = Flags.Paths(
        "DATA",
        "Labelled recordings, to score what is exported beside the model itself.",
        optional: true
    );
    private readonly Option<string> _format = new("--format")
    {
        Description = "C for a board, the same as an Arduino library, or ONNX for a network.",
        Required = true,
    };
    private readonly Option<string> _out = Flags.Out(PathRole.OutputFolder, "DIR", "The folder to write to.");
    private readonly Option<string?> _name = Flags.Text(
        "--name",
        "NAME",
        "The name of the files and C symbols. [default: the model file's]"
    );
    private readonly Option<string?> _weights = Flags.Text(
        "--weights",
        "float|int8",
        "int8 is smaller and faster, and decides almost the same. [default: float]"
    );

    private ExportCommand(Terminal terminal)
    {
        _terminal = terminal;
        _format.AcceptOnlyFromAmong("c", "arduino", "onnx");
        _weights.AcceptOnlyFromAmong("float", "int8");
        _command = new Command("export", "Write a model for a device.")
        {
            _model,
            _data,
            _format,
            _out,
            _name,
            _weights,
        };
        _reading = new ReadFlags(_command);

        // One --rate serves the step, and any rows of DATA that have no times.
        _rate = (Option<double?>)_command.Options.Single(option => option.Name == "--rate");
        _rate.Description = "How often the C step will be called. [default: the training rate]";
        _command.SetAction(Run);
    }

    public static Command Create(Terminal terminal) => new ExportCommand(terminal)._command;

    private void Run(ParseResult parsed)
    {
        string path = parsed.GetRequiredValue(_model);
        string format = parsed.GetRequiredValue(_format);
        string folder = parsed.GetRequiredValue(_out);
        string name = ChosenName(parsed.GetValue(_name), path, format == "arduino");
        bool isInt8 = parsed.GetValue(_weights) == "int8";
        var model = Flags.LoadModel(path);
        if (format == "onnx")
        {
            RefuseWhatIsForC(parsed, isInt8);
            WriteOnnx(_terminal, model, folder, name);
            return;
        }

        double rateHz = parsed.GetValue(_rate) ?? model.SampleRateHz;
        if (rateHz * model.Parts.Guard.GapS <= 1 || rateHz > ModelParts.HighestRateHz)
        {
            throw new UsageException(
                $"--rate must be above {NumberText.Short(1 / model.Parts.Guard.GapS)} Hz for this model, "
                    + "and at most 100000."
            );
        }

        if (LikelyCause.InRate(model, rateHz) is string cause)
        {
            _terminal.Warn($"no decision will be ok, since all input is unfamiliar to the model: {cause}");
        }

        var exported = isInt8 ? InInt8(model, path) : model;
        var export = new CExport(exported, name, rateHz);
        var texts = format == "arduino" ? ArduinoLibrary.Files(export) : export.Files;
        var files = ExportFolder.OfTexts(folder, texts, _terminal.Warn);
        var scores = Score(parsed, model, exported);
        files.Write();
        _terminal.Print($"Wrote {string.Join(", ", files.Files)} in {folder}.");
        _terminal.Print($"Call {name}_step at {NumberText.Short(rateHz)} Hz with {string.Join(", ", model.Channels)}.");
        _terminal.Print(
            $"  flash          {NumberText.Figure(export.TableBytes / 1024.0)} KB of tables, and some 8 KB of code"
        );
        _terminal.Print($"  RAM            {NumberText.Figure(export.StateBytes / 1024.0)} KB for each {name}_state");
        _terminal.Print($"  multiply-adds  {NumberText.Figure(export.MultiplyAdds, 0)} in a step, at the most");
        if (SmallBoardAdvice(model, export, isInt8) is string advice)
        {
            _terminal.Print(advice);
        }

        MendPrinter.Print(_terminal, model);
        scores.ForEach(_terminal.Print);
    }

    private static string? SmallBoardAdvice(Model model, CExport export, bool isInt8)
    {
        var provenance = model.Parts.Provenance;
        bool isDefault = provenance.Method == MethodCatalogue.Default.Name;
        bool isNarrow = isDefault && Names.AsNumber(provenance.Settings.GetValueOrDefault("width", "")) <= SmallWidth;
        if (export.TableBytes <= SmallBoardTableBytes || (isNarrow && isInt8))
        {
            return null;
        }

        string training = isDefault
            ? "Train it with --set size=small"
            : "Train the default method with --set size=small";
        return "That is large for a small board, of 32 KB of flash. "
            + (isNarrow ? "Export it with --weights int8." : $"{training}, and export that with --weights int8.");
    }

    private static string ChosenName(string? given, string path, bool forArduino)
    {
        bool IsUsable(string name) => CExport.IsUsableName(name) && (!forArduino || ArduinoLibrary.IsUsableName(name));
        string nearest = CExport.AsIdentifier(given ?? Path.GetFileNameWithoutExtension(path));
        nearest = IsUsable(nearest) ? nearest : $"model_{nearest}";
        if (given is not null && !IsUsable(given))
        {
            throw new UsageException($"--name '{given}' cannot name C symbols and files. Try '{nearest}'.");
        }

        return given ?? nearest;
    }

    private void RefuseWhatIsForC(ParseResult parsed, bool isInt8)
    {
        if (parsed.GetValue(_rate) is not null)
        {
            throw new UsageException(
                "--rate is for C. An ONNX graph has no clock, and is called at the model's tick rate."
            );
        }

        if (isInt8)
        {
            throw new UsageException("--weights int8 is for --format c and arduino. An ONNX graph has float weights.");
        }

        if (parsed.GetValue(_data) is [_, ..])
        {
            throw new UsageException("DATA is for --format c and arduino. An ONNX graph gives scores, not decisions.");
        }
    }

    private static Model InInt8(Model model, string path)
    {
        try
        {
            return Int8Form.Of(model);
        }
        catch (NotSupportedException cause)
        {
            throw new InputException($"{path}: {cause.Message}. Export it with --weights float.", cause);
        }
    }

    // Before anything is written, so that recordings which cannot be read leave the folder as it was.
    private List<string> Score(ParseResult parsed, Model model, Model exported)
    {
        if (parsed.GetValue(_data) is not [_, ..] paths)
        {
            return [];
        }

        var options = _reading.Read(parsed, model);
        options = options with { Needs = options.Needs with { RateYieldsToClock = true } };
        var recordings = CycleFlags.LoadFor(paths, options, _terminal);
        ScoringChecks.Cautions(model, recordings).ToList().ForEach(_terminal.Warn);
        var findings = new InputFindings();
        var own = Evaluation.Of(model, recordings, new TrainingRun(), findings.See).Pooled;
        Array.ForEach(findings.Warnings(), _terminal.Warn);
        List<string> lines = [$"On {NumberText.Figure(own.Samples, 0)} labelled samples:", Line("float", own)];
        if (exported != model)
        {
            lines.Add(Line("int8", Evaluation.Of(exported, recordings, new TrainingRun()).Pooled));
        }

        return lines;

        static string Line(string weights, Scores scores) =>
            $"  {weights,-15}accuracy {NumberText.Figure(scores.Accuracy, 2)}%, "
            + $"macro F1 {NumberText.Figure(scores.MacroF1, 2)}%"
            + string.Concat(scores.Outputs.Select(one => $", {one.Name} {NumberText.Figure(one.Scores.Accuracy, 2)}%"))
            + string.Concat(
                scores.Tally.Targets.Select(one => $", {one.Key} RMSE {OutputTables.Significant(one.Value.Rmse)}")
            );
    }

    private static void WriteOnnx(Terminal terminal, Model model, string folder, string name)
    {
        if (!OnnxExport.IsNetwork(model))
        {
            throw new InputException(
                "ONNX is for the network methods, tcn, lstm and lreal. Export "
                    + $"{model.Parts.Provenance.Method} with --format c."
            );
        }

        var (bytes, stateSize) = OnnxExport.Of(model);
        var intake = OnnxExport.IntakeOf(model);
        var (file, intakeFile) = ($"{name}.onnx", $"{name}_intake.onnx");
        (string, byte[])[] files = intake is var (intakeBytes, _)
            ? [(file, bytes), (intakeFile, intakeBytes)]
            : [(file, bytes)];
        new ExportFolder(folder, files, terminal.Warn).Write();
        string path = Path.Combine(folder, file);
        string intakePath = Path.Combine(folder, intakeFile);
        terminal.Print(
            $"Wrote {path}. Run it at {NumberText.Short(model.Parts.TickRateHz)} Hz on 'tick' [1, "
                + $"{model.Channels.Count}] and "
                + $"'state' [1, {stateSize}], which is zeros at first and then the last 'next_state'."
        );
        if (intake is var (_, intakeStateSize))
        {
            terminal.Print(
                $"Wrote {intakePath}. Run it first, on each sample at {NumberText.Short(model.SampleRateHz)} Hz with "
                    + $"'state' [1, {intakeStateSize}]. A tick is the mean of its 'prepared' since the tick before."
            );
        }
        else if (ExportSeal.AuthorOf(intakePath) == Author.Locomode)
        {
            terminal.Warn($"{intakePath} is from an earlier export. This model has no intake, so do not run it.");
        }

        terminal.Print("The guard, the watch, the model clock and the decoder are not in the graph.");
        MendPrinter.Print(terminal, model);
    }
}
