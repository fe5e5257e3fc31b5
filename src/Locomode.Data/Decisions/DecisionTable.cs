using System.Globalization;
using Locomode.Data.Columns;
using Locomode.Data.Formats;

namespace Locomode.Data.Decisions;

/// <summary>A file of decisions, whoever made them. Each column can be taken as numbers or as labels.</summary>
internal sealed class DecisionTable
{
    private readonly List<long> _lines = [];
    private readonly List<double>[] _numbers;

    // For each column, its cells that are neither numbers nor missing; null if it has none.
    private readonly List<string?>?[] _texts;

    private DecisionTable(string path, string[] columns)
    {
        Path = path;
        Columns = columns;
        _numbers = [.. columns.Select(_ => new List<double>())];
        _texts = new List<string?>?[columns.Length];
    }

    public string Path { get; }

    public string[] Columns { get; }

    public int Rows => _lines.Count;

    public static DecisionTable Read(string path)
    {
        using var contents = FormatCatalogue.Open(path, new FormatChoices());
        var table = contents.Table ?? throw new InputException($"{path}: decisions must be in a CSV file.");
        var decisions = new DecisionTable(path, [.. table.Layout.Names.Select(CsvText.Unguard)]);
        if (decisions.Columns is [] or [""])
        {
            throw new InputException($"{path}: it is empty.");
        }

        if (!decisions.Has("time"))
        {
            throw new InputException(
                $"{path}: decisions need a column 'time', in seconds. It has {Names.List(decisions.Columns, 6)}."
            );
        }

        LabelText[] labels = [.. decisions.Columns.Select(_ => new LabelText())];
        while (table.Read())
        {
            decisions.AddRow(table, labels);
        }

        if (decisions.FirstText("time") is var (row, text))
        {
            string problem = $"'{text}' is not a time in seconds, as predict and Python's locomode.read give it.";
            throw decisions.Error(row, "time", problem);
        }

        return decisions.Rows > 0 ? decisions : throw new InputException($"{path}: it has no rows of decisions.");
    }

    public bool Has(string column) => Names.IndexOf(Columns, column) >= 0;

    public bool HasText(string column) => _texts[IndexOf(column)] is not null;

    public bool IsEmpty(string column) => !HasText(column) && _numbers[IndexOf(column)].TrueForAll(double.IsNaN);

    public long LineOf(int row) => _lines[row];

    /// <summary>NaN where a cell is empty.</summary>
    public double[] Numbers(string column) =>
        FirstText(column) is var (row, text)
            ? throw Error(row, column, $"'{text}' is not a number.")
            : [.. _numbers[IndexOf(column)]];

    /// <summary>Null where a cell is empty.</summary>
    public string?[] Labels(string column)
    {
        var texts = _texts[IndexOf(column)];
        return [.. _numbers[IndexOf(column)].Select((number, row) => texts?[row] ?? AsLabel(number))];
    }

    public InputException Error(int row, string column, string problem) =>
        new($"{Path}, line {LineOf(row)}, column '{column}': {problem}");

    private static string? AsLabel(double number) =>
        double.IsNaN(number) ? null : number.ToString(CultureInfo.InvariantCulture);

    private (int Row, string Text)? FirstText(string column) =>
        _texts[IndexOf(column)] is { } texts && texts.FindIndex(text => text is not null) is var row
            ? (row, texts[row]!)
            : null;

    private int IndexOf(string column) =>
        Names.IndexOf(Columns, column) is >= 0 and int index
            ? index
            : throw new InputException($"{Path}: it has no column '{column}', which the other decisions have.");

    private void AddRow(Table table, LabelText[] labels)
    {
        for (int column = 0; column < Columns.Length; column++)
        {
            bool isNumber = table.TryNumber(column, out double number) && double.IsFinite(number);
            _numbers[column].Add(isNumber ? number : double.NaN);
            string? text = isNumber ? null : labels[column].Read(table.Cell(column));
            if (text is not null)
            {
                _texts[column] ??= [.. new string?[Rows]];
            }

            _texts[column]?.Add(text);
        }

        _lines.Add(table.LineNumber);
    }
}
