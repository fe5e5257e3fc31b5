using Locomode.Data;
using Locomode.Data.Choices;
using Locomode.Data.DataSets;
using Locomode.Data.Labelling;
using Locomode.Data.Recordings;
using Locomode.Live.Labelling;
using Locomode.Tests.Commands.Contracts;

namespace Locomode.Tests.Labelling;

/// <summary>What the page saves is what the other commands read. The recordings are 10 s at 10 Hz.</summary>
public class LabelStoreTests : Scratch
{
    private readonly List<string> _warnings = [];

    [Theory]
    [InlineData("plain", 0)]
    [InlineData("unix", 1.7e9)]
    [InlineData("restarting", 0)]
    [InlineData("untimed", 0)]
    public void A_span_labels_its_own_rows_on_any_clock(string clock, double firstS)
    {
        Write("lab/locomode.yaml", clock == "untimed" ? "rate: 10" : "time: time");
        Write("lab/ann/walk.csv", Rows(clock == "untimed" ? "b,a" : "time,a", row => clock switch
                {
                    "unix" => $"{1_700_000_000_000 + (100 * row)},{row % 7}",
                    "restarting" => $"{row % 50 / 10.0},{row % 7}",
                    "untimed" => $"{row * row % 11},{row % 7}",
                    _ => $"{row / 10.0},{row % 7}",
                }));
        var store = Open();

        Add(store, 0, new(firstS + 6, firstS + 6.3, "=up, \"fast\"", false));

        Assert.Equal([new("=up, \"fast\"", 60, 63)], Labelled(Load()[0]));
    }

    [Fact]
    public void Corrections_replace_a_named_column_and_its_renaming_and_shift_are_made_once()
    {
        Write("lab/locomode.yaml", "label: act\nlabels: {a: b, b: a}\nmend: {label_shift_ms: 1000}");
        Write("lab/ann/walk.csv", Rows("time,x,act", row => $"{row / 10.0},{row % 7},{(row < 50 ? "a" : "b")}"));
        var store = Open();

        Add(store, 0, new(0, 0.5, "c", ByModel: true));

        Assert.Equal([new("c", 0, 5), new("b", 10, 60), new("a", 60, 100)], Labelled(Load()[0]));
        Assert.Contains("model-labelled", Assert.Single(_warnings));
    }

    [Fact]
    public void A_file_of_labels_from_elsewhere_is_kept_and_removing_every_span_leaves_none()
    {
        Walk("ann");
        string foreign = Write("lab/ann/walk_labels.csv", "time,label\n0,sit\n5,stand\n");
        var store = Open();

        Assert.True(store.TryApply([new(store.Sheets[0].Key, store.SpansOf(store.Sheets[0]), [])]));

        Assert.Empty(Labelled(Assert.Single(Load())));
        Assert.Equal("time,label\n0,sit\n5,stand\n", File.ReadAllText(foreign));
        Assert.Empty(_warnings);
    }

    [Fact]
    public void Each_person_of_one_file_is_labelled_and_left_out_apart()
    {
        string[] people = ["ann", "bob", "cy"];
        Write(
            "lab/all.csv",
            ["time,x,subject", .. people.SelectMany(one => Rows("", row => $"{row / 10.0},{row % 7},{one}").Skip(1))]
        );
        var store = Open();

        Add(store, 1, new(1, 2, "sit", false));
        store.TryApply([new(store.Sheets[2].Key, [], [], LeftOut: true)]);

        Assert.Equal([("ann", 0), ("bob", 1)], Load().Select(one => (one.Subject, Labelled(one).Length)));
        Assert.Contains(_warnings, warning => warning.StartsWith("left out", StringComparison.Ordinal));
        Assert.Equal(3, Open().Sheets.Length);
    }

    [Fact]
    public void Sensors_in_files_of_their_own_are_labelled_as_one_recording()
    {
        Write("lab/locomode.yaml", "sensor_files: {thigh: \"thigh-*.csv\", shank: \"shank-*.csv\"}");
        Write("lab/ann/thigh-1.csv", Rows("time,x", row => $"{row / 10.0},{row % 7}"));
        Write("lab/ann/shank-1.csv", Rows("time,y", row => $"{row / 10.0},{row % 5}"));

        Add(Open(), 0, new(1, 2, "sit", false));

        Assert.Equal([new("sit", 10, 20)], Labelled(Assert.Single(Load())));
        Assert.Empty(_warnings);
    }

    [Fact]
    public void Labels_in_a_file_of_arrays_are_corrected_beside_it()
    {
        string lab = new CallFiles(Folder).Fill(["{arrays}"])[0];
        var options = new ReadOptions { Choices = new() { Variables = ["walk*/*"], Groups = ReadChoices.Trials } };
        var store = LabelStore.Read([lab], options, _ => { });

        Assert.True(store.TryApply(store.Renaming("sit", "chair")));

        Assert.Equal(["chair", "chair"], DataSet.Load([lab], options, _ => { }).Select(one => one.Labels[0]));
    }

