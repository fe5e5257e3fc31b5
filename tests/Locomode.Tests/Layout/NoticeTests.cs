using System.Text.Json.Nodes;

namespace Locomode.Tests.Layout;

public class NoticeTests
{
    [Fact]
    public void Every_package_that_the_tool_carries_has_its_notice()
    {
        string notices = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "THIRD-PARTY-NOTICES.txt"));
        var libraries = JsonNode.Parse(File.ReadAllText(Path.ChangeExtension(Tool.Built("locomode"), "deps.json")))!;

        // Those named runtime.* are a package's own native parts.
        string[] packages =
        [
            .. libraries["libraries"]!
                .AsObject()
                .Where(library => (string?)library.Value!["type"] == "package")
                .Select(library => library.Key.Split('/')[0])
                .Where(name => !name.StartsWith("runtime.", StringComparison.Ordinal)),
        ];

        Assert.Contains("YamlDotNet", packages);
        Assert.Empty(packages.Except(notices.Split([' ', ',', '\n', '\r'])));
    }
}
