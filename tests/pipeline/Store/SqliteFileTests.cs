using System.Net;
using System.Security.Cryptography;
using Microsoft.Data.Sqlite;

namespace Orbitflow.Tests;

/// <summary>What a store that is a file asks of its folder and its disk.</summary>
[Trait("Speed", "Slow")]
public sealed class SqliteFileTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Reading_ChangesNothing_AndNeedsNoRightToWrite()
    {
        if (!OperatingSystem.IsLinux())
        {
            Assert.Skip("Takes the right to write away as Linux does.");
            return;
        }

        var archive = folder["100% read? #only"];
        await using (var system = await LiveSystem.StartAsync($"--store=sqlite:{archive}/store.db"))
        {
            await system.PlanAsync(Tiny.Submit(Tiny.Mission()));
        }

        var before = Contents();
        await Command.SucceedsAsync("audit", archive);
        Assert.Equal(before, Contents());

        File.SetUnixFileMode($"{archive}/store.db", UnixFileMode.UserRead);
        File.SetUnixFileMode(archive, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        try
        {
            Assert.Contains("The audit passed", await RunWithoutPrivilegeAsync(0, "audit", archive));
            Assert.Contains("may only be read", await RunWithoutPrivilegeAsync(2, "delete", "tiny", "--store", archive));
        }
        finally
        {
            File.SetUnixFileMode(archive, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        }

        string[] Contents() =>
        [
            $"{Directory.GetLastWriteTimeUtc(archive):O}",
            .. Directory.GetFiles(archive).Select(file => $"{file} {Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(file)))}"),
        ];
    }

    [Fact]
    public async Task AReader_FollowsAWriterThatStartsAfterIt()
    {
        var address = $"sqlite:{folder["store.db"]}";
        (await PlanningStore.OpenAsync(address, StoreUse.Shared)).Dispose();
        using var reader = await PlanningStore.OpenAsync(address, StoreUse.ReadOnly);
        Assert.Empty(await reader.Documents.ListKeysAsync(Shelf.Artifacts, new()));

        using var writer = await PlanningStore.OpenAsync(address, StoreUse.Shared);
        var artifact = await writer.Artifacts.PutAsync("key", "new");

        Assert.Equal("new", await reader.Artifacts.GetAsync<string>(artifact));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Prune_GivesDiskBack_BesideAnotherProcess(bool madeByTheFirstRelease)
    {
        if (madeByTheFirstRelease)
        {
            File.Copy(Path.Combine(Pinned.Repository, "tests", "pipeline", "Store", "Written", "0.1.0", "store.db"), folder["store.db"]);
            await Command.SucceedsAsync("prune", "--store", folder["store.db"]);
        }

        using var documents = await StoreAddress.ConnectAsync($"sqlite:{folder["store.db"]}", StoreUse.Shared);
        var noise = new byte[12 << 20];
        new Random(1).NextBytes(noise);
        await new BlobStore(documents, new Yesterday()).WriteAsync(new("noise", ArtifactRef.HashOf(noise), noise.Length), noise);

        var prune = await Command.SucceedsAsync("prune", "--store", folder["store.db"]);

        Assert.Contains("MB back to the disk", prune.Output);
        Assert.InRange(Directory.GetFiles(folder[""]).Sum(file => new FileInfo(file).Length), 1, 1 << 20);
        Assert.True(await documents.TryWriteAsync(Shelf.Runs, new("key", 1, [1])));
    }

    [Fact]
    public async Task OnAFullDisk_ReadinessAndEventsSay503_UntilThereIsRoom()
    {
        using var disk = SmallDisk.TryMount(folder["disk"], megabytes: 64);
        Assert.SkipWhen(disk is null, SmallDisk.Lacking);
        await using var system = await LiveSystem.StartAsync($"--store=sqlite:{folder["disk/store.db"]}");
        var submit = Tiny.Submit(Tiny.Mission());

        disk.Fill();
        await system.Http.ReadinessSaysAsync(system.Url, HttpStatusCode.ServiceUnavailable, "disk is full");
        using var refused = await system.Http.PostAsync("events", new StringContent(Tiny.Json(submit), null, CloudEvent.MediaType));
        disk.Free();

        Assert.Equal(HttpStatusCode.ServiceUnavailable, refused.StatusCode);
        await system.Http.ReadinessSaysAsync(system.Url, HttpStatusCode.OK, "ready");
        await system.PlanAsync(submit);
    }

    [Fact]
    public async Task ABackupTakenInUse_IsRestoredWhole()
    {
        await using var system = await LiveSystem.StartAsync();

        await BackupInUse.TryAsync(system, () =>
        {
            using var connection = new SqliteConnection($"Data Source={system.StoreFile};Mode=ReadOnly;Pooling=false");
            connection.Open();
            using var backup = new SqliteCommand("VACUUM INTO $file", connection);
            backup.Parameters.AddWithValue("$file", folder["backup.db"]);
            backup.ExecuteNonQuery();
            return Task.FromResult($"sqlite:{folder["backup.db"]}");
        });
    }

    /// <summary>Root may write anywhere, unless it gives that capability up.</summary>
    private static async Task<string> RunWithoutPrivilegeAsync(int exitCode, params string[] args)
    {
        using var command = Environment.IsPrivilegedProcess
            ? new ChildProcess(
                "setpriv", ["--bounding-set=-dac_override", "--inh-caps=-dac_override", .. ChildProcess.DotnetLine("orbitflow"), .. args])
            : ChildProcess.Dotnet("orbitflow", args);
        Assert.True(await command.ExitCodeAsync() == exitCode, command.Output);
        return command.Output;
    }

    private sealed class Yesterday : TimeProvider
    {
        public override DateTimeOffset GetUtcNow() => base.GetUtcNow().AddDays(-1);
    }
}
