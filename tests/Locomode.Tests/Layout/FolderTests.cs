namespace Locomode.Tests.Layout;

public sealed class FolderTests
{
    private static readonly string Sources = Path.Combine(Needs.Repository, "src");

    public static TheoryData<string> Projects =>
        [.. Directory.GetDirectories(Sources).Select(folder => Path.GetFileName(folder))];

    [Theory]
    [MemberData(nameof(Projects))]
    public void No_folders_use_each_other_in_a_circle(string project)
    {
        string? circle = FolderUses.OfProject(Path.Combine(Sources, project)).Circle();

        Assert.True(circle is null, $"In {project}, folders use each other in a circle: {circle}");
    }

    [Fact]
    public void Each_step_from_a_file_to_a_data_set_uses_only_the_steps_before_it()
    {
        List<string> steps =
        [
            "(root)",
            "Statistics",
            "Files",
            "Columns",
            "Formats",
            "Mending",
            "Choices",
            "KnownSets",
            "Roles",
            "Clocks",
            "Grouping",
            "Samples",
            "Recordings",
            "Labelling",
            "DataSets",
        ];
        int Place(string folder) => steps.IndexOf(folder.Split('/')[0]) is >= 0 and var place ? place : steps.Count;

        var uses = FolderUses.OfProject(Path.Combine(Sources, "Locomode.Data")).All.ToList();

        Assert.Contains(uses, use => use is { From: "DataSets", To: "Recordings" });
        Assert.Empty(uses.Where(use => Place(use.From) < Place(use.To)).Select(use => use.Example));
    }

    [Fact]
    public void Each_group_of_learning_uses_only_the_groups_before_it()
    {
        List<string> groups =
        [
            "(root)",
            "Numerics",
            "Examples",
            "Methods",
            "Scoring",
            "Fitting",
            "Analysis",
            "Experiments",
        ];
        int Place(string folder) => groups.IndexOf(folder.Split('/')[0]);

        var uses = FolderUses.OfProject(Path.Combine(Sources, "Locomode.Learning")).All.ToList();

        Assert.Contains(uses, use => use is { From: "Fitting", To: "Examples" });
        Assert.Empty(uses.Where(use => Place(use.From) < Place(use.To)).Select(use => use.Example));
    }

    [Fact]
    public void A_circle_is_named_with_the_uses_that_make_it()
    {
        var uses = new FolderUses([
            ("Top.cs", "namespace P; class Top { A.First first; }"),
            ("A/First.cs", "using P.B; namespace P.A; class First { int Top; int Get() => Top + Second.Value; }"),
            ("B/Second.cs", "namespace P.B; class Second : Top { public const int Value = 1; }"),
        ]);

        Assert.Equal(
            "(root) -> A -> B -> (root) (Top.cs uses First; A/First.cs uses B; B/Second.cs uses Top)",
            uses.Circle()
        );
    }
}
