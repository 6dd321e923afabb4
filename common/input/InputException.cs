namespace Orbitflow.Input;

/// <summary>One thing wrong with an input.</summary>
/// <param name="File">The file, or the name given to inline data.</param>
/// <param name="Place">The line, the field or both; empty when the problem is with the whole file.</param>
/// <param name="Value">What was found there, shortened if it is long.</param>
/// <param name="Message">What is wrong, and where possible how to put it right.</param>
public sealed record InputProblem(string File, string Place, string? Value, string Message)
{
    public override string ToString() =>
        $"{File}: {(Place.Length > 0 ? $"{Place}: " : "")}{(Value is null ? "" : $"found \"{Value}\": ")}{Message}";
}

/// <summary>The input was refused. The message lists every problem, one to a line.</summary>
public sealed class InputException(IReadOnlyList<InputProblem> problems) : Exception(Describe(problems))
{
    public IReadOnlyList<InputProblem> Problems { get; } = problems;

    internal InputException(InputProblem problem)
        : this([problem])
    {
    }

    private static string Describe(IReadOnlyList<InputProblem> problems) =>
        problems is [var only] ? only.ToString() : $"the input has these problems:\n  {string.Join("\n  ", problems)}";
}
