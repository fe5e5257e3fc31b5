namespace Locomode.Reports.Text;

/// <summary>
/// A table for people, in the terminal or on a page. Its first columns are text and the rest are figures.
/// </summary>
internal sealed record TextTable(string[] Header, string[][] Rows, int TextColumns = 1)
{
    /// <summary>What the second figure is in a cell such as "95.6 (1.2)". CSV gives it a column by this name.</summary>
    public string InBrackets { get; init; } = "SD";

    public bool HasFigures => Rows.Length > 0 && Header.Length > TextColumns;

    /// <summary>
    /// Its column heads and then its other terms, each with its meaning. A head that neither the table nor the
    /// <see cref="Glossary"/> explains is passed over.
    /// </summary>
    public IEnumerable<(string Term, string Meaning)> Terms =>
        from term in Header.Union(OwnTerms.Select(own => own.Term))
        let meaning = OwnTerms.LastOrDefault(own => own.Term == term).Meaning ?? Glossary.Meaning(term)
        where meaning is not null
        select (term, meaning);

    private (string Term, string Meaning)[] OwnTerms { get; init; } = [];

    public static TextTable Of(
        IEnumerable<string> header,
        IEnumerable<IEnumerable<string>> rows,
        int textColumns = 1
    ) => new([.. header], [.. rows.Select(row => row.ToArray())], textColumns);

    /// <summary>The same table with a meaning of its own for a term, which a page prints under it.</summary>
    public TextTable Explaining(string term, string meaning) => Explaining([term], meaning);

    /// <summary>The same for terms that share a meaning, such as a column for each label.</summary>
    public TextTable Explaining(IEnumerable<string> terms, string meaning) =>
        this with
        {
            OwnTerms = [.. OwnTerms, .. terms.Select(term => (term, meaning))],
        };

    /// <summary>Leaves out each column of figures in which nothing was measured.</summary>
    public TextTable WithoutEmptyColumns() =>
        WithColumns([
            .. Enumerable
                .Range(0, Header.Length)
                .Where(column => column < TextColumns || Rows.Any(row => !NumberText.IsNothing(row[column]))),
        ]);

    /// <summary>Only these columns, which must start with those of text.</summary>
    public TextTable WithColumns(int[] columns) =>
        this with
        {
            Header = [.. columns.Select(column => Header[column])],
            Rows = [.. Rows.Select(row => columns.Select(column => row.ElementAtOrDefault(column) ?? "").ToArray())],
            OwnTerms =
            [
                .. OwnTerms.Where(own => !Header.Contains(own.Term) || columns.Any(at => Header[at] == own.Term)),
            ],
        };
}
