namespace Locomode.Cli.Commands;

/// <summary>How the program ends when it does not succeed.</summary>
internal static class ExitCode
{
    public const int Failed = 1;
    public const int WrongCall = 2;
}
