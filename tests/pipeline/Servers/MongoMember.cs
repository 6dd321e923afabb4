using MongoDB.Bson;
using MongoDB.Driver;

namespace Orbitflow.Tests;

/// <summary>One mongod on loopback.</summary>
internal sealed class MongoMember(string folder, IEnumerable<string> options, SmallDisk? disk) : IDisposable
{
    private ChildProcess? server;

    public int Port { get; } = Ports.Next();

    public string Host => $"127.0.0.1:{Port}";

    public SmallDisk? Disk => disk;

    public int ProcessId => server!.Id;

    /// <summary>Does nothing if it is running.</summary>
    public async Task StartAsync()
    {
        if (server is { HasExited: true })
        {
            Kill();
        }

        Directory.CreateDirectory(folder);
        server ??= new(
            ServerPrograms.Find("mongod")!,
            [
                "--dbpath", folder, "--port", $"{Port}", "--bind_ip", "127.0.0.1", "--nounixsocket", "--logpath", $"{folder}.log",
                "--logappend", "--setParameter", "diagnosticDataCollectionEnabled=false", .. options,
            ]);
        await Wait.UntilAsync(
            async () => server.HasExited
                ? throw new InvalidOperationException(string.Join('\n', [server.Output, .. File.ReadLines($"{folder}.log").TakeLast(20)]))
                : await HelloAsync() is not null,
            "mongod answers");
    }

    /// <summary>What the member says of itself, or null if it is silent.</summary>
    public async Task<BsonDocument?> HelloAsync()
    {
        try
        {
            return await RunWithoutLoginAsync(new("hello", 1));
        }
        catch (Exception fault) when (fault is TimeoutException or MongoException)
        {
            return null;
        }
    }

    public async Task<BsonDocument> RunWithoutLoginAsync(BsonDocument command)
    {
        using var client = new MongoClient($"mongodb://{Host}/?directConnection=true&serverSelectionTimeoutMS=2000");
        return await client.GetDatabase("admin").RunCommandAsync<BsonDocument>(command);
    }

    public void Pause() => server!.Signal("STOP");

    public void Resume() => server!.Signal("CONT");

    public void Kill()
    {
        server?.Dispose();
        server = null;
    }

    public void Dispose()
    {
        Kill();
        disk?.Dispose();
    }
}
