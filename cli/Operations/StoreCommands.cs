using System.CommandLine;
using Orbitflow.Storage;

namespace Orbitflow.Cli.Operations;

/// <summary>Looking after a store.</summary>
internal static class StoreCommands
{
    private const string StoreVariable = "Orbitflow__Store";
    private const string Addresses = "sqlite:PATH or mongodb://HOST/DATABASE.";

    public static IEnumerable<Command> All() => [Prune(), DeleteMission(), CopyStore()];

    public static Option<string> Store() => new("--store") { Description = Addresses, HelpName = "URL" };

    private static CliCommand Prune()
    {
        var address = Store();
        var keep = Options.Count(
            "--keep", "How many of each mission's newest runs to keep, besides the published one.", 0, int.MaxValue, 100);
        var prune = new CliCommand(
            "prune", "Remove old runs, and the artifacts that only they need.", "orbitflow prune --store sqlite:orbitflow.db --keep 20")
        {
            address, keep,
        };
        prune.SetAction(async command =>
        {
            using var store = await PlanningStore.OpenAsync(command.Address(address, StoreVariable));
            var removed = await store.PruneAsync(command.GetValue(keep), DateTimeOffset.UtcNow);
            var freedBytes = await store.CompactAsync();
            command.Print(new { removed.Runs, removed.Revisions, removed.Artifacts, removed.OrphanChunks, freedBytes }, output =>
            {
                output.WriteLine($"Removed {removed.Runs} runs, {removed.Revisions} revisions and {removed.Artifacts} artifacts.");
                if (removed.OrphanChunks > 0)
                {
                    output.WriteLine($"Removed {removed.OrphanChunks} chunks of artifacts that were never finished.");
                }

                if (freedBytes > 0)
                {
                    output.WriteLine($"Gave {freedBytes / 1e6:0.0} MB back to the disk.");
                }
            });
        });
        return prune;
    }

    private static CliCommand DeleteMission()
    {
        var mission = new Argument<string>("MISSION") { Description = "The mission's id." };
        var url = ClientCommands.Url();
        var address = Store();
        address.Description = $"Delete from this store, with or without a running system: {Addresses}";
        var delete = new CliCommand(
            "delete",
            "Delete a mission with its revisions, runs and schedules. This cannot be undone.",
            "orbitflow delete demo",
            "orbitflow delete demo --store sqlite:orbitflow.db")
        {
            mission, url, address,
        };
        delete.SetAction(async command =>
        {
            var id = command.GetRequiredValue(mission);
            var deleted = (command.GetValue(address), command.GetResult(url)) switch
            {
                (null, _) => await DeleteByHttpAsync(command.GetRequiredValue(url), id),
                (_, { Implicit: false }) => throw new CommandException("give --url or --store, not both"),
                (var store, _) => await DeleteFromStoreAsync(store, id),
            };
            command.Print(deleted, output => output.WriteLine($"Deleted {deleted.Records} records. A later prune removes the artifacts."));
        });
        return delete;
    }

    private static async Task<DeletionResult> DeleteByHttpAsync(string url, string id)
    {
        using var client = ClientCommands.Connect(url);
        return await client.DeleteAsync(id);
    }

    private static async Task<DeletionResult> DeleteFromStoreAsync(string address, string id)
    {
        using var store = await PlanningStore.OpenAsync(address);
        return await store.DeleteMissionAsync(id) ?? throw new CommandException($"There is no mission '{id}'.");
    }

    private static CliCommand CopyStore()
    {
        var from = new Argument<string>("FROM") { Description = $"The store to read, with its services stopped: {Addresses}" };
        var to = new Argument<string>("TO") { Description = "An empty store, which is made if it is absent." };
        var copyStore = new CliCommand(
            "copy-store",
            "Copy everything from one store to another, and check the copy.",
            "orbitflow copy-store sqlite:orbitflow.db mongodb://localhost/orbitflow")
        {
            from, to,
        };
        copyStore.SetAction(async command =>
        {
            using var original = await PlanningStore.OpenAsync(command.GetRequiredValue(from), StoreUse.ReadOnly);
            using var copy = await PlanningStore.OpenAsync(command.GetRequiredValue(to), StoreUse.Shared);
            var copied = await original.CopyToAsync(copy);
            command.Warn(copied.Damaged.Select(damage => $"in the original, and so in the copy, {damage}"));
            command.Print(copied, output => output.WriteLine(
                $"Copied {copied.Missions} missions in {copied.Documents} documents. "
                + $"Each is the same in both stores, and {copied.Artifacts} artifacts pass their checksums."));
            return copied.Damaged is [] ? ExitCode.Success : ExitCode.Failure;
        });
        return copyStore;
    }
}
