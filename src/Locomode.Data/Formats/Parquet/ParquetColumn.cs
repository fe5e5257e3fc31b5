using Locomode.Data.Files;
using static Locomode.Data.Formats.Parquet.ThriftFields;

namespace Locomode.Data.Formats.Parquet;

/// <summary>A leaf of the schema.</summary>
/// <param name="Path">The groups that it is in, then its name.</param>
/// <param name="Element">Its entry in the schema.</param>
/// <param name="DefinitionLevel">How many steps of its path may be missing or empty.</param>
/// <param name="RepetitionLevel">How many of them are lists.</param>
internal sealed record ParquetColumn(string[] Path, ThriftStruct Element, int DefinitionLevel, int RepetitionLevel)
{
    private const int Required = 0;
    private const int Repeated = 2;

    public bool IsList => RepetitionLevel > 0;

    /// <summary>Its path, without the steps that only say that it is a list.</summary>
    public string Name =>
        string.Join(
            '_',
            Path.Where((step, place) => place == 0 || !IsList || step is not ("list" or "element" or "item" or "array"))
        );

    /// <summary>The schema is a flat list in which each group counts its children. The first is the whole.</summary>
    public static List<ParquetColumn> AllIn(ThriftStruct[] schema, Allowance allowance)
    {
        var elements = new Queue<ThriftStruct>(schema);
        List<ParquetColumn> leaves = [];
        AddChildren(new ParquetColumn([], Next(), 0, 0));
        return leaves;

        ThriftStruct Next() =>
            elements.TryDequeue(out var element) ? element : throw Damage.Because("its schema is incomplete");

        void AddChildren(ParquetColumn group)
        {
            for (long left = group.Element.Number(SchemaElement.NumChildren) ?? 0; left > 0; left--)
            {
                var child = group.Child(Next());
                allowance.Enter(child.Path);
                if (ParquetType.IsLeaf(child.Element) && !(child.Element.Number(SchemaElement.NumChildren) > 0))
                {
                    leaves.Add(child);
                }

                AddChildren(child);
            }
        }
    }

    private ParquetColumn Child(ThriftStruct element)
    {
        long repetition = element.Number(SchemaElement.RepetitionType) ?? Required;
        return new ParquetColumn(
            [.. Path, element.Text(SchemaElement.Name) ?? ""],
            element,
            DefinitionLevel + (repetition == Required ? 0 : 1),
            RepetitionLevel + (repetition == Repeated ? 1 : 0)
        );
    }
}
