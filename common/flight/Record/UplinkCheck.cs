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
        onBoard = [.. before.Where(old => !(old.Start >= unsentFrom))];
    }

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
        var carrier = replanned.Where(each => each.Start >= frozenUntil).Order(StartOrder.Instance).FirstOrDefault(Carries);
        var heardAt = carrier?.Start.AddSeconds(satellite.Uplink!.Seconds) ?? DateTimeOffset.MaxValue;
        var when = carrier is null ? "no contact can tell it" : $"it hears of no change before {OrbitflowJson.FormatTime(heardAt)}";
        bool IsUntold(Activity activity) => activity.Start >= frozenUntil && activity.Start < heardAt;

        foreach (var added in replanned.Where(each => IsUntold(each) && each != carrier && !IsOnBoard(each)))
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

        var stated = pair.Replan.Uplinks?.FirstOrDefault(uplink => uplink.Satellite == satellite.Id);
        if (stated is not null && stated.Contact != carrier?.Id)
        {
            violations.Add(new("uplink", $"{satellite.Id}'s change is said to go up in '{stated.Contact}', and {when}", stated.Contact));
        }

        return violations;
    }

    /// <summary>A contact that is not on board can carry a change only once the satellite has nothing left to do, and so listens.</summary>
    private bool Carries(Activity contact) =>
        contact.CanCarry(satellite.Uplink!, pair.Mission.Stations.FirstOrDefault(station => station.Id == contact.Station))
        && (IsOnBoard(contact) || !onBoard.Exists(old => old.End > contact.Start && !IsListedAsLost(old)));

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

        return pair.WasCommanded(carrier) ? uplink!.HeardAt : carrier.Start;
    }

    private static Violation Broken(Activity activity, string fault) => new("uplink", $"{activity.Describe()}: {fault}", activity.Id);
}
