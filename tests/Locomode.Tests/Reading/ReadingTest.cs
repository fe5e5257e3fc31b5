using System.Globalization;
using Locomode.Data.Choices;
using Locomode.Data.DataSets;
using Locomode.Data.Recordings;

namespace Locomode.Tests.Reading;

public abstract class ReadingTest : Scratch
{
    protected List<string> Warnings { get; } = [];

    protected static string Text(FormattableString text) => text.ToString(CultureInfo.InvariantCulture);

    protected static IEnumerable<string> Table(string header, int rows, Func<int, FormattableString> row) =>
        Enumerable.Range(0, rows).Select(index => Text(row(index))).Prepend(header);

    private protected static string Runs(Recording recording) =>
        string.Join(' ', recording.Episodes().Select(episode => $"{episode.Label ?? "-"}:{episode.Rows}"));

    private protected static ReadChoices Labelled(params string[] columns) =>
        new() { Outputs = OutputChoice.Of(columns) };

    private protected List<Recording> Load(string path, ReadChoices? choices = null, ReadNeeds? needs = null) =>
        DataSet.Load([path], new() { Choices = choices ?? new(), Needs = needs ?? new() }, Warnings.Add);

    private protected Recording Read(string path, ReadChoices? choices = null, ReadNeeds? needs = null) =>
        Assert.Single(Load(path, choices, needs));

    protected void AssertWarned(string words) => Assert.Contains(Warnings, warning => warning.Contains(words));
}
