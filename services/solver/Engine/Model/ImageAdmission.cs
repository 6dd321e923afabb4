using Orbitflow.Artifacts;
using Orbitflow.Contracts;

namespace Orbitflow.Solver.Model;

/// <summary>Decides which of one satellite's images outages, operators, zones, deadlines and the frozen past still allow.</summary>
internal sealed class ImageAdmission(Problem problem, FleetMember satellite, ContactArcs contacts)
{
    private readonly Spacecraft craft = satellite.Craft;
    private readonly ZoneLimit zones = new(problem, satellite.Craft);

    private readonly HashSet<(string?, int Step, int EndStep, double?)> planned =
    [
        .. problem.Planned[satellite.Craft.Spec.Id].Where(old => old.Target is not null)
            .Select(old => (old.Target, problem.StepOf(old.Start), old.RollDeg is null ? 0 : problem.StepOf(old.End), old.RollDeg)),
    ];

    private LinkPiece[] Passes => field ??=
    [
        .. contacts.ContactWindows.Select(window => LinkPiece.Of(window, craft.Grid)).Concat(satellite.Past.Links)
            .OrderBy(pass => pass.StartSeconds),
    ];

    /// <summary>Gives the node its request and its marks, if it may be taken.</summary>
    /// <param name="image">With its times, pointings, size and form.</param>
    /// <param name="target">Indexes the mission's targets.</param>
    /// <param name="rollDeg">A sweep's roll. Null for any other image.</param>
    public bool TryAdmit(ref Node image, int target, double? rollDeg = null)
    {
        var order = problem.Mission.Targets[target];
        var (startSeconds, endSeconds) = (craft.Grid.SecondsAt(image.Step), image.EndSeconds);
        if (image.Step < satellite.Past.FirstOpenStep || !craft.HasRoomFor(image.Megabytes) || !craft.CanSettleBy(startSeconds)
            || endSeconds - startSeconds > craft.Duty?.Seconds + PlanningGrid.ToleranceSeconds
            || Blackout.FirstHit(satellite.Blackouts.ForImage(order.Id), startSeconds, endSeconds) is not null
            || (order.Repeat is not null && !satellite.Terms.IsInItsWindow(order, startSeconds, endSeconds))
            || problem.Requests.At(target, startSeconds) is not { IsOpen: true } request
            || order.CancelledAt is not null || zones.Bans(image, target, rollDeg)
            || (order.DeliverWithinSeconds is not null && !CanBeDelivered(image, order)))
        {
            return false;
        }

        image.Request = request.Index;
        if (problem.Pins.Count > 0 && !problem.Pins.TryMark(ref image, request, craft))
        {
            return false;
        }

        var endStep = rollDeg is null ? 0 : craft.Grid.StepAtOrAfter(endSeconds);
        image.WasPlanned = planned.Count > 0 && planned.Contains((order.Id, image.Step, endStep, rollDeg));
        image.SteppingStoneGain = SteppingStoneGain(image, endSeconds - startSeconds);
        return true;
    }

    /// <summary>Slew time is subadditive, so a route can leave an image out unless tracking it turns faster than a slew would.</summary>
    private float SteppingStoneGain(in Node image, double durationSeconds)
    {
        var sweptDeg = durationSeconds > 0 ? Agility.AngleDeg(image.In, image.Out) : 0;
        var canBeLeftOut = craft.Agility.MovingSecondsFor(sweptDeg) <= durationSeconds + craft.Agility.SettleSeconds;
        return canBeLeftOut ? (float)craft.Objective.SlewPenalty(sweptDeg, durationSeconds) : float.PositiveInfinity;
    }

    /// <summary>Whether the passes before an image's deadline could carry it, if they carried nothing else.</summary>
    private bool CanBeDelivered(in Node image, Target order)
    {
        // The bound lets a sweep stand for a longer one over the same ground, which is due later.
        var spareSeconds = image.Form == ImageForm.Sweep ? craft.Camera!.MaxSeconds : 0;
        var dueSeconds = craft.DueSeconds(image.EndSeconds + order.DeliverWithinSeconds!.Value + spareSeconds, image.Megabytes);
        var fromSeconds = image.EndSeconds + (craft.IsSteered ? 0 : craft.Agility.SettleSeconds);
        return double.IsInfinity(dueSeconds)
            || LinkPiece.MostMegabytesBetween(Passes, fromSeconds, dueSeconds) >= image.Megabytes - Spacecraft.ToleranceMegabytes;
    }
}
