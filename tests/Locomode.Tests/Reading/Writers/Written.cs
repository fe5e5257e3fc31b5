namespace Locomode.Tests.Reading.Writers;

/// <summary>Files that other programs write for the tests, once for all of them.</summary>
internal static class Written
{
    private const string OctaveScript = """
        time = (0:299)' / 100; acc = mod(0:299, 7)' / 4 + [0 10 20]; knee = single(acc(:, 1) + 30);
        label = [repmat({'walk'}, 100, 1); repmat({'stairs'}, 200, 1)];
        save -v6 v6.mat time acc knee label
        save -v7 v7.mat time acc knee label
        log = struct('time', time, 'acc', acc', 'knee', knee, 'label', char(label));
        save -v7 struct.mat log
        save -text text.mat log
        """;

    private static readonly string Root = Path.Combine(AppContext.BaseDirectory, "written");

    private static readonly Lazy<string> ByPython = new(() => Write("python", folder =>
        {
            string python = Needs.Python("scipy", "h5py", "pandas", "tables");
            Tool.RunProgram(python, Script("write_tables.py"), folder).Succeeded();
            Tool.RunProgram(python, Script("write_layouts.py"), folder).Succeeded();
            return Tool.RunProgram(python, Script("write_arrays.py"), folder);
        }));

    private static readonly Lazy<string> ByH5py = new(() =>
        Write("hdf5", folder => Tool.RunProgram(Needs.Python("h5py"), Script("write_hdf5.py"), folder))
    );

    private static readonly Lazy<string> ByOctave = new(() =>
        Write("octave", folder =>
            Tool.RunProgram(Needs.Program("octave-cli"), "--no-history", "--eval", $"cd '{folder}'\n{OctaveScript}")
        )
    );

    public static string Python(string name) => Path.Combine(ByPython.Value, name);

    public static string Hdf5(string name) => Path.Combine(ByH5py.Value, name);

    /// <summary>These are kept in the repository.</summary>
    public static string Parquet(string name) => Path.Combine(Needs.Repository, "tests", "reference", "parquet", name);

    public static string Octave(string name) => Path.Combine(ByOctave.Value, name);

    private static string Script(string name) =>
        Path.Combine(Needs.Repository, "tests", "Locomode.Tests", "Reading", "Writers", name);

    private static string Write(string name, Func<string, Outcome> run)
    {
        string folder = Directory.CreateDirectory(Path.Combine(Root, name)).FullName;
        run(folder).Succeeded();
        return folder;
    }
}
