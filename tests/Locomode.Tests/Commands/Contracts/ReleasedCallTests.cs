using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Locomode.Tests.Commands.Contracts;

/// <summary>
/// Stored/calls has a file for each release: lines of "$ CALL", each followed by the flags, columns or JSON keys that
/// the release gave for it. To add one, copy the last file, add the new calls, and run these tests with
/// LOCOMODE_RELEASE set to its version.
/// </summary>
public partial class ReleasedCallTests : CallTest
{
    private static readonly string Stored = Path.Combine(
        Needs.Repository,
        "tests",
        "Locomode.Tests",
        "Stored",
        "calls"
    );

    public static TheoryData<string> Releases =>
        [.. Directory.GetFiles(Stored).Select(path => Path.GetFileNameWithoutExtension(path))];

    [Theory]
    [MemberData(nameof(Releases))]
    public void A_released_call_keeps_its_flags_columns_and_keys(string release)
    {
        string path = Path.Combine(Stored, $"{release}.txt");
        string[][] calls =
        [
            .. File.ReadAllText(path)
                .Split("$ ", StringSplitOptions.RemoveEmptyEntries)
                .Select(entry => entry.Split('\n', 2)),
        ];
        if (Environment.GetEnvironmentVariable("LOCOMODE_RELEASE") == release)
        {
            var entries = calls.Select(call => $"$ {call[0]}\n{Wrapped(NamesGiven(call[0]))}");
            File.WriteAllText(path, string.Concat(entries));
            Assert.Skip($"{path} has been written.");
        }

        Assert.All(calls, call =>
        {
            string[] released = call[1].Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries);
            string[] given = NamesGiven(call[0]);
            Assert.NotEmpty(released);

            // Flags and keys may be added. Columns may not, since scripts count them.
            Assert.Equal(released, given is [_] ? given : released.Intersect(given));
        });
    }

    private static string Wrapped(string[] names) =>
        Line().Replace($"{string.Join(' ', names)} ", line => $"{line.Value.TrimEnd()}\n");

    private static IEnumerable<string> Keys(JsonNode? json, string path) =>
        json switch
        {
            JsonObject { Count: > 0 } map => map.SelectMany(pair =>
                Keys(pair.Value, $"{path}.{(NameFromData().IsMatch(pair.Key) ? "*" : pair.Key)}")
            ),
            JsonArray list when list.Any(item => item is JsonObject) => list.SelectMany(item =>
                Keys(item, $"{path}[]")
            ),
            _ => [path.TrimStart('.')],
        };

    [GeneratedRegex(@"^(sit|stand|level|(stair|ramp)_(up|down)|ann|bob)$|[ >]")]
    private static partial Regex NameFromData();

    [GeneratedRegex(@"(?<=^  |, )--?[a-z][a-z-]*", RegexOptions.Multiline)]
    private static partial Regex Flag();

    [GeneratedRegex(@"(.{1,119}|\S+) ")]
    private static partial Regex Line();

    // After ">" comes the file that holds the result.
    private string[] NamesGiven(string line)
    {
        var files = new CallFiles(Folder);
        string[] parts = line.Split(" > ");
        string[] arguments = files.Fill(parts[0].Split(' '));
        string input = arguments[0] == "stream" ? File.ReadAllText(files.Fill(["{walk.csv}"])[0]) : "";
        string output = Tool.Feed(input, arguments).Succeeded().Output;
        output = parts is [_, var file] ? File.ReadAllText(files.Fill([file])[0]) : output;
        string first = output.Split('\n')[0];
        return line.EndsWith("--help", StringComparison.Ordinal)
                ? [.. Flag().Matches(output).Select(flag => flag.Value)]
            : first is ['{' or '[', ..] ? [.. Keys(JsonNode.Parse(first.Length > 2 ? first : output), "").Distinct()]
            : [first];
    }
}
