namespace Locomode.Tests.Device;

public class CMakeTests : Scratch
{
    [Fact]
    public void A_project_links_each_model_in_the_folder_by_its_name()
    {
        Export(Lab.Modes, "mode", "int8");
        Export(Lab.Phases, "phase", "float");
        Write(
            "main.c",
            "#include <mode.h>\n#include <phase.h>\nint main(void) { return mode_selftest() + phase_selftest(); }"
        );
        Write(
            "CMakeLists.txt",
            """
            cmake_minimum_required(VERSION 3.13)
            project(firmware C)
            add_subdirectory(models)
            add_executable(firmware main.c)
            target_link_libraries(firmware PRIVATE mode phase)
            """
        );
        Build(Folder);
        Tool.RunProgram(At("build/firmware")).Succeeded();
    }

    [Fact]
    public void By_itself_it_builds_the_self_test_and_what_python_loads()
    {
        Export(Lab.Modes, "test", "int8");
        Build(At("models"));
        Assert.Contains("out of 1", Tool.RunProgram("ctest", "--test-dir", At("build")).Succeeded().Output);
        string script = Write("models/use.py", "import test\nprint(test.Recognizer().step([1e30] * 11).status)");
        Assert.Equal(["3"], Tool.RunProgram(Needs.Program("python3"), script).Lines);
    }

    [Fact]
    public void A_users_own_cmake_file_is_left_alone()
    {
        string own = Write("models/CMakeLists.txt", "project(mine)");
        Assert.Contains("CMakeLists.txt was not written by Locomode", Export(Lab.Modes, "knee", "float").Error);
        Assert.Equal("project(mine)", File.ReadAllText(own));
        Assert.True(File.Exists(At("models/knee.c")));
    }

    private Outcome Export(Model model, string name, string weights) =>
        Tool.Run("export", Save(model, $"{name}.model"), "--format", "c", "--weights", weights, "--out", At("models"))
            .Succeeded();

    private void Build(string source)
    {
        Tool.RunProgram(Needs.Program("cmake"), "-S", source, "-B", At("build")).Succeeded();
        Tool.RunProgram("cmake", "--build", At("build")).Succeeded();
    }
}
