using System.Diagnostics.CodeAnalysis;

namespace Locomode.Validation;

/// <summary>Checks that the parts of a model fit together, once, so that the per-sample code need not.</summary>
internal static class Require
{
    public static void That([DoesNotReturnIf(false)] bool holds, string complaint)
    {
        if (!holds)
        {
            throw new InvalidDataException(complaint);
        }
    }
}