    [Fact]
    public void A_new_column_stands_beside_the_first_and_is_unlabelled_in_the_other_files()
    {
        Walk("ann");
        Walk("bob");
        Add(Open(), 0, new(0, 5, "level", false));
        Add(Open("phase"), 0, new(1, 2, "swing", false));

        Assert.Equal([new("level", 0, 50)], Labelled(Load()[0]));
        Assert.Equal(
            [
                [new("swing", 10, 20)],
                [],
            ],
            Load("phase").Select(Labelled)
        );
        Assert.Equal(["level", "swing"], Load("label", "phase")[0].LabelColumns.Select(column => column.Labels[15]));
        Assert.Equal([new("swing", 7, 17)], Labelled(Load("phase+300ms")[0]));
        Assert.Equal("swing", Load("label", "phase+300ms")[0].LabelColumns[1].Labels[7]);
        Assert.Throws<InputException>(() => Load("phaes"));
    }

    [Fact]
    public void Two_servers_keep_each_others_changes_and_one_sent_twice_counts_once()
    {
        Walk("ann");
        var (one, other) = (Open(), Open());
        string key = one.Sheets[0].Key;
        LabelSpan sit = new(0, 2, "sit", false);
        Patch moving = new(key, [sit], [sit with { End = 3 }]);

        Add(one, 0, sit);
        Add(other, 0, new(5, 6, "stand", false));
        Assert.True(one.TryApply([moving]) && one.TryApply([moving]));

        Assert.False(other.TryApply([new(key, [sit], [sit with { Label = "level" }])]));
        Assert.False(
            other.TryApply([new(key, [], [new(7, 8, "level", false)]), new(key, [], [new(2, 4, "level", false)])])
        );
        Assert.Equal([new("sit", 0, 30), new("stand", 50, 60)], Labelled(Load()[0]));
    }

    [Theory]
    [InlineData("NaN", "no label")]
    [InlineData("1.0", "'1'")]
    [InlineData("two\nlines", "one line")]
    public void A_name_that_would_not_read_back_is_refused(string label, string cause)
    {
        Walk("ann");

        Assert.Contains(cause, Assert.Throws<InputException>(() => Add(Open(), 0, new(0, 1, label, false))).Message);
    }

    [Theory]
    [InlineData("3,1,sit,given,label,", "line 2")]
    [InlineData("1,3,sit", "six cells")]
    [InlineData("1,3,sit,given,label,\n2,4,stand,given,label,", "overlaps")]
    public void A_slip_made_by_hand_in_the_file_is_named(string rows, string cause)
    {
        Walk("ann");
        Write("lab/ann/walk_labels.csv", $"start_s,end_s,label,source,column,recording\n{rows}\n");

        Tool.Run("inspect", At("lab")).Failed(1, "walk_labels.csv", cause);
    }

    [Fact]
    public void A_long_stretch_is_cut_down_to_the_screen_and_keeps_a_spike_of_one_row()
    {
        Save(Lab.Unseen.Modes.Changed((row, _, _) => row == 3001 ? 9 : row % 2), "lab/ann/walk.csv");
        var view = new SignalView(Open().Sheets[0]);

        double?[][] whole = view.Between(0, 1000, 10, [0]);
        double?[][] close = view.Between(30, 30.02, 10, [0]);

        Assert.Equal((20, 0, 9), (whole[1].Length, whole[1].Min(), whole[1].Max()));
        Assert.Equal([1, 0, 9, 0], close[1]);
    }

    private static IEnumerable<string> Rows(string header, Func<int, string> row) =>
        Enumerable.Range(0, 100).Select(row).Prepend(header);

    private static ReadOptions Options(string[] labels) =>
        new() { Choices = new() { Outputs = OutputChoice.Of(labels) } };

    private static Episode[] Labelled(Recording recording) =>
        [.. recording.Episodes().Where(one => one.Label is not null)];

    private static void Add(LabelStore store, int sheet, LabelSpan span) =>
        Assert.True(store.TryApply([new(store.Sheets[sheet].Key, [], [span])]));

    private void Walk(string person) =>
        Write($"lab/{person}/walk.csv", Rows("time,x", row => $"{row / 10.0},{row % 7}"));

    private LabelStore Open(params string[] labels) => LabelStore.Read([At("lab")], Options(labels), _ => { });

    private List<Recording> Load(params string[] labels) => DataSet.Load([At("lab")], Options(labels), _warnings.Add);
}
