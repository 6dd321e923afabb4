using System.Numerics;
using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Orders;

namespace Orbitflow.Solver.Model;

/// <summary>The state from which one satellite's new activities start, in the solver's units.</summary>
internal sealed record StartingPoint
{
    public const string LessOnBoard = "there is less on board to send";

    /// <summary>Its share of the objective, counting what is left on board as staying there.</summary>
    public required double Objective { get; init; }
    public required Vector3 Pointing { get; init; }

    /// <summary>The attitude of a body with three axes. Null if it is at rest, or the satellite has only a line of sight.</summary>
    public Orientation? Attitude { get; init; }

    /// <summary>When it was left in that attitude.</summary>
    public double AttitudeSinceSeconds { get; init; }

    /// <summary>The mode of its last image, and when that ended. Null if its body has turned to something else since.</summary>
    public (string Name, double SinceSeconds)? Mode { get; init; }

    /// <summary>The end of the last fixed activity, or 0. The charges are those at this moment.</summary>
    public required double LastEndSeconds { get; init; }

    /// <summary>When the next slew may begin.</summary>
    public required double FreeSeconds { get; init; }

    /// <summary>The first step on which something new may start.</summary>
    public required int FirstOpenStep { get; init; }
    /// <summary>The first step on which a new contact may start. A steered antenna's frozen contacts may make it later.</summary>
    public required int FirstContactStep { get; init; }

    public required double MemoryMegabytes { get; init; }

    /// <summary>With a steered antenna, the moment that memory is given for.</summary>
    public double MemorySeconds { get; init; }

    /// <summary>The images on board whose deadlines some contact could still meet.</summary>
    public IReadOnlyList<OwedImage> Owed { get; init; } = [];

    /// <summary>A steered antenna's frozen contacts, each with what it has still to send.</summary>
    public IReadOnlyList<LinkPiece> Links { get; init; } = [];

    /// <summary>For each of <see cref="Links"/>, its activity and what it has sent so far.</summary>
    public IReadOnlyList<(Activity Contact, double SentMegabytes)> LinkContacts { get; init; } = [];

    public Exposure? LatestImage { get; init; }
    public required double ChargeWattHours { get; init; }
    public required double ExactChargeWattHours { get; init; }
    public required double LastHealthEndSeconds { get; init; }

    /// <param name="mission">The one that is planned.</param>
    /// <param name="craft">With the state that it was handed, or else with its own fields.</param>
    /// <param name="graph">Its graph.</param>
    /// <param name="requests">With what the fixed images have done for them.</param>
    public static StartingPoint Of(Mission mission, Spacecraft craft, SatelliteGraph graph, RequestTable requests)
    {
        var (horizon, grid) = (mission.Horizon, craft.Grid);
        var state = craft.Settled ?? InitialState(horizon, craft);
        var freeSeconds = state.FreeSeconds!.Value;
        var contacts = state.Contacts ?? [];
        LinkPiece[] links = [.. contacts.Select(each => PieceOf(each, horizon, grid, freeSeconds))];
        var owed = (state.Owed ?? [])
            .Select(image => image.StereoView is { } view && !requests.CountedViews.Contains(view) ? image with { Earned = 0 } : image)
            .ToLookup(image => MayBeSentInTime(image, state, links, mission, craft, graph));
        var charge = state.Readings.FirstOrDefault(reading => reading.BatteryWattHours is not null)?.BatteryWattHours
            ?? craft.Battery?.InitialWattHours
            ?? 0;
        var pastTheEndSeconds = grid.HorizonSeconds + grid.StepSeconds;
        return new()
        {
            Objective = state.Objective - owed[false].Sum(image => image.Earned),
            Pointing = state.Pointing is [var x, var y, var z] ? new((float)x, (float)y, (float)z) : graph.InitialPointing,
            Attitude = state.Attitude is { } carried ? Orientation.Of(carried.Quaternion) : null,
            AttitudeSinceSeconds = horizon.SecondsTo(state.Attitude?.Since ?? horizon.Start),
            Mode = state.Mode is { } last ? (last.Mode, horizon.SecondsTo(last.Since)) : null,
            LastEndSeconds = state.LastEndSeconds,
            FreeSeconds = Math.Min(freeSeconds, pastTheEndSeconds),
            FirstOpenStep = grid.StepAtOrAfter(Math.Min(state.OpenSeconds, pastTheEndSeconds)),
            FirstContactStep =
                grid.StepAtOrAfter(Math.Clamp(state.RadioFreeSeconds, Math.Min(state.OpenSeconds, pastTheEndSeconds), pastTheEndSeconds)),
            MemoryMegabytes = state.MemoryMegabytes,
            MemorySeconds = state.MemorySeconds ?? grid.HorizonSeconds,
            Owed = [.. owed[true].OrderBy(image => image.DueSeconds)],
            Links = links,
            LinkContacts = [.. contacts.Select(each => (each.Contact, each.SentMegabytes))],
            LatestImage = ExposuresOf(craft, horizon, requests.SettledImages[craft.Spec.Id]),
            ChargeWattHours = charge,
            ExactChargeWattHours = charge,
            LastHealthEndSeconds = state.LastHealthEndSeconds ?? horizon.SecondsTo(craft.Spec.Contact?.Last ?? horizon.Start),
        };
    }

