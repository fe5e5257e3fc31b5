using System.Globalization;
using Locomode.Data.Columns;

namespace Locomode.Data.Writing;

/// <summary>Writes decisions as CSV. Files and live streams both use it, so they give the same bytes.</summary>
internal sealed class DecisionWriter
{
    private readonly TextWriter _writer;
    private readonly IReadOnlyList<Model> _models;
    private readonly string[][] _labelCells;

    /// <param name="writer">Where the header, now, and the rows go.</param>
    /// <param name="models">The models whose decisions stand side by side in a row.</param>
    /// <param name="names">With several models, what to put before the name of each one's columns.</param>
    public DecisionWriter(TextWriter writer, IReadOnlyList<Model> models, IReadOnlyList<string>? names = null)
    {
        _writer = writer;
        _models = models;
        _labelCells = [.. models.Select(model => model.Labels.Select(CsvText.Cell).ToArray())];
        var columns = models.SelectMany(
            (model, index) => Columns(model).Select(column => models.Count > 1 ? $"{names?[index]}_{column}" : column)
        );
        writer.Write($"{CsvText.Line(columns.Prepend("time"))}\n");
    }

    public static string StatusName(DecisionStatus status) =>
        status switch
        {
            DecisionStatus.Ok => "ok",
            DecisionStatus.Warmup => "warmup",
            DecisionStatus.Unsure => "unsure",
            _ => "fault",
        };

    public void Write(double timeS, params ReadOnlySpan<Decision> decisions)
    {
        Span<char> digits = stackalloc char[32];
        timeS.TryFormat(digits, out int length, default, CultureInfo.InvariantCulture);
        _writer.Write(digits[..length]);
        for (int index = 0; index < decisions.Length; index++)
        {
            var decision = decisions[index];
            WriteCell(_labelCells[index][decision.LabelIndex]);
            WriteShare(decision.Confidence);
            WriteCell(StatusName(decision.Status));
            if (_models[index].IsPhaseModel)
            {
                WriteShare(decision.Cycle);
            }

            if (_models[index].Transitions.Count > 0)
            {
                WriteCell(CsvText.Cell(decision.Transition ?? ""));
            }
        }

        _writer.Write('\n');
    }

    private static IEnumerable<string> Columns(Model model) =>
        [
            "label",
            "confidence",
            "status",
            .. model.IsPhaseModel ? ["cycle"] : Array.Empty<string>(),
            .. model.Transitions.Count > 0 ? ["transition"] : Array.Empty<string>(),
        ];

    private void WriteCell(ReadOnlySpan<char> text)
    {
        _writer.Write(',');
        _writer.Write(text);
    }

    // Four decimals of a number from 0 to 1. General formatting would take longer than the decision did.
    private void WriteShare(float share)
    {
        int rest = (int)((share * 10_000) + 0.5f);
        Span<char> digits = ['0', '.', '0', '0', '0', '0'];
        for (int place = digits.Length - 1; place > 1; place--, rest /= 10)
        {
            digits[place] += (char)(rest % 10);
        }

        digits[0] += (char)rest;
        WriteCell(digits);
    }
}
