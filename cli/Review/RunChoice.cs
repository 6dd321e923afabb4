using System.CommandLine;
using Orbitflow.Publisher;
using Orbitflow.Storage;

namespace Orbitflow.Cli.Review;

/// <summary>The argument and options that name one run in a store.</summary>
internal sealed class RunChoice
{
    public Argument<string> Store { get; } = new("PLAN")
    {
        Description = "The folder that plan or replan wrote, or a store: sqlite:PATH or mongodb://…",
    };

    public Option<string?> Mission { get; } =
        new("--mission") { Description = "The mission's id, if the store holds several.", HelpName = "ID" };

    public Option<int?> Run { get; } =
        new("--run") { Description = "The run's number. By default, that of the published schedule.", HelpName = "N" };

    public void AddTo(Command command)
    {
        command.Arguments.Insert(0, Store);
        command.Add(Mission);
        command.Add(Run);
    }

    public async Task<int> WithTrailAsync(ParseResult command, Func<AuditTrail, Task<int>> use)
    {
        using var store = await PlanningStore.OpenAsync(command.GetRequiredValue(Store), StoreUse.ReadOnly);
        return await use(new(store));
    }

    public Task<int> WithRunAsync(ParseResult command, Func<RunAudit, Task<int>> use) =>
        WithTrailAsync(command, async trail => await use(await trail.RunAsync(command.GetValue(Mission), command.GetValue(Run))));
}
