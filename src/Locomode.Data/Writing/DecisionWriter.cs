using System.Globalization;
using Locomode.Data.Columns;
using Locomode.Decoding;

namespace Locomode.Data.Writing;

/// <summary>Writes decisions as CSV. Files and live streams both use it, so they give the same bytes.</summary>
internal sealed class DecisionWriter
{
    private readonly TextWriter _writer;
    private readonly IReadOnlyList<Model> _models;
    private readonly bool _withReasons;
    private readonly int[][] _usualCells;
    private readonly (int Model, int Cell, DecisionColumn Column)[] _extraCells;
    private readonly string[][] _labelCells;

    /// <param name="writer">Where the header, now, and the rows go.</param>
    /// <param name="models">The models whose decisions stand side by side in a row.</param>
    /// <param name="extras">What follows the usual columns of all the models.</param>
    /// <param name="names">With several models, what to put before the name of each one's columns.</param>
    public DecisionWriter(
        TextWriter writer,
        IReadOnlyList<Model> models,
        Extras extras,
        IReadOnlyList<string>? names = null
    )
    {
        _writer = writer;
        _models = models;
        _withReasons = extras.HasFlag(Extras.Reasons);
        _usualCells = [.. models.Select(model => model.Parts.Outputs.CellsOf(Extras.None))];
        _extraCells =
        [
            .. new[] { Extras.Bands, Extras.Probabilities }.Where(extra => extras.HasFlag(extra)).SelectMany(CellsOf),
        ];
        _labelCells = [.. models.Select(model => model.Labels.Select(CsvText.Cell).ToArray())];
        var columns = models.SelectMany((model, index) => Columns(model).Select(column => Named(index, column)));
        var reasons = models.Where(_ => _withReasons).Select((_, index) => Named(index, "reason"));
        var more = _extraCells.Select(extra => Named(extra.Model, extra.Column.Name));
        writer.Write($"{CsvText.Line(["time", .. columns, .. reasons, .. more])}\n");

        IEnumerable<(int, int, DecisionColumn)> CellsOf(Extras extra) =>
            models.SelectMany(
                (model, index) =>
                    model.Parts.Outputs.CellsOf(extra).Select(cell => (index, cell, model.Parts.Outputs.Columns[cell]))
            );

        string Named(int model, string column) => models.Count > 1 ? $"{names?[model]}_{column}" : column;
    }

    public void Write(double timeS, params ReadOnlySpan<FullDecision> decisions)
    {
        Span<char> digits = stackalloc char[32];
        timeS.TryFormat(digits, out int length, default, CultureInfo.InvariantCulture);
        _writer.Write(digits[..length]);
        for (int index = 0; index < decisions.Length; index++)
        {
            var decision = decisions[index].Main;
            WriteCell(_labelCells[index][decision.LabelIndex]);
            WriteShare(decision.Confidence);
            WriteCell(decision.Status.Name());
            if (_models[index].HasCycle)
            {
                WriteShare(decision.Cycle);
            }

            if (_models[index].Transitions.Count > 0)
            {
                WriteCell(CsvText.Cell(decision.Transition ?? ""));
            }

            WriteCells(decisions[index], _models[index], _usualCells[index]);
        }

        foreach (var decision in _withReasons ? decisions : [])
        {
            WriteCell(decision.Main.Reason.Name());
        }

        foreach (var (model, cell, column) in _extraCells)
        {
            WriteCell(column, decisions[model].Cells[cell]);
        }

        _writer.Write('\n');
    }

    private static IEnumerable<string> Columns(Model model) =>
        [
            "label",
            "confidence",
            "status",
            .. model.HasCycle ? ["cycle"] : Array.Empty<string>(),
            .. model.Transitions.Count > 0 ? ["transition"] : Array.Empty<string>(),
            .. model.Parts.Outputs.Columns.Where(column => column.Extra == Extras.None).Select(column => column.Name),
            .. model.ShowsStrideRate ? ["stride_rate_hz"] : Array.Empty<string>(),
        ];

    private void WriteCells(FullDecision decision, Model model, int[] cells)
    {
        foreach (int cell in cells)
        {
            WriteCell(model.Parts.Outputs.Columns[cell], decision.Cells[cell]);
        }

        if (model.ShowsStrideRate)
        {
            WriteNumber(decision.Main.StrideRateHz);
        }
    }

    private void WriteCell(DecisionColumn column, float cell)
    {
        switch (column.Format)
        {
            case ColumnFormat.Label:
                WriteCell(CsvText.Cell(column.Labels[(int)cell]));
                break;
            case ColumnFormat.Share:
                WriteShare(cell);
                break;
            default:
                WriteNumber(cell);
                break;
        }
    }

    private void WriteNumber(float number)
    {
        Span<char> digits = stackalloc char[32];
        number.TryFormat(digits, out int length, "G6", CultureInfo.InvariantCulture);
        WriteCell(digits[..length]);
    }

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
