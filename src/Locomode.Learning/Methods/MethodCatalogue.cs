using Locomode.Data;
using Locomode.Learning.Methods.Contract;
using Locomode.Learning.Methods.Features;
using Locomode.Learning.Methods.Hmm;
using Locomode.Learning.Methods.Tcn;
using Locomode.Learning.Methods.WindowNetworks;

namespace Locomode.Learning.Methods;

/// <summary>The methods that can be trained. The first is the default.</summary>
internal static class MethodCatalogue
{
    public static IReadOnlyList<Method> All { get; } =
    [
        new TcnMethod(),
        new GmmHmmMethod(),
        new ChmmMethod(),
        new WindowHmmMethod(),
        new LdaMethod(),
        new SvmMethod(),
        new TreeMethod(),
        new LstmMethod(),
        new LrealMethod(),
    ];

    public static Method Default => All[0];

    /// <summary>The settings that a model was trained with.</summary>
    public static Settings SettingsOf(Model model)
    {
        var method = Find(model.Parts.Provenance.Method);

        // A stored model that names no running mean was trained without one, whatever the default is.
        KeyValuePair<string, string>[] unnamed = method.Has("running_mean_ms") ? [new("running_mean_ms", "0")] : [];
        return new(method, [.. unnamed, .. model.Parts.Provenance.Settings]);
    }

    /// <summary>The method of this name, or the default for none.</summary>
    public static Method Find(string? name) =>
        All.FirstOrDefault(method => name is null || Names.Comparer.Equals(method.Name, name))
        ?? throw new UsageException(
            $"There is no method '{name}'. The methods are {Names.List(All.Select(method => method.Name))}."
        );
}
