using System.CommandLine;
using Orbitflow.Input;

namespace Orbitflow.Cli;

internal static class Options
{
    public static Option<int> Count(string name, string description, int min, int max, int? fallback = null) => new(name)
    {
        Description = description,
        HelpName = "N",
        DefaultValueFactory = fallback is { } value ? _ => value : null,
        CustomParser = argument =>
        {
            if (!int.TryParse(argument.Tokens[0].Value, out var count) || count < min || count > max)
            {
                argument.AddError($"{name} is '{argument.Tokens[0].Value}', and must be a whole number from {min} to {max}.");
            }

            return count;
        },
    };

    public static Option<DateTimeOffset?> Time(string name, string description) => new(name)
    {
        Description = description,
        HelpName = "TIME",
        CustomParser = argument =>
        {
            if (!TimeText.TryParse(argument.Tokens[0].Value, out var moment))
            {
                argument.AddError($"{name} is '{argument.Tokens[0].Value}', and must be a time such as 2026-04-28T06:00:00Z.");
            }

            return moment;
        },
    };

    /// <summary>An address that may hold a password, and so may also come from the variable that the services read.</summary>
    public static string Address(this ParseResult command, Option<string> option, string variable) =>
        command.GetValue(option)
            ?? Environment.GetEnvironmentVariable(variable)
            ?? throw new CommandException($"give {option.Name}, or set {variable}");
}
