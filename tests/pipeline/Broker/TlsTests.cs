using Orbitflow.Cli.Operations;

namespace Orbitflow.Tests;

/// <summary>The servers' certificates name localhost, and are signed by authorities that only SSL_CERT_FILE makes known.</summary>
[Collection(nameof(OnTheBroker))]
[Trait("Speed", "Slow")]
public sealed class TlsTests(SharedServers servers) : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task WithTrustedCertificates_AMissionIsPlannedAndAnnounced()
    {
        var ground = new GroundSystem(await servers.BrokerAsync());
        await ground.StartAsync();
        using var serve = await ServeAsync(await BusAsync("localhost"), await StoreAsync("localhost"), trusted: true);
        using var client = new OrbitflowClient(await serve.PrintsAsync("Now listening on: "));

        await client.PostAsync(Tiny.Submit(Tiny.Mission()));

        Assert.Equal(EventTypes.SchedulePublished, Assert.Single(await ground.HearsAsync(1)).Type);
    }

    [Theory]
    [InlineData("localhost", false)]
    [InlineData("127.0.0.1", true)]
    public async Task AnUnknownAuthorityOrAnotherName_IsRefusedAsThat(string host, bool trusted)
    {
        using var onBroker = await ServeAsync(await BusAsync(host), $"sqlite:{folder["store.db"]}", trusted);
        using var onMongo = await ServeAsync("memory", await StoreAsync(host), trusted);

        Assert.Equal((1, 2), (await onBroker.ExitCodeAsync(), await onMongo.ExitCodeAsync()));
        Assert.Matches("error: RabbitMQ at .* cannot be used: .*certificate", onBroker.Output);
        Assert.Matches("error: TLS to MongoDB failed: .*certificate", onMongo.Output);
    }

    private async Task<string> BusAsync(string host) =>
        $"amqps://{RabbitNode.User}:{RabbitNode.Password}@{host}:{(await servers.BrokerAsync()).Nodes[0].TlsPort}";

    private async Task<string> StoreAsync(string host) =>
        $"{(await servers.NewDatabaseAsync()).Replace("127.0.0.1", host, StringComparison.Ordinal)}&tls=true&directConnection=true";

    private async Task<ChildProcess> ServeAsync(string bus, string store, bool trusted)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only on Linux does .NET take its authorities from SSL_CERT_FILE.");
        Certificates[] both = [(await servers.BrokerAsync()).Certificates, (await servers.MongoAsync()).Certificates];
        var authorities = folder.Write(
            $"{Guid.NewGuid():N}.pem", string.Join('\n', both.Select(each => File.ReadAllText(each.AuthorityFile))));
        var environment = new Dictionary<string, string> { ["Orbitflow__FirstPlan__Gap"] = "0.1" };
        if (trusted)
        {
            environment["SSL_CERT_FILE"] = authorities;
        }

        return ChildProcess.Dotnet("orbitflow", ["serve", "--urls", "http://127.0.0.1:0", "--bus", bus, "--store", store], environment);
    }
}
