using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Locomode.Data.Choices;

/// <summary>
/// Goes through YAML without building it. Building recurses, and an alias can stand for a value that holds itself or
/// for billions of values.
/// </summary>
internal static class YamlLimits
{
    private const int MostValues = 1_000_000;

    public static void Check(string text, string path)
    {
        var parser = new Parser(new StringReader(text));
        var open = new Stack<(AnchorName Anchor, long ValuesBefore)>();
        Dictionary<AnchorName, (long Values, int Depth)> anchors = [];
        long values = 0;
        int deepest = 0;
        while (parser.MoveNext())
        {
            int depth = open.Count;
            switch (parser.Current)
            {
                case Scalar scalar:
                    values++;
                    anchors[scalar.Anchor] = (1, 0);
                    break;
                case NodeEvent start:
                    open.Push((start.Anchor, values++));

                    // Until it ends, an alias to it would be inside it.
                    anchors[start.Anchor] = (0, Limits.Depth + 1);
                    break;
                case SequenceEnd or MappingEnd:
                    var (anchor, before) = open.Pop();
                    anchors[anchor] = (values - before, deepest - open.Count);
                    break;
                case AnchorAlias alias:
                    values += anchors.GetValueOrDefault(alias.Value).Values;
                    depth += anchors.GetValueOrDefault(alias.Value).Depth;
                    break;
            }

            deepest = Math.Max(deepest, depth);
            if (deepest > Limits.Depth || values > MostValues)
            {
                string problem =
                    values > MostValues
                        ? "its aliases stand for over a million values"
                        : $"it is nested over {Limits.Depth} levels deep";
                throw new InputException(
                    $"{path}, line {parser.Current!.Start.Line}: {problem}, which no file for Locomode needs."
                );
            }
        }
    }
}
