using System.Globalization;
using System.Text.Json;
using CsvHelper;
using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Orbits;
using static Orbitflow.Publisher.Tests.Equator;
using Mip = Google.OrTools.ModelBuilder;

namespace Orbitflow.Publisher.Tests;

public sealed class ExportTests : IDisposable
{
    private static readonly Mission Base =
        Equator.Mission.WithA(a => a with { SettleSeconds = 4 }).WithStation(s => s with { SetupSeconds = 30 });

    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public async Task Csv_ListsEveryActivity()
    {
        var rows = Rows(await ExportAsync("csv"));

        Assert.Equal(Good.Select(activity => activity.Id), rows.Select(row => row["id"]));
        Assert.Equal(("t2", "2024-03-20T12:06:40Z", "2024-03-20T12:14:50Z"), (rows[1]["target"], rows[1]["start"], rows[1]["deliveredAt"]));
        Assert.Equal(("downlink", "800", "8"), (rows[2]["type"], rows[2]["megabytes"], rows[2]["earns"]));
    }

    [Fact]
    public async Task Contacts_GiveTheStationItsSetupAndPointing()
    {
        var contact = Assert.Single(Rows(Path.Combine(await ExportAsync("contacts"), "gs.csv")));

        Assert.Equal(
            ("2024-03-20T12:13:40Z", "270", "90", "90"),
            (contact["setupStart"], contact["startAzimuthDeg"], contact["maxElevationDeg"], contact["endAzimuthDeg"]));
    }

    [Fact]
    public void Contacts_GiveThePeak_ThoughItFallsBetweenSteps()
    {
        var mission = Base.WithStation(station => station with { Lon = LonUnder(904.3) });
        using var sheet = new MemoryStream();

        ScheduleSheets.WriteContacts(sheet, FleetFlight.Replay(mission, Good), mission.Stations[0]);

        File.WriteAllBytes(work["contacts.csv"], sheet.ToArray());
        Assert.Equal("90", Assert.Single(Rows(work["contacts.csv"]))["maxElevationDeg"]);
    }

    [Theory]
    [InlineData("csv", "")]
    [InlineData("contacts", "gs.csv")]
    [InlineData("commands", "A.csv")]
    public async Task Excel_GetsAByteOrderMark_AndOtherwiseTheSameSheet(string format, string file)
    {
        var plain = File.ReadAllBytes(Path.Combine(await ExportAsync(format), file));

        await Workspace.SucceedAsync(
            "export", work["mission.json"], work["schedule.json"], "--format", format, "--out", work["x"], "--excel");

        Assert.Equal([0xEF, 0xBB, 0xBF, .. plain], File.ReadAllBytes(Path.Combine(work["x"], file)));
    }

    [Fact]
    public async Task Excel_WithAFormatThatIsNoCsv_IsRefused()
    {
        var outcome = await Workspace.RunAsync("export", work["plan"], "--format", "czml", "--out", work["x"], "--excel");

        Assert.Equal(2, outcome.Code);
        Assert.Contains("czml is not one", outcome.Error);
    }

    [Fact]
    public async Task Commands_SlewAndSettleUpToEachActivity()
    {
        var folder = await ExportAsync("commands");
        var rows = Rows(Path.Combine(folder, "A.csv"));
        var pointing = new Vec3(Number(rows[2]["temeX"]), Number(rows[2]["temeY"]), Number(rows[2]["temeZ"]));
        Propagators.For(A, At(0)).TryStateAt(200, out var overFirstTarget);

        Assert.Equal(["slew", "settle", "image"], rows.Take(3).Select(row => row["command"]));
        Assert.Equal(10, rows.Count(row => row["command"] == "track"));
        Assert.Equal(Number(rows[0]["slewDeg"]) / 2, Number(rows[0]["durationSeconds"]), 0.002);
        Assert.Equal(196, Seconds(rows[0]) + Number(rows[0]["durationSeconds"]), 0.002);
        Assert.Equal(rows.Select(Seconds).Order(), rows.Select(Seconds));
        Assert.Equal(0, pointing.AngleDegTo(-overFirstTarget.PositionKm), 0.001);
        Assert.Empty(Rows(Path.Combine(folder, "B.csv")));

        static double Seconds(Dictionary<string, string> row) =>
            Equator.Horizon.SecondsTo(DateTimeOffset.Parse(row["time"], CultureInfo.InvariantCulture));
    }

