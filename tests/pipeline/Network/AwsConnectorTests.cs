namespace Orbitflow.Tests;

[Trait("Speed", "Slow")]
public class AwsConnectorTests
{
    [Fact]
    public async Task TheExampleConnector_PassesItsTests_AgainstARunningSystem()
    {
        Assert.SkipUnless(Directory.Exists("/usr/lib/python3/dist-packages/boto3"), "The example connector needs Debian's python3-boto3.");
        using var folder = new TempFolder();
        await using var system = await LiveSystem.StartAsync();

        // The station has one pass in these hours, and there is data for one short contact.
        var tiny = Tiny.Mission(satellites: 1, targets: 0, hours: 2);
        var mission = tiny with
        {
            Satellites = [tiny.Satellites[0] with { InitialMemoryMegabytes = 400, Contact = null }],
            Stations = [tiny.Stations[1] with { Booking = new(LeadSeconds: 1800), Cost = new(PerMinute: 0.1) }],
        };
        var script = Path.Combine(Pinned.Repository, "tests", "pipeline", "Network", "test_aws_ground_station.py");
        using var tests = new ChildProcess("/usr/bin/python3", ["-B", script], new()
        {
            ["PYTHONPATH"] = Path.Combine(Pinned.Repository, "examples", "ground-system"),
            ["ORBITFLOW_URL"] = $"{system.Url}",
            ["ORBITFLOW_MISSION"] = folder.Write("mission.json", mission),
            ["AWS_EC2_METADATA_DISABLED"] = "true",
            ["no_proxy"] = system.Url.Host,
        });

        Assert.True(await tests.ExitCodeAsync() == 0, tests.Output);
    }
}
