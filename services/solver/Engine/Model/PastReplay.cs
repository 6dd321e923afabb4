using System.Numerics;
using Orbitflow.Artifacts;
using Orbitflow.Contracts;

namespace Orbitflow.Solver;

/// <summary>
/// Takes one satellite from its settled state through the activities that are frozen but not yet flown, cutting or dropping those
/// that the revised mission makes impossible.
/// </summary>
internal sealed class PastReplay(Mission mission, SiteIndex sites, Spacecraft craft, SatelliteGraph graph, Blackouts blackouts)
{
    private const string OutOfView = "it is no longer within the site's limits";

    private readonly List<Activity> kept = [];
    private readonly List<FrozenLoss> losses = [];
    private readonly MemoryLedger memory = new(mission.Horizon, craft);
    private Vector3 pointing = craft.Settled?.Pointing is [var x, var y, var z] ? new((float)x, (float)y, (float)z) : graph.InitialPointing;
    private double objective = craft.Settled?.Objective ?? 0;
    private double lastEndSeconds = craft.Settled?.LastEndSeconds ?? 0;
    private double chargeWattHours = FirstCharge(craft);
    private double exactChargeWattHours = FirstCharge(craft);
    private double lastHealthEndSeconds =
        craft.Settled?.LastHealthEndSeconds ?? (craft.Spec.Contact?.Last is { } last ? mission.Horizon.SecondsTo(last) : 0);

    private PlanningGrid Grid => craft.Grid;

    private double FreeSeconds => Math.Max(lastEndSeconds, craft.Spec.ReadyAt is { } ready ? mission.Horizon.SecondsTo(ready) : 0);

    public FrozenPast Run(IEnumerable<Activity> frozen, double frozenUntilSeconds, IReadOnlySet<string> finishedTargets)
    {
        foreach (var activity in frozen.OrderBy(activity => activity.Start).ThenBy(activity => activity.End))
        {
            var startSeconds = mission.Horizon.SecondsTo(activity.Start);
            memory.AdvanceTo(startSeconds);
            var cause = Grid.StepAt(startSeconds) is not { } step ? "it is off the planning grid"
                : activity.Target is { } target && finishedTargets.Contains(target) ? "its target has already been imaged"
                : activity.Type == ActivityType.Image ? KeepImage(activity, step)
                : KeepContact(activity, step);
            if (cause is not null)
            {
                losses.Add(new(activity, LossOutcome.Dropped, cause));
            }
        }

        // Telemetry tells of a time that has passed, so nothing new may start before it either.
        var reportedSeconds = craft.Spec.Reports.Select(report => mission.Horizon.SecondsTo(report.Time)).DefaultIfEmpty(0).Max();
        var openSeconds = new[] { frozenUntilSeconds, reportedSeconds, FreeSeconds, craft.Settled?.OpenSeconds ?? 0 }.Max();
        memory.AdvanceTo(Grid.HorizonSeconds);
        return new()
        {
            Kept = kept,
            Losses = losses,
            Objective = objective + memory.Objective,
            Pointing = pointing,
            LastEndSeconds = lastEndSeconds,
            FreeSeconds = Math.Min(FreeSeconds, Grid.HorizonSeconds + Grid.StepSeconds),
            FirstOpenStep = Grid.StepAtOrAfter(Math.Min(openSeconds, Grid.HorizonSeconds + Grid.StepSeconds)),
            MemoryMegabytes = memory.Megabytes,
            ChargeWattHours = chargeWattHours,
            ExactChargeWattHours = exactChargeWattHours,
            LastHealthEndSeconds = lastHealthEndSeconds,
            AwaitsUplink = craft.Settled?.Uplink == UplinkNeed.NewContact,
        };
    }

    private static double FirstCharge(Spacecraft craft) =>
        craft.Settled?.Readings.FirstOrDefault(reading => reading.BatteryWattHours is not null)?.BatteryWattHours
        ?? craft.Battery?.InitialWattHours
        ?? 0;

    /// <returns>Why the image cannot be kept, or null once it has been.</returns>
    private string? KeepImage(Activity image, int step)
    {
        if (!sites.Targets.TryGetValue(image.Target ?? "", out var index))
        {
            return "its target is no longer in the mission";
        }

        var (target, startSeconds) = (mission.Targets[index], Grid.SecondsAt(step));
        var endSeconds = startSeconds + target.DurationSeconds;
        var node = FindImageNode(index, step);
        var lastsAsPlanned = Math.Abs(mission.Horizon.SecondsTo(image.End) - endSeconds) <= ObjectiveTerms.ZeroGapSeconds;
        var cause = Blackout.FirstHit(blackouts.ForImage(target.Id), startSeconds, endSeconds)?.Cause
            ?? (WasCancelledBeforeItFroze(image, target) ? "its target was cancelled" : null)
            ?? (node < 0 ? OutOfView : null)
            ?? (lastsAsPlanned ? null : "its target now needs another duration")
            ?? (craft.HasRoomFor(memory.Megabytes + target.SizeMegabytes) ? null : "it no longer fits in memory")
            ?? Perform(NodeKind.Image, graph.Images.StartPointings[node], graph.Images.EndPointing(node), startSeconds, endSeconds);
        if (cause is null)
        {
            objective += target.Score;
            memory.Add(target.SizeMegabytes, startSeconds);
            kept.Add(image with { DeliveredAt = null });
        }

        return cause;
    }