    [Fact]
    public async Task Czml_JoinsEachActivitysSatelliteToItsSite()
    {
        var packets = JsonElement.Parse(File.ReadAllText(await ExportAsync("czml"))).EnumerateArray().ToList();
        var names = packets.ToDictionary(packet => $"{packet.At("id")}#position", packet => packet.Text("name"));
        var samples = packets.Single(packet => packet.Text("name") == "A").At("position.cartesian").Deserialize<double[]>();
        var links = packets.Where(packet => packet.TryGetProperty("polyline", out _))
            .Select(packet => packet.At("polyline.positions.references").Deserialize<string[]>());

        Assert.Equal("document", packets[0].Text("id"));
        Assert.Equal(["A t1", "A t2", "A gs", "A t3"], links.Select(ends => $"{names[ends[0]]} {names[ends[1]]}"));
        Assert.Equal(6_878_137 * Math.Cos(double.DegreesToRadians(LonUnder(900))), samples.Chunk(4).Single(each => each[0] == 900)[1], 1.0);
    }

    [Fact]
    public async Task GeoJson_GivesOutcomes_AndCutsTracksAtTheDateLine()
    {
        var file = await ExportAsync("geojson", Base with { Horizon = new(At(0), At(6000)) });
        var features = JsonElement.Parse(File.ReadAllText(file)).List("features").ToDictionary(feature => feature.Text("properties.id"));
        var lines = features["A"].At("geometry.coordinates").Deserialize<double[][][]>();

        Assert.Equal("on-board", features["t3"].Text("properties.outcome"));
        Assert.Equal([Base.Stations[0].Lon, 0], features["gs"].At("geometry.coordinates").Deserialize<double[]>());
        Assert.Equal((2, 180, -180), (lines.Length, lines[0][^1][0], lines[1][0][0]));
    }

    [Fact]
    public async Task Sheets_KeepNamesAsText_AndFilesInTheirFolder()
    {
        var plan = await work.PlanAsync(HostileMission.Mission);
        foreach (var format in new[] { "csv", "contacts", "commands" })
        {
            await Workspace.SucceedAsync("export", plan, "--format", format, "--out", work[format == "csv" ? "a/all.csv" : $"a/{format}"]);
        }

        var files = Directory.GetFiles(work["a"], "*.csv", SearchOption.AllDirectories);
        var cells = files.SelectMany(Rows).SelectMany(row => row.Values).ToList();

        Assert.Equal(3, files.Length);
        Assert.Contains($"'{HostileMission.Formula}", cells);
        Assert.Contains(HostileMission.Markup, cells);
        Assert.DoesNotContain(cells, cell => cell.StartsWith('=') || cell.StartsWith("'-", StringComparison.Ordinal));
    }

    [Fact]
    public async Task IdsThatDifferOnlyInCaseOrPunctuation_GetFilesOfTheirOwn()
    {
        var mission =
            Base with { Satellites = [.. Base.Satellites, .. new[] { "a", "x/y", "x:y", "nul" }.Select(id => B with { Id = id })] };

        var files = Directory.GetFiles(await ExportAsync("commands", mission)).Select(Path.GetFileName);

        Assert.Equal(["A.csv", "B.csv", "_nul.csv", "a.2.csv", "x_y.2.csv", "x_y.csv"], files.Order(StringComparer.Ordinal));
    }

    [Fact]
    public async Task ScheduleThatBreaksARule_IsNotExported()
    {
        var schedule = work.Write("schedule.json", Publishing.Publish(Base, Good.With(0, Image("t1", 100))).Schedule);

        var outcome = await Workspace.RunAsync("export", work.Write("m.json", Base), schedule, "--format", "commands", "--out", work["to"]);

        Assert.Equal(1, outcome.Code);
        Assert.Contains("elevation", outcome.Error);
        Assert.False(Path.Exists(work["to"]));
    }

    [Fact]
    public async Task Mps_IsAModelWhoseOptimumIsThePlans()
    {
        await Workspace.SucceedAsync("export", await work.PlanAsync(HostileMission.Mission), "--format", "mps", "--out", work["model.mps"]);
        var (model, solver) = (new Mip.Model(), new Mip.Solver("scip"));

        Assert.True(model.ImportFromMpsString(File.ReadAllText(work["model.mps"])));
        Assert.Equal(Mip.SolveStatus.OPTIMAL, solver.Solve(model));
        Assert.Equal(9 + 5 + 8, Math.Abs(solver.ObjectiveValue), 0.01);
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static List<Dictionary<string, string>> Rows(string file)
    {
        using var csv = new CsvReader(new StreamReader(file), CultureInfo.InvariantCulture);
        var rows = csv.GetRecords<dynamic>().Cast<IDictionary<string, object>>();
        return [.. rows.Select(row => row.ToDictionary(cell => cell.Key, cell => (string)cell.Value))];
    }

    private async Task<string> ExportAsync(string format, Mission mission = null)
    {
        mission ??= Base;
        var schedule = work.Write("schedule.json", Publishing.Publish(mission, Good).Schedule);
        await Workspace.SucceedAsync("export", work.Write("mission.json", mission), schedule, "--format", format, "--out", work[format]);
        return work[format];
    }
}
