using System.CommandLine;
using System.Globalization;
using Orbitflow.Artifacts;

namespace Orbitflow.Cli.Planning;

/// <summary>The options that <c>plan</c> and <c>replan</c> share.</summary>
internal sealed class PlanOptions
{
    private const double Week = 7 * 86_400;

    private readonly Option<string> folder = new("--out")
    {
        Description = "The folder for schedule.json, mission.json, report.html and store.db.",
        HelpName = "DIR",
        Required = true,
    };

    private readonly Option<double> gap = Number("--gap", "Stop once (bound - objective) / bound is this or less.", 0, 1, 0.005);
    private readonly Option<double> timeLimit = Number("--time-limit", "Seconds for the whole command.", 0.001, Week, 60);
    private readonly Option<double> maxEdge = Number(
        "--max-edge-seconds", "Prune as the paper does, with loss; the plan then has no bound.", 0.001, Week);
    private readonly Option<int> threads = Options.Count(
        "--threads", "How many cores to use; all by default. The plan does not depend on it.", 1, 1024);
    private readonly Option<int> seed = new("--seed") { Description = "The same input and seed give the same plan.", HelpName = "N" };
    private readonly Option<string> solver = new Option<string>("--solver")
    {
        Description = "auto solves by decomposition; milp is the paper's model on OR-Tools, for small missions.",
        DefaultValueFactory = _ => "auto",
    }.AcceptOnlyFromAmong("auto", "milp");

    public PlanOptions(Command command) => new List<Option> { folder, gap, timeLimit, solver, threads, seed, maxEdge }.ForEach(command.Add);

    public PlanRequest Read(ParseResult command) => new(
        command.GetRequiredValue(folder) is { Length: > 0 } path ? path : throw new CommandException("--out must name a folder"),
        DateTimeOffset.UtcNow.AddSeconds(command.GetValue(timeLimit)),
        command.GetValue(timeLimit),
        new()
        {
            Solver = command.GetValue(solver) == "milp" ? SolverKind.Milp : SolverKind.Auto,
            Gap = command.GetValue(gap),
            Threads = command.GetValue(threads),
            Seed = command.GetValue(seed),
            MaxEdgeSeconds = command.GetResult(maxEdge) is null ? null : command.GetValue(maxEdge),
        });

    private static Option<double> Number(string name, string description, double min, double max, double? fallback = null) => new(name)
    {
        Description = description,
        HelpName = "N",
        DefaultValueFactory = fallback is { } value ? _ => value : null,
        CustomParser = argument =>
        {
            var text = argument.Tokens[0].Value;
            if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
                || !(number >= min && number <= max))
            {
                argument.AddError($"{name} is '{text}', and must be a number from {min} to {max}.");
            }

            return number;
        },
    };
}

internal sealed record PlanRequest(string Folder, DateTimeOffset EndBy, double TimeLimitSeconds, SolverSettings Solver);