    private bool WasCancelledBeforeItFroze(Activity image, Target target) =>
        target.CancelledAt is { } cancelled
        && image.Start >= (mission.Clock > cancelled ? mission.Clock.Value : cancelled).AddSeconds(mission.Planning.FreezeSeconds);

    /// <returns>Why no part of the contact can be kept, or null once all or part has been.</returns>
    private string? KeepContact(Activity contact, int step)
    {
        if (!sites.Stations.TryGetValue(contact.Station ?? "", out var index)
            || !(contact.Antenna >= 1 && contact.Antenna <= mission.Stations[index].Antennas))
        {
            return "its antenna is no longer in the mission";
        }

        if (Array.Find(graph.Passes, pass => pass.Station == index && pass.FirstStep <= step && step < pass.LastStep) is not { } pass)
        {
            return OutOfView;
        }

        var (station, startSeconds) = (mission.Stations[index], Grid.SecondsAt(step));
        var plannedEndStep = Grid.StepAtOrBefore(mission.Horizon.SecondsTo(contact.End));
        var hit = Blackout.FirstHit(blackouts.ForContact(station, contact.Antenna.Value), startSeconds, Grid.SecondsAt(plannedEndStep));
        var endStep = Math.Min(
            pass.LastStep, hit is { } cut ? Grid.StepAtOrBefore(Math.Max(startSeconds, cut.StartSeconds)) : plannedEndStep);
        var cutBecause = hit?.Cause ?? (endStep < plannedEndStep ? OutOfView : null);
        if (endStep - step < Math.Max(1, Grid.StepAtOrAfter(station.MinContactSeconds)))
        {
            return cutBecause ?? "it is shorter than the station's minimum";
        }

        var endSeconds = Grid.SecondsAt(endStep);
        var (first, last) = (pass.Pointings[step - pass.FirstStep], pass.Pointings[endStep - pass.FirstStep]);
        if (Perform(NodeKind.Open, first, last, startSeconds, endSeconds) is { } cause)
        {
            return cause;
        }

        var (planned, rate) = (contact.Megabytes ?? 0, craft.MegabytesPerSecondAt(station));
        var sent = memory.Send(Math.Min(planned, rate * (endSeconds - startSeconds)), rate, startSeconds);
        objective += craft.Objective.ContactValue(sent, craft.ScorePerMegabyteAt(station), rate, startSeconds);
        cutBecause ??= sent < planned - (10 * Spacecraft.ToleranceMegabytes) ? "there is less on board to send" : null;
        kept.Add(cutBecause is null ? contact : contact with { End = mission.Horizon.At(endSeconds), Megabytes = sent });
        if (cutBecause is not null)
        {
            losses.Add(new(contact, LossOutcome.Cut, cutBecause));
        }

        if (craft.Health?.IsLongEnough(endSeconds - startSeconds) == true)
        {
            lastHealthEndSeconds = Math.Max(lastHealthEndSeconds, endSeconds);
        }

        return null;
    }

    /// <returns>Why the slew or the battery does not allow the activity, or null once the state has moved past it.</returns>
    private string? Perform(NodeKind kind, Vector3 first, Vector3 last, double startSeconds, double endSeconds)
    {
        var degrees = Agility.AngleDeg(pointing, first);
        if (!craft.HasTimeToSlew(degrees, FreeSeconds, startSeconds))
        {
            return "there is no longer time to slew to it";
        }

        if (craft is { Battery: { } battery, ExactBattery: { } exact })
        {
            // Commands already on board are judged without the margin that new ones get.
            var (charge, slewSeconds) = (exactChargeWattHours, craft.Agility.SecondsFor(degrees));
            if (!exact.TryFly(ref charge, lastEndSeconds, slewSeconds, startSeconds, endSeconds, exact.LoadWatts(kind))
                || !exact.LastsToTheEnd(charge, endSeconds))
            {
                return "the battery no longer allows it";
            }

            exactChargeWattHours = charge;
            battery.TryFly(ref chargeWattHours, lastEndSeconds, slewSeconds, startSeconds, endSeconds, battery.LoadWatts(kind));
        }

        objective -= craft.Objective.SlewPenalty(degrees, startSeconds - lastEndSeconds);
        (pointing, lastEndSeconds) = (last, endSeconds);
        return null;
    }

    private int FindImageNode(int target, int step)
    {
        var first = graph.Images.Steps.AsSpan().IndexOf(step);
        var node = first < 0 ? -1 : Array.IndexOf(graph.Images.Targets, target, first);
        return node >= 0 && graph.Images.Steps[node] == step ? node : -1;
    }
}
