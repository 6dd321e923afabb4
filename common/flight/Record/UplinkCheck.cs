using Orbitflow.Contracts;

namespace Orbitflow.Flight;

/// <summary>A satellite with an uplink flies what it has on board until a contact can tell it otherwise.</summary>
internal sealed class UplinkCheck
{
    private readonly SchedulePair pair;
    private readonly Satellite satellite;
    private readonly DateTimeOffset frozenUntil;
    private readonly List<Activity> onBoard;

    private UplinkCheck(SchedulePair pair, Satellite satellite, DateTimeOffset frozenUntil, IEnumerable<Activity> before)
    {
        (this.pair, this.satellite, this.frozenUntil) = (pair, satellite, frozenUntil);
        var unsentFrom = UnsentFrom();
        var erased = (Record?.Commands ?? []).Where(command => command.Loss() == LossReason.Erased).Select(command => command.Activity)
            .Where(command => satellite.SafeModes?.Any(fall => fall.Time <= command.Start) == true).Select(command => command.Id);
        onBoard = [.. before.Where(old => old.Call != true && !(old.Start >= unsentFrom)).ExceptBy(erased, old => old.Id)];
    }

    private SatelliteRecord? Record => pair.Replan.Record?.Satellites.FirstOrDefault(each => each.Satellite == satellite.Id);

    public static IEnumerable<Violation> Violations(SchedulePair pair, DateTimeOffset frozenUntil)
    {
        var before = pair.Before.ToLookup(activity => activity.Satellite);
        var after = pair.Replan.Activities.ToLookup(activity => activity.Satellite);
        return pair.Mission.Satellites.Where(satellite => satellite.Uplink is not null)
            .SelectMany(satellite => new UplinkCheck(pair, satellite, frozenUntil, before[satellite.Id]).Check(after[satellite.Id]));
    }

    private List<Violation> Check(IEnumerable<Activity> replanned)
    {
        List<Violation> violations = [];
        var carrier = replanned.Where(each => each.Start >= frozenUntil && each.UnderWaySince is null)
            .Order(StartOrder.Instance).FirstOrDefault(Carries);
        var heardAt = carrier?.Start.AddSeconds(satellite.Uplink!.Seconds) ?? DateTimeOffset.MaxValue;
        var when = carrier is null ? "no upload reaches it" : $"no upload reaches it before {OrbitflowJson.FormatTime(heardAt)}";
        bool IsUntold(Activity activity) => activity.Start >= frozenUntil && activity.Start < heardAt;

        foreach (var added in replanned.Where(each => IsUntold(each) && !IsGroundStarted(each, carrier) && !IsOnBoard(each)))
        {
            violations.Add(Broken(added, $"the satellite does not have it on board, and {when}"));
        }

        foreach (var old in onBoard.Where(IsUntold))
        {
            if (pair.FaultInKeeping(old) is { } fault)
            {
                violations.Add(Broken(old, $"{fault}; {when}"));
            }
        }

        foreach (var erased in replanned.Where(each => each.Call != true && IsErased(each, heardAt)))
        {
            violations.Add(Broken(erased, $"safe mode has erased it, and {when}"));
        }

        var stated = pair.Replan.Uplinks?.FirstOrDefault(uplink => uplink.Satellite == satellite.Id);
        if (stated is not null && stated.Contact != carrier?.Id)
        {
            violations.Add(new("uplink", $"{satellite.Id}'s change is said to go up in '{stated.Contact}', and {when}", stated.Contact));
        }

        return violations;
    }

    /// <summary>A call is heard only by a satellite that is up, and that has nothing left to do or listens in any attitude.</summary>
    private bool Carries(Activity contact) =>
        contact.CanCarry(satellite.Uplink!, pair.Mission.Stations.FirstOrDefault(station => station.Id == contact.Station))
        && pair.Mission.FailedUploads?.Any(failed => ActivitySlot.Of(failed) == ActivitySlot.Of(contact)) != true
        && !satellite.Outages.Any(outage => outage.Start < contact.End && !(outage.End <= contact.Start))
        && (IsGroundStarted(contact, contact) ? IsListening(contact) || (contact.Call != true && IsOnBoard(contact)) : IsOnBoard(contact));

    /// <summary>Before there were calls, the contact that carried the change played their part.</summary>
    private bool IsGroundStarted(Activity activity, Activity? carrier) =>
        activity.Call == true || (activity == carrier && !(pair.Replan.Rules >= Rules.CommandingRule.FirstEdition));

    private bool IsListening(Activity call) =>
        satellite.Uplink!.AnyAttitude == true || !onBoard.Exists(old => old.End > call.Start && !IsListedAsLost(old));

    /// <summary>Whether it comes after a safe mode from which no upload, by the replan's record, has brought the satellite back.</summary>
    private bool IsErased(Activity activity, DateTimeOffset heardAt)
    {
        var uploads = Record?.Uploads ?? [];
        return activity.Start < heardAt && pair.Mission.Reported?.Any(told => told.Id == activity.Id) != true
            && (satellite.SafeModes ?? []).Any(fall => fall.Time <= activity.Start && fall.Time <= pair.Mission.Clock
                && !uploads.Any(upload => upload.From > fall.Time && upload.From <= activity.Start));
    }

    private bool IsOnBoard(Activity activity) =>
        pair.WasCommanded(activity) || onBoard.Exists(old => old.Id == activity.Id && pair.IsPartOf(activity, old));

    private bool IsListedAsLost(Activity old) => pair.Replan.FrozenLosses.Any(loss => loss.Activity.Id == old.Id);

    /// <summary>Where the previous schedule stops being on board, if the contact that was to carry it is still beyond the freeze.</summary>
    private DateTimeOffset? UnsentFrom()
    {
        var uplink = pair.Previous.Uplinks?.FirstOrDefault(each => each.Satellite == satellite.Id);
        if (pair.Previous.Activities.FirstOrDefault(each => each.Id == uplink?.Contact) is not { } carrier || carrier.Start < frozenUntil)
        {
            return null;
        }

        return uplink!.UpToDate == true ? null : pair.WasCommanded(carrier) || carrier.Call == true ? uplink.HeardAt : carrier.Start;
    }

    private static Violation Broken(Activity activity, string fault) => new("uplink", $"{activity.Describe()}: {fault}", activity.Id);
}
