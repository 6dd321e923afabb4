using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Orders;
using Orbitflow.Solver.Model;

namespace Orbitflow.Solver.Compatibility;

/// <summary>
/// Serves callers that hand the solver a whole previous schedule, or a basis of version 0.2.0, and so leave the freeze to it. Tasking
/// does neither: it settles the freeze itself, and hands over a starting state. This takes one satellite through its frozen activities,
/// cuts or drops those that the mission makes impossible, and counts each image that it keeps towards its request.
/// </summary>
internal sealed class PreviousScheduleReplay(
    Mission mission, RequestTable requests, Spacecraft craft, SatelliteGraph graph, Blackouts blackouts, ImageTerms terms)
{
    private const string OutOfView = "it is no longer within the site's limits";

    private readonly List<Activity> kept = [];
    private readonly List<FrozenLoss> losses = [];
    private readonly MemoryLedger memory = new(mission.Horizon, craft);
    private readonly BodyLedger body = new(mission.Horizon, craft, graph, requests.SettledImages[craft.Spec.Id]);
    private double earned = craft.Settled?.Objective ?? 0;

    private double lastHealthEndSeconds =
        craft.Settled?.LastHealthEndSeconds ?? (craft.Spec.Contact?.Last is { } last ? mission.Horizon.SecondsTo(last) : 0);

    /// <summary>The latest image, while a steered antenna cannot yet send it.</summary>
    private (Node Node, double DueSeconds, double Earned)? exposing;

    private PlanningGrid Grid => craft.Grid;

    private List<Interval> LinkTimes => [.. memory.Links.Select(link => new Interval(link.Piece.StartSeconds, link.Piece.EndSeconds))];

    public static FreezeReplay Of { get; } = (mission, requests, craft, graph, terms, frozen, untilSeconds) =>
    {
        if (craft.Spec is not { Attitude: null, Modes: null } || mission.Tasks?.Count > 0)
        {
            throw new MissionRefusedException(
                "A mission with attitudes, modes or tasks cannot be replanned from a previous schedule alone. Send its events to tasking.");
        }

        var replay = new PreviousScheduleReplay(mission, requests, craft, graph, new(mission, craft.Spec), terms);
        return new(replay.Run(frozen, untilSeconds), replay.kept, replay.losses);
    };

    private StartingPoint Run(IEnumerable<Activity> frozen, double frozenUntilSeconds)
    {
        body.TryPower(LinkTimes, isSettled: true);
        foreach (var activity in frozen.OrderBy(activity => activity.Start).ThenBy(activity => activity.End))
        {
            var cause = Grid.StepAt(mission.Horizon.SecondsTo(activity.Start)) is not { } step ? "it is off the planning grid"
                : activity.Type == ActivityType.Image ? KeepImage(activity, step)
                : KeepContact(activity, step);
            if (cause is not null)
            {
                losses.Add(new(activity, LossOutcome.Dropped, cause));
            }
        }

        // Telemetry tells of a time that has passed, so nothing new may start before it either.
        var reportedSeconds = craft.Spec.Reports.Select(report => mission.Horizon.SecondsTo(report.Time)).DefaultIfEmpty(0).Max();
        var pastTheEndSeconds = Grid.HorizonSeconds + Grid.StepSeconds;
        var toldSeconds = craft.Settled?.Uplink == UplinkNeed.NewContact ? pastTheEndSeconds : craft.Settled?.OpenSeconds ?? 0;
        var openSeconds = new[] { frozenUntilSeconds, reportedSeconds, body.FreeSeconds, toldSeconds }.Max();
        var contactSeconds = memory.Links.Select(link => link.Piece.EndSeconds).Append(openSeconds).Max();
        AdvanceTo(craft.IsSteered ? Math.Min(openSeconds, Grid.HorizonSeconds) : Grid.HorizonSeconds);
        var links = memory.Links.Select(link => link.Piece with { MostMegabytes = link.UnsentMegabytes }).ToList();
        var owed = memory.Owed(image => MayBeSentInTime(image, links, openSeconds));
        return new()
        {
            Objective = earned + body.Objective + memory.Objective,
            Pointing = body.Pointing,
            LastEndSeconds = body.LastEndSeconds,
            FreeSeconds = Math.Min(body.FreeSeconds, pastTheEndSeconds),
            FirstOpenStep = Grid.StepAtOrAfter(Math.Min(openSeconds, pastTheEndSeconds)),
            FirstContactStep = Grid.StepAtOrAfter(Math.Min(contactSeconds, pastTheEndSeconds)),
            MemoryMegabytes = memory.Megabytes,
            MemorySeconds = memory.Seconds,
            Owed = owed,
            Links = links,
            LinkContacts = [.. memory.Links.Select(link => (link.Contact, link.SentMegabytes))],
            LatestImage = body.LatestImage,
            ChargeWattHours = body.ChargeWattHours,
            ExactChargeWattHours = body.ExactChargeWattHours,
            LastHealthEndSeconds = lastHealthEndSeconds,
        };
    }

    /// <summary>False only if all the passes before an image's deadline could not carry it.</summary>
    private bool MayBeSentInTime(OwedImage image, List<LinkPiece> links, double openSeconds)
    {
        var carried = StartingPoint.MostMegabytesInPasses(mission, craft, graph, openSeconds, image.DueSeconds)
            + LinkPiece.MostMegabytesBetween([.. links], memory.Seconds, image.DueSeconds);
        return carried >= image.Megabytes - Spacecraft.ToleranceMegabytes;
    }

    private void AdvanceTo(double seconds)
    {
        if (exposing is var (image, dueSeconds, imageEarned) && image.EndSeconds <= seconds + PlanningGrid.ToleranceSeconds)
        {
            memory.AdvanceTo(image.EndSeconds, image.Megabytes);
            memory.Owe(dueSeconds, image.Megabytes, imageEarned);
            exposing = null;
        }

        memory.AdvanceTo(seconds, exposing?.Node.Megabytes ?? 0);
    }

    /// <returns>Why the image cannot be kept, or null once it has been.</returns>
    private string? KeepImage(Activity image, int step)
    {
        var startSeconds = Grid.SecondsAt(step);
        AdvanceTo(startSeconds);
        if (!requests.TargetIndexes.TryGetValue(image.Target ?? "", out var target))
        {
            return "its target is no longer in the mission";
        }

        var order = mission.Targets[target];
        var request = requests.At(target, startSeconds);
        var endSeconds = order.Area is null ? startSeconds + order.DurationSeconds : mission.Horizon.SecondsTo(image.End);
        var found = order.Area is null ? FindImage(target, step) : FindSweep(target, image, step);
        var cause = (request is { IsOpen: false } ? "its target has already been imaged" : null)
            ?? Blackout.FirstHit(blackouts.ForImage(order.Id), startSeconds, endSeconds)?.Cause
            ?? (WasCancelledBeforeItFroze(image, order) ? "its target was cancelled" : null)
            ?? (found is null || request is null ? OutOfView : null)
            ?? WhyNotAsOrdered(image, target, startSeconds, endSeconds)
            ?? (craft.HasRoomFor(memory.Megabytes + found!.Value.Node.Megabytes) ? null : "it no longer fits in memory")
            ?? body.Perform(found!.Value.Node);
        if (cause is null)
        {
            var (node, points) = found!.Value;
            var worth = Serve(request!, node, points, target);
            earned += worth;
            memory.Add(node.Megabytes, startSeconds);

            // Other sweeps may cover a late one's ground, so what it would lose is not known.
            exposing = (node, endSeconds + requests.DeliverWithinSeconds[request!.Index], order.Area is null ? worth : 0);
            kept.Add(image with { DeliveredAt = null });
        }

        return cause;
    }

    private string? WhyNotAsOrdered(Activity image, int target, double startSeconds, double endSeconds)
    {
        var order = mission.Targets[target];
        return Math.Abs(mission.Horizon.SecondsTo(image.End) - endSeconds) > ObjectiveTerms.ZeroGapSeconds
                ? "its target now needs another duration"
            : !terms.IsInItsWindow(order, startSeconds, endSeconds) ? "it is no longer within its period's window"
            : order.Area is null && terms.IsTooCloudy(target, startSeconds) ? "the forecast is now too cloudy"
            : requests.Abandoned.Contains(requests.At(target, startSeconds)!.Index) ? "the rest of its stereo set can no longer be taken"
            : null;
    }

    /// <returns>What the image earns.</returns>
    private double Serve(OrderRequest request, in Node image, int[] points, int target)
    {
        var startSeconds = Grid.SecondsAt(image.Step);
        switch (request)
        {
            case AreaRequest area:
                return area.Take(points, image.Share, startSeconds);
            case StereoRequest stereo:
                stereo.Take(terms.ViewOf(request.Order, startSeconds, craft.Sensors[0]));
                break;
            default:
                request.IsOpen = false;
                break;
        }

        return requests.ImageScores[request.Index] * terms.ShareOf(target, startSeconds, craft.Sensors[0]);
    }

    private bool WasCancelledBeforeItFroze(Activity image, Target target) =>
        target.CancelledAt is { } cancelled
        && image.Start >= (mission.Clock > cancelled ? mission.Clock.Value : cancelled).AddSeconds(mission.Planning.FreezeSeconds);

    /// <returns>Why no part of the contact can be kept, or null once all or part has been.</returns>
    private string? KeepContact(Activity contact, int step)
    {
        var startSeconds = Grid.SecondsAt(step);
        AdvanceTo(startSeconds);
        var (index, station) = mission.Stations.Index().FirstOrDefault(entry => entry.Item.Id == contact.Station);
        if (!(contact.Antenna >= 1 && contact.Antenna <= station?.Antennas))
        {
            return "its antenna is no longer in the mission";
        }

        if (Array.Find(graph.Passes, pass => pass.Station == index && pass.FirstStep <= step && step < pass.LastStep) is not { } pass)
        {
            return OutOfView;
        }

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
        if (Turn(pass, step, endStep) is { } cause)
        {
            return cause;
        }

        var (planned, rate) = (contact.Megabytes ?? 0, LinkRate.Of(mission, craft.Spec, pass));
        var carried = Math.Min(planned, rate.MegabytesBetween(startSeconds, endSeconds));
        var piece = new LinkPiece(startSeconds, endSeconds, rate, craft.ScorePerMegabyteAt(station), carried);
        var sent = craft.IsSteered ? carried : memory.Send(piece);
        cutBecause ??= sent < planned - (10 * Spacecraft.ToleranceMegabytes) ? StartingPoint.LessOnBoard : null;
        kept.Add(cutBecause is null ? contact : contact with { End = mission.Horizon.At(endSeconds), Megabytes = sent });
        losses.AddRange(cutBecause is null ? [] : [new(contact, LossOutcome.Cut, cutBecause)]);
        if (craft.IsSteered)
        {
            memory.Open(kept[^1], piece);
        }

        if (station.ServesHealthOf(craft.Spec) && craft.Health!.IsLongEnough(endSeconds - startSeconds))
        {
            lastHealthEndSeconds = Math.Max(lastHealthEndSeconds, endSeconds);
        }

        return null;
    }

    /// <summary>Turns the body, or the steered antenna, to a station.</summary>
    private string? Turn(Pass pass, int step, int endStep)
    {
        if (craft.IsSteered)
        {
            return body.TryPower([.. LinkTimes, new(Grid.SecondsAt(step), Grid.SecondsAt(endStep))], isSettled: false)
                ? null
                : "the battery no longer allows it";
        }

        return body.Perform(Node.At(NodeKind.Open, step, Grid.SecondsAt(endStep)) with
        {
            In = pass.Pointings[step - pass.FirstStep],
            Out = pass.Pointings[endStep - pass.FirstStep],
        });
    }

    private (Node Node, int[] Points)? FindImage(int target, int step)
    {
        var (images, order) = (graph.Images, mission.Targets[target]);
        var first = images.Steps.AsSpan().IndexOf(step);
        var n = first < 0 ? -1 : Array.IndexOf(images.Targets, target, first);
        if (n < 0 || images.Steps[n] != step)
        {
            return null;
        }

        var node = Node.At(NodeKind.Image, step, Grid.SecondsAt(step) + order.DurationSeconds);
        return (node with { In = images.StartPointings[n], Out = images.EndPointing(n), Megabytes = order.SizeMegabytes }, []);
    }

    private (Node Node, int[] Points)? FindSweep(int target, Activity sweep, int step)
    {
        var endStep = Grid.StepAtOrAfter(mission.Horizon.SecondsTo(sweep.End));
        var strip = Array.Find(graph.Strips, strip => strip.Target == target && strip.RollDeg == sweep.RollDeg
            && strip.FirstStep <= step && endStep < strip.FirstStep + strip.Pointings.Length);
        var seconds = Grid.SecondsAt(endStep - step);
        if (strip is null
            || seconds < craft.Sensors[0].Sweeps!.MinSeconds - PlanningGrid.ToleranceSeconds
            || seconds > craft.Sensors[0].Sweeps!.MaxSeconds + PlanningGrid.ToleranceSeconds)
        {
            return null;
        }

        var (first, last) = (step - strip.FirstStep, endStep - strip.FirstStep);
        return (SweepTable.NodeOf(strip, first, last, mission, craft), strip.Points[strip.PointsBefore[first]..strip.PointsBefore[last]]);
    }
}
