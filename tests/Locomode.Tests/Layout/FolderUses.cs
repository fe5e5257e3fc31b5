using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Locomode.Tests.Layout;

/// <summary>Which folders of one project name the types of which others. The project's root is a folder too.</summary>
internal sealed class FolderUses
{
    private const string ImplicitUsings = "global using System; global using System.Collections.Generic; "
        + "global using System.IO; global using System.Linq;";

    private readonly SortedDictionary<(string From, string To), string> _examples = [];

    /// <param name="sources">The text of each file, by its path within the project.</param>
    public FolderUses(IEnumerable<(string Path, string Text)> sources)
    {
        SyntaxTree[] files = [.. sources.Select(file => CSharpSyntaxTree.ParseText(file.Text, path: file.Path))];
        var project = CSharpCompilation.Create(
            "project",
            [.. files, CSharpSyntaxTree.ParseText(ImplicitUsings)],
            [MetadataReference.CreateFromFile(typeof(object).Assembly.Location)]
        );
        var folderOfType = files
            .SelectMany(file => file.GetRoot().DescendantNodes().OfType<BaseTypeDeclarationSyntax>())
            .ToLookup(type => type.Identifier.Text, type => Folder(type.SyntaxTree));
        foreach (var file in files)
        {
            var meanings = project.GetSemanticModel(file);

            // Binding is slow, so only names that another folder declares are looked up.
            var names = file.GetRoot()
                .DescendantNodes()
                .OfType<SimpleNameSyntax>()
                .Where(name =>
                    folderOfType[name.Identifier.Text].Any(folder => folder != Folder(file))
                    || name.Parent?.FirstAncestorOrSelf<UsingDirectiveSyntax>()?.Name?.GetLastToken() == name.Identifier
                );
            foreach (var name in names)
            {
                Add(file, name.Identifier.Text, meanings.GetSymbolInfo(name).Symbol);
            }
        }
    }

    public IEnumerable<(string From, string To, string Example)> All =>
        _examples.Select(use => (use.Key.From, use.Key.To, use.Value));

    public static FolderUses OfProject(string folder) =>
        new(
            Directory
                .EnumerateFiles(folder, "*.cs", SearchOption.AllDirectories)
                .Select(file => (Path.GetRelativePath(folder, file).Replace('\\', '/'), File.ReadAllText(file)))
        );

    /// <summary>A shortest circle, with a use that makes each of its steps; null if there is none.</summary>
    public string? Circle()
    {
        var paths = new Queue<string[]>(All.Select(use => new[] { use.From }).DistinctBy(path => path[0]));
        HashSet<(string Start, string End)> reached = [];
        while (paths.TryDequeue(out string[]? path))
        {
            foreach (var use in All.Where(use => use.From == path[^1] && reached.Add((path[0], use.To))))
            {
                string[] longer = [.. path, use.To];
                if (use.To == path[0])
                {
                    var examples = longer.Zip(longer.Skip(1)).Select(step => _examples[step]);
                    return $"{string.Join(" -> ", longer)} ({string.Join("; ", examples)})";
                }

                paths.Enqueue(longer);
            }
        }

        return null;
    }

    private static string Folder(SyntaxTree file) =>
        file.FilePath.LastIndexOf('/') is > 0 and var end ? file.FilePath[..end] : "(root)";

    // A using directive counts too, since it may be there for an extension method alone.
    private void Add(SyntaxTree file, string name, ISymbol? symbol)
    {
        var type = symbol is INamespaceSymbol space ? space.GetTypeMembers().FirstOrDefault() : symbol as ITypeSymbol;
        if (type?.Locations.FirstOrDefault()?.SourceTree is { } home && Folder(home) != Folder(file))
        {
            _examples.TryAdd((Folder(file), Folder(home)), $"{file.FilePath} uses {name}");
        }
    }
}
