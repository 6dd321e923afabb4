using MongoDB.Bson;
using MongoDB.Driver;

namespace Orbitflow.Tests;

/// <summary>A private replica set on loopback, with logins, that also takes TLS and MongoDB's commands for testing.</summary>
internal sealed class MongoServers : IDisposable
{
    public const string Password = "database-password";
    private const string Administrator = "administrator";
    private const int DiskMegabytes = 1200;

    private readonly TempFolder home = new();
    private readonly Lazy<Task> starting;
    private MongoClient? client;

    /// <param name="members">How many.</param>
    /// <param name="electionSeconds">How long a primary may be silent. MongoDB's default is 10.</param>
    /// <param name="smallDisks">Whether each member gets a disk that can be filled, where that is allowed.</param>
    public MongoServers(int members = 1, int electionSeconds = 10, bool smallDisks = false)
    {
        Certificates = new(home);
        string[] options =
        [
            "--replSet", "test", "--keyFile", home.WriteSecret("key", Guid.NewGuid().ToString("N")), "--oplogSize", "100",
            "--wiredTigerCacheSizeGB", "1", "--setParameter", "enableTestCommands=1",
            "--tlsMode", "allowTLS", "--tlsCertificateKeyFile", Certificates.ServerFile, "--tlsCAFile", Certificates.AuthorityFile,
            "--tlsAllowConnectionsWithoutCertificates",
        ];
        var folders = Enumerable.Range(1, members).Select(number => home[$"member{number}"]);
        Members = [.. folders.Select(data => new MongoMember(data, options, smallDisks ? SmallDisk.TryMount(data, DiskMegabytes) : null))];
        starting = new(() => InitiateAsync(electionSeconds));
    }

    public static bool IsInstalled => ServerPrograms.Find("mongod") is not null;

    public List<MongoMember> Members { get; }

    public Certificates Certificates { get; }

    /// <summary>With every right.</summary>
    public MongoClient Client => client!;

    /// <summary>May be called by many; the first call starts it.</summary>
    public Task StartAsync() => starting.Value;

    public string AddressOf(string database, string user = Administrator) =>
        $"mongodb://{user}:{Password}@{string.Join(',', Members.Select(member => member.Host))}/{database}"
        + "?authSource=admin&replicaSet=test";

    /// <returns>The address by which a new user with just that role reaches the database.</returns>
    public async Task<string> AddUserAsync(string database, string role)
    {
        var user = $"{role}-{database}";
        await RunAsync(NewUser(user, new() { ["role"] = role, ["db"] = database }));
        return AddressOf(database, user);
    }

    public Task<BsonDocument> RunAsync(BsonDocument command) => Client.GetDatabase("admin").RunCommandAsync<BsonDocument>(command);

    /// <summary>Waits until every member is the primary or follows it.</summary>
    public async Task<MongoMember> PrimaryAsync()
    {
        MongoMember? primary = null;
        await Wait.UntilAsync(
            async () =>
            {
                var hellos = await Task.WhenAll(Members.Select(member => member.HelloAsync()));
                primary = Members.Where((_, index) => Says(hellos[index], "isWritablePrimary")).FirstOrDefault();
                return primary is not null && hellos.Count(hello => Says(hello, "secondary")) == Members.Count - 1;
            },
            "the replica set is whole",
            everyMilliseconds: 200);
        return primary!;

        static bool Says(BsonDocument? hello, string field) => hello?.GetValue(field, false).ToBoolean() == true;
    }

    public void Dispose()
    {
        client?.Dispose();
        Members.ForEach(member => member.Dispose());
        home.Dispose();
    }

    private static BsonDocument NewUser(string name, BsonDocument role) =>
        new() { ["createUser"] = name, ["pwd"] = Password, ["roles"] = new BsonArray { role } };

    /// <summary>Fills a database from a folder of collections, as mongoexport writes them.</summary>
    public Task ImportAsync(string database, string folder) => Task.WhenAll(Directory.GetFiles(folder, "*.jsonl").Select(file =>
        Client.GetDatabase(database).GetCollection<BsonDocument>(Path.GetFileNameWithoutExtension(file))
            .InsertManyAsync(File.ReadLines(file).Select(BsonDocument.Parse))));

    private async Task InitiateAsync(int electionSeconds)
    {
        await Task.WhenAll(Members.Select(member => member.StartAsync()));
        await Members[0].RunWithoutLoginAsync(new("replSetInitiate", new BsonDocument
        {
            ["_id"] = "test",
            ["members"] = new BsonArray(Members.Select((member, index) => new BsonDocument { ["_id"] = index, ["host"] = member.Host })),
            ["settings"] = new BsonDocument
            {
                ["electionTimeoutMillis"] = 1000 * electionSeconds,
                ["heartbeatIntervalMillis"] = 200 * electionSeconds,
            },
        }));

        // Until there is a user, MongoDB lets anyone on loopback make one.
        await (await PrimaryAsync()).RunWithoutLoginAsync(NewUser(Administrator, new() { ["role"] = "root", ["db"] = "admin" }));
        client = new(AddressOf("admin"));
    }
}
