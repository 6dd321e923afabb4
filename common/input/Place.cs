namespace Orbitflow.Input;

/// <summary>Where in an input something stands. Line 0 means that lines do not apply.</summary>
internal readonly record struct Place(string File, int Line = 0, string Field = "")
{
    /// <summary>Shortens users' text, and keeps its control characters out of terminals and logs.</summary>
    public static string Printable(string text, int longest = 80) => string.Concat(
        text.Take(longest).Select(letter => char.IsControl(letter) || char.IsSurrogate(letter) ? '?' : letter))
        + (text.Length > longest ? "..." : "");

    public InputProblem Problem(string message, string? value = null) =>
        new(
            File,
            Line == 0 ? Field : Field.Length == 0 ? $"line {Line}" : $"line {Line}, {Field}",
            value is null ? null : Printable(value),
            message);

    public InputException Refusal(string message, string? value = null) => new(Problem(message, value));
}
