using System.Collections.Immutable;
using Orbitflow.Contracts;
using Orbitflow.Flight;

namespace Orbitflow.Tasking;

/// <summary>
/// One satellite's commands at the clock, each with its fate. They fall into three stretches: settled (flown, or on board until the
/// next upload), frozen (they stand if they still can), and open.
/// </summary>
internal sealed record Timeline
{
    /// <summary>As the inputs have it.</summary>
    public required Satellite Satellite { get; init; }

    /// <summary>As the published schedule left it.</summary>
    public required CommandLog Log { get; init; }

    public required SatelliteState Opening { get; init; }

    public required IReadOnlyList<Command> Commands { get; init; }

    public required IReadOnlyList<Upload> Uploads { get; init; }

    /// <summary>The uploads that reached it, or are sure to.</summary>
    public required IReadOnlyList<Upload> Arrived { get; init; }

    public required IReadOnlyList<EarlierSatellite> Earlier { get; init; }

    public required DateTimeOffset SettledUntil { get; init; }

    public required DateTimeOffset FrozenUntil { get; init; }

    /// <summary>The contact or call in which it hears of the new plan. Null if it hears at once, or cannot be told.</summary>
    public Activity? Carrier { get; init; }

    /// <summary>When it has heard. Null if it cannot be told.</summary>
    public DateTimeOffset? HeardAt { get; init; }

    /// <summary>If it hears at once, the id of the command that it is turning to at the clock.</summary>
    public string? TurningTo { get; init; }

    /// <summary>By id, the commands that cannot be flown although no event says so.</summary>
    public ImmutableDictionary<string, LossReason> GivenUp { get; init; } = [];

    /// <summary>The ids of the images that were on board when its recorder was lost.</summary>
    public IReadOnlySet<string> ErasedImages { get; init; } = ImmutableHashSet<string>.Empty;

    /// <summary>The calls that the new plan holds for it.</summary>
    public IReadOnlyList<Activity> Calls { get; init; } = [];

    /// <summary>Where a call interrupts it, the later contact on board that would otherwise have carried the plan.</summary>
    public Activity? CarrierWithoutCall { get; init; }

    /// <summary>The commands that have been flown, or will be whatever a replan decides.</summary>
    public IEnumerable<Command> Settled => Commands.Where(command => command.IsFlown && command.Start < SettledUntil);

    public IEnumerable<Command> Frozen =>
        Commands.Where(command => command.IsFlown && command.Start >= SettledUntil && command.Start < FrozenUntil);

    /// <summary>The first moment at which a new activity could start.</summary>
    public DateTimeOffset OpenFrom => Moments.Later(HeardAt ?? DateTimeOffset.MaxValue, Moments.Later(SettledUntil, FrozenUntil));

    /// <summary>Whether a safe mode has erased its timeline, and no upload has replaced that.</summary>
    public bool IsErased(Facts facts) => Receptions.IsErasedAt(facts.Clock, Arrived is [.., var last] ? last : null, Satellite, facts);

    /// <summary>Whether what it has on board is erased, or was worked out for an earlier orbit or hardware.</summary>
    public bool HasStaleCommands(Facts facts)
    {
        // An upload can be changed until its contact is in the freeze.
        var lastChange = (Earlier is [.., var era] ? era.Until : (DateTimeOffset?)null)?.AddSeconds(facts.Mission.Planning.FreezeSeconds);
        var lastUpload =
            Arrived.Max(upload => (DateTimeOffset?)(upload.HeardAt ?? upload.From))?.AddSeconds(-Satellite.Uplink?.Seconds ?? 0);
        return Satellite.Uplink is not null && (IsErased(facts) || (lastChange is not null && !(lastUpload >= lastChange)));
    }

    /// <summary>With all of its commands, each holding its site.</summary>
    public SatelliteRecord ToRecord() => new()
    {
        Satellite = Satellite.Id,
        Opening = Opening,
        SettledUntil = SettledUntil,
        Commands = [.. Commands.Select(command => command.ToStored())],
        Uploads = Uploads,
        Earlier = Earlier,
    };

    /// <summary>As a schedule stores it. Only a satellite with an uplink has anything on board that the schedule does not show.</summary>
    public SatelliteRecord ToStoredRecord(Facts facts)
    {
        // One that hears at once has been told to leave out what is lost and has not begun, whatever word comes later.
        bool IsKept(Command each) =>
            each.IsAbandoned
                || (each.Start < SettledUntil && (each.Start < facts.Clock || each.IsFlown || each.Fate.BusyUntil is not null));
        var stored = Satellite.Uplink is null ? this with { Commands = [.. Commands.Where(IsKept)] } : this;
        return stored.ToRecord() with
        {
            FrozenUntil = FrozenUntil > Moments.Later(facts.FrozenUntil, SettledUntil) ? FrozenUntil : null,
            SafeModes = Satellite.RemovedAt is null ? null : Satellite.SafeModes,
        };
    }

    public Timeline With(Func<Command, Command> change) => this with { Commands = [.. Commands.Select(change)] };

    /// <summary>Flies its settled commands from its opening to the horizon's end.</summary>
    public SatelliteFlight Replay(Facts facts, Satellite flying) => SatelliteFlight.Replay(
        new(Opening.At, Moments.Later(SettledUntil, facts.Mission.Horizon.End)),
        facts.Mission.Planning,
        SatelliteStates.Apply(flying, Opening),
        ToRecord(),
        facts.Clock);
}
