using System.CommandLine;
using System.Text.Json.Nodes;
using Locomode.Cli.Arguments;
using Locomode.Cli.Printing;
using Locomode.Learning.Methods;
using Locomode.Learning.Methods.Contract;
using Locomode.Learning.Scoring;
using Locomode.Reports.Text;
using Locomode.Storage;

namespace Locomode.Cli.Commands;

internal static class MethodsCommand
{
    public static Command Create(Terminal terminal)
    {
        var names = Flags.Words("NAME", "The methods to list. [default: all]", optional: true);
        var json = Flags.Json();
        var command = new Command("methods", "List the methods and their settings.") { names, json };
        command.SetAction(parsed =>
        {
            Method[] named = [.. (parsed.GetValue(names) ?? []).Select(MethodCatalogue.Find).Distinct()];
            var methods = named.Length > 0 ? named : MethodCatalogue.All;
            if (parsed.GetValue(json))
            {
                terminal.PrintJson(ScoresJson.Object(methods.Select(method => (method.Name, (JsonNode?)Json(method)))));
                return;
            }

            foreach (var method in methods)
            {
                terminal.Print($"{method.Name}: {method.Summary}\n");
                terminal.PrintTable(
                    TextTable.Of(
                        ["setting", "default", "meaning"],
                        method.AllSettings.Select(setting => new[] { setting.Key, setting.Default, setting.Meaning }),
                        textColumns: 3
                    )
                );
            }
        });
        return command;
    }

    private static JsonObject Json(Method method) =>
        new() { ["summary"] = method.Summary, ["settings"] = JsonText.Object(new Settings(method).Values) };
}