    /// <summary>The imaging that counts towards a duty limit. Null if there is none, or no limit.</summary>
    public static Exposure? ExposuresOf(Spacecraft craft, Horizon horizon, IEnumerable<Activity> fixedImages) => craft.Duty is null
        ? null
        : (craft.Spec.RecentImaging ?? []).Concat(fixedImages.Select(image => new Horizon(image.Start, image.End)))
            .OrderBy(image => image.Start)
            .Aggregate((Exposure?)null, (earlier, image) => new(horizon.SecondsTo(image.Start), horizon.SecondsTo(image.End), earlier));

    /// <summary>What all of a satellite's passes could carry between two moments.</summary>
    public static double MostMegabytesInPasses(
        Mission mission, Spacecraft craft, SatelliteGraph graph, double fromSeconds, double toSeconds)
    {
        LinkPiece PieceOf(Pass pass) => new(
            craft.Grid.SecondsAt(pass.FirstStep), craft.Grid.SecondsAt(pass.LastStep),
            LinkRate.Of(mission, craft.Spec, pass), 0);
        return LinkPiece.MostMegabytesBetween([.. graph.Passes.Select(PieceOf)], fromSeconds, toSeconds);
    }

    /// <summary>
    /// The state that a satellite's own fields give. Telemetry tells of a time that has passed, so nothing starts before it.
    /// </summary>
    private static SettledState InitialState(Horizon horizon, Spacecraft craft)
    {
        var satellite = craft.Spec;
        var (megabytes, objective) =
            (satellite.InitialMemoryMegabytes, -satellite.InitialMemoryMegabytes * craft.Objective.HoldingCostPerMegabyte(0));
        foreach (var report in satellite.Reports.Where(each => each.MemoryMegabytes is not null && each.Time <= horizon.End)
            .OrderBy(each => each.Time))
        {
            objective -= (report.MemoryMegabytes!.Value - megabytes)
                * craft.Objective.HoldingCostPerMegabyte(Math.Max(0, horizon.SecondsTo(report.Time)));
            megabytes = report.MemoryMegabytes.Value;
        }

        var freeSeconds = Math.Max(0, horizon.SecondsTo(satellite.ReadyAt ?? horizon.Start));
        var openSeconds = satellite.Reports.Select(report => horizon.SecondsTo(report.Time)).Append(freeSeconds).Max();
        var owed = (satellite.OnBoard ?? []).Where(stored => stored.DueAt is not null)
            .Select(
                stored => new OwedImage(horizon.SecondsTo(stored.DueAt!.Value), Math.Min(stored.UnsentMegabytes, megabytes), Earned: 0));
        var sky = new Sky(satellite, horizon);
        var isAtRest = satellite is { Attitude: not null, InitialPointing: null };
        var stated = satellite is { Attitude: not null, InitialPointing: [var x, var y, var z] }
            ? (sky.At(freeSeconds) ?? sky.At(0))?.Toward(new(x, y, z)) : null;
        return new()
        {
            Pointing = isAtRest && sky.At(0)?.At(satellite.Attitude!.Rest).Boresight is { } rest ? [rest.X, rest.Y, rest.Z] : null,
            Attitude = satellite.InitialAttitude ?? (stated is { } held ? new(held.ToParts(), horizon.At(freeSeconds)) : null),
            Mode = satellite.InitialMode,
            LastEndSeconds = 0,
            FreeSeconds = freeSeconds,
            OpenSeconds = openSeconds,
            Objective = objective,
            MemoryMegabytes = megabytes,
            MemorySeconds = craft.IsSteered ? Math.Min(openSeconds, horizon.DurationSeconds) : null,
            Owed = [.. owed.Where(image => double.IsFinite(craft.DueSeconds(image.DueSeconds, image.Megabytes)))],
        };
    }

    /// <summary>The rest of a contact that is under way. The power that it drew before the satellite was free is already counted.</summary>
    private static LinkPiece PieceOf(OngoingContact ongoing, Horizon horizon, PlanningGrid grid, double freeSeconds) => new(
        Math.Clamp(freeSeconds, horizon.SecondsTo(ongoing.Contact.Start), horizon.SecondsTo(ongoing.Contact.End)),
        horizon.SecondsTo(ongoing.Contact.End),
        ongoing.MegabytesPerSecondByStep is [_, ..] byStep
            ? new(horizon.SecondsTo(ongoing.Contact.Start), grid.StepSeconds, byStep)
            : new(ongoing.MegabytesPerSecond),
        ongoing.ScorePerMegabyte,
        Math.Max(0, (ongoing.Contact.Megabytes ?? 0) - ongoing.SentMegabytes))
    {
        KeepsItsFiles = ongoing.KeepsItsFiles,
    };

    /// <summary>False only if all the passes before an image's deadline could not carry it.</summary>
    private static bool MayBeSentInTime(
        OwedImage image, SettledState state, LinkPiece[] links, Mission mission, Spacecraft craft, SatelliteGraph graph) =>
        MostMegabytesInPasses(mission, craft, graph, state.OpenSeconds, image.DueSeconds)
            + LinkPiece.MostMegabytesBetween(links, state.MemorySeconds ?? 0, image.DueSeconds)
            >= image.Megabytes - Spacecraft.ToleranceMegabytes;
}
