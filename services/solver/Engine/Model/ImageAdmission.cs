using Orbitflow.Artifacts;
using Orbitflow.Contracts;

namespace Orbitflow.Solver.Model;

/// <summary>Decides which of one satellite's images outages, operators, zones, deadlines and the frozen past still allow.</summary>
internal sealed class ImageAdmission(Problem problem, FleetMember satellite, ContactArcs contacts)
{
    private readonly Spacecraft craft = satellite.Craft;
    private readonly ZoneLimit zones = new(problem, satellite.Craft);

    private readonly HashSet<(string?, int Step, int EndStep, double?, string?)> planned =
    [
        .. problem.Planned[satellite.Craft.Spec.Id].Where(old => old.Target is not null)
            .Select(old =>
                (old.Target, problem.StepOf(old.Start), old.RollDeg is null ? 0 : problem.StepOf(old.End), old.RollDeg, old.Mode)),
    ];

    /// <summary>Indexed by step. It spares nearly every node the hashing of its order's id.</summary>
    private bool[] HasPlannedStart => field ??= PlannedStarts();

    private LinkPiece[] Passes => field ??=
    [
        .. contacts.ContactWindows.Select(window => LinkPiece.Of(window, craft.Grid)).Concat(satellite.Past.Links)
            .OrderBy(pass => pass.StartSeconds),
    ];

    /// <summary>Gives the node its request and its marks, if it may be taken.</summary>
    /// <param name="image">With its times, pointings, size, mode and form.</param>
    /// <param name="target">Indexes the mission's targets.</param>
    /// <param name="rollDeg">A sweep's roll. Null for any other image.</param>
    public bool TryAdmit(ref Node image, int target, double? rollDeg = null)
    {
        var order = problem.Mission.Targets[target];
        var (startSeconds, endSeconds) = (craft.Grid.SecondsAt(image.Step), image.EndSeconds);
        var mode = craft.Sensors[image.Mode].Mode;
        if (image.Step < satellite.Past.FirstOpenStep
            || (satellite.Past.Mode is var (lastMode, sinceSeconds) && mode != lastMode
                && startSeconds < sinceSeconds + craft.ModeChangeSeconds - PlanningGrid.ToleranceSeconds)
            || !craft.HasRoomFor(image.Megabytes) || !craft.CanSettleBy(startSeconds)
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
        if ((problem.Quotas.RowOf(image) is var row and not Node.None && problem.Quotas.Left[row] == 0)
            || (problem.Pins.Count > 0 && !problem.Pins.TryMark(ref image, request, craft)))
        {
            return false;
        }

        var endStep = rollDeg is null ? 0 : craft.Grid.StepAtOrAfter(endSeconds);
        image.WasPlanned = HasPlannedStart[image.Step] && planned.Contains((order.Id, image.Step, endStep, rollDeg, mode));
        image.SteppingStoneGain = craft.SteppingStoneGainOf(image);
        return true;
    }

    private bool[] PlannedStarts()
    {
        var starts = new bool[craft.Grid.LastStep + 1];
        foreach (var old in planned.Where(old => old.Step != Node.None))
        {
            starts[old.Step] = true;
        }

        return starts;
    }

    /// <summary>Whether the passes before an image's deadline could carry it, if they carried nothing else.</summary>
    private bool CanBeDelivered(in Node image, Target order)
    {
        // The bound lets a sweep stand for a longer one over the same ground, which is due later.
        var spareSeconds = image.Form == ImageForm.Sweep ? craft.Sensors[image.Mode].Sweeps!.MaxSeconds : 0;
        var dueSeconds = craft.DueSeconds(image.EndSeconds + order.DeliverWithinSeconds!.Value + spareSeconds, image.Megabytes);
        var fromSeconds = image.EndSeconds + (craft.IsSteered ? 0 : craft.Agility.SettleSeconds);
        return double.IsInfinity(dueSeconds)
            || LinkPiece.MostMegabytesBetween(Passes, fromSeconds, dueSeconds) >= image.Megabytes - Spacecraft.ToleranceMegabytes;
    }
}
