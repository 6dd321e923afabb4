using System.CommandLine;
using Orbitflow.Access;
using Orbitflow.Contracts;
using Orbitflow.Input;
using Orbitflow.Orders;

namespace Orbitflow.Cli.Inputs;

internal static class CheckCommand
{
    public static Command Create()
    {
        var path = InputCommands.MissionArgument();
        var command = new CliCommand(
            "check",
            "List every problem in a mission, or say what it holds and how large its run will be.",
            "orbitflow check demo/mission.json")
        {
            path,
        };
        command.SetAction(parsed => Run(parsed, parsed.GetRequiredValue(path)));
        return command;
    }

    private static void Run(ParseResult command, string path)
    {
        var (mission, readWarnings) = Read(command, path);
        var orbitsOnly = new AccessEngine(mission with { Targets = [], Stations = [] });
        var orbitWarnings = mission.Satellites.AsParallel().AsOrdered()
            .SelectMany(satellite => orbitsOnly.Find(satellite with { Power = null }).Warnings);
        string[] warnings =
            [.. readWarnings, .. orbitWarnings, .. MissionWarnings.OfForecast(mission), .. MissionWarnings.OfAreas(mission)];
        command.Warn(warnings);
        var size = RunSize.Of(mission);
        var result = new
        {
            Valid = true,
            Mission = mission.Id,
            mission.Horizon,
            Satellites = mission.Satellites.Count,
            Stations = mission.Stations.Count,
            Targets = mission.Targets.Count,
            Areas = AreasIn(mission).Select(area => new { area.Kind, area.Id, area.SquareKm }),
            Estimate = size,
            Warnings = warnings,
        };
        command.Print(result, output => Describe(output, mission, size));
    }

    private static MissionRead Read(ParseResult command, string path)
    {
        try
        {
            return MissionReader.ReadFile(path);
        }
        catch (InputException refusal) when (command.WantsJson())
        {
            command.Print(new { Valid = false, refusal.Problems }, _ => { });
            throw;
        }
    }

    private static void Describe(TextWriter output, Mission mission, RunSize size)
    {
        var (start, end) = (OrbitflowJson.FormatTime(mission.Horizon.Start), OrbitflowJson.FormatTime(mission.Horizon.End));
        var orbits = mission.Satellites.CountBy(OrbitKind).Select(kind => $"{kind.Value:N0} {kind.Key}");
        var (score, gigabytes) =
            (mission.Targets.Sum(target => target.Score), mission.Targets.Sum(ModeView.UsualMegabytesIn(mission)) / 1000);
        output.WriteLine($"Mission {mission.Id} is valid.");
        output.WriteLine($"  Horizon     {start} to {end}, {size.Steps:N0} steps of {mission.Planning.StepSeconds} s");
        output.WriteLine($"  Satellites  {mission.Satellites.Count:N0} (orbits: {string.Join(", ", orbits)})");
        output.WriteLine($"  Stations    {mission.Stations.Count:N0} (antennas: {mission.Stations.Sum(station => station.Antennas):N0})");
        output.WriteLine($"  Targets     {mission.Targets.Count:N0} (total score {score:#,0.##}, {gigabytes:#,0.#} GB)");
        var kinds = mission.Targets.SelectMany(OrderKinds).CountBy(kind => kind).Select(kind => $"{kind.Value:N0} {kind.Key}").ToList();
        output.Write(kinds.Count > 0 ? $"  Orders      {string.Join(", ", kinds)}{output.NewLine}" : "");
        var required = mission.Tasks?.Count(task => task.Score is null);
        output.Write(required is null ? "" : $"  Tasks       {mission.Tasks!.Count:N0} ({required:N0} required){output.NewLine}");
        var zones = mission.Zones is { } all ? $", {all.Count:N0} zones" : "";
        output.WriteLine($"  Rules       {mission.Pinned.Count:N0} pinned, {mission.Forbidden.Count:N0} forbidden{zones}");
        output.WriteLine($"  Run size    about {Rough(size.ImageNodes):N0} image nodes and {Rough(size.DownlinkNodes):N0} downlink nodes");
        foreach (var (kind, id, squareKm) in AreasIn(mission))
        {
            var figure = squareKm.ToString(squareKm < 100 ? "0.###" : "N0", output.FormatProvider);
            output.WriteLine($"  {(kind == "zone" ? "Zone" : "Area"),-11} {id}: {figure} km²");
        }
    }

    private static IEnumerable<(string Kind, string Id, double SquareKm)> AreasIn(Mission mission) =>
    [
        .. mission.Targets.Where(order => order.Area is not null).Select(order => ("order", order.Id, order.Area!.SquareKm())),
        .. (mission.Zones ?? []).Select(zone => ("zone", zone.Id, zone.Area.SquareKm())),
    ];

    private static IEnumerable<string> OrderKinds(Target order) => new[]
    {
        order.Area is null ? null : "areas", order.Stereo is null ? null : "stereo", order.Repeat is null ? null : "repeating",
        order.DeliverWithinSeconds is null ? null : "with a deadline",
    }.OfType<string>();

    private static string OrbitKind(Satellite satellite) => satellite switch
    {
        { Tle: not null } => "TLE",
        { Omm: not null } => "OMM",
        { Kepler: not null } => "Kepler",
        _ => "ephemeris",
    };

    /// <summary>Two significant figures, as the estimate deserves no more.</summary>
    private static double Rough(double count)
    {
        var unit = Math.Pow(10, Math.Max(0, Math.Floor(Math.Log10(count)) - 1));
        return Math.Round(count / unit) * unit;
    }
}
