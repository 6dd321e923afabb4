using Orbitflow.Contracts;
using Orbitflow.Flight;

namespace Orbitflow.Tasking;

/// <summary>Works out, in time order, which uploads reach a satellite, and so which of its commands it has.</summary>
internal sealed record Receptions(IReadOnlyList<Command> Commands, IReadOnlyList<Upload> Arrived)
{
    /// <param name="satellite">As the inputs have it.</param>
    /// <param name="log">Its commands and uploads.</param>
    /// <param name="facts">What the events have said.</param>
    /// <param name="givenUp">By id, the commands that a replay has shown cannot be flown.</param>
    /// <returns>The commands, each with its fate, and the uploads that arrived or are sure to.</returns>
    public static Receptions Of(Satellite satellite, CommandLog log, Facts facts, IReadOnlyDictionary<string, LossReason> givenUp)
    {
        var arrived = log.Uploads.Where(upload => upload.Contact is null).ToList();
        List<Command> judged = new(log.Commands.Count);
        foreach (var command in log.Commands)
        {
            var inForce = arrived.Where(upload => upload.From <= command.Start).MaxBy(upload => upload.Number);
            var carried = log.Uploads.LastOrDefault(upload =>
                upload.Contact == command.Id && upload.Call == command.Activity.Call && command.Activity.UnderWaySince is null);
            var absence = command.IsCall || IsShownByReport(command, inForce, satellite, log, facts)
                ? null
                : Absence(command, inForce, satellite, log, facts);
            var mayBeHeard = absence is not (null or LossReason.Erased) && IsEarlyCall(command, carried, inForce, log);
            var isHeard = (command.IsCall || mayBeHeard) && IsListening(command, judged, inForce, satellite, log, facts);
            var (fate, workedUntil) = command.IsCall && !isHeard ? (new Fate.Lost(LossReason.NotListening), command.Start)
                : absence is { } reason && !isHeard ? (NotOnBoard(command, reason, satellite, facts), command.Start)
                : Execution.Of(command, satellite, facts, givenUp.TryGetValue(command.Id, out var loss) ? loss : null);
            judged.Add(command with { Fate = fate });
            if (carried is not null && !facts.UploadFailedIn(command.Activity) && (fate is Fate.Flown || command.Start < facts.Clock)
                && workedUntil > command.Start && workedUntil >= HeardAt(carried, command, satellite))
            {
                arrived.Add(carried);
            }
        }

        return new(judged, [.. arrived.OrderBy(upload => upload.Number)]);
    }

    /// <summary>Whether a safe mode has erased the timeline since the upload that is in force at a moment.</summary>
    public static bool IsErasedAt(DateTimeOffset moment, Upload? inForce, Satellite satellite, Facts facts) =>
        facts.SafeModesOf(satellite).Any(fall => fall.Time <= moment && !((inForce?.HeardAt ?? inForce?.From) > fall.Time));

    private static DateTimeOffset HeardAt(Upload upload, Command carrier, Satellite satellite) =>
        upload.HeardAt ?? (upload.From > carrier.Start ? upload.From : carrier.Start.AddSeconds(satellite.Uplink?.Seconds ?? 0));

    private static LossReason? Absence(Command command, Upload? inForce, Satellite satellite, CommandLog log, Facts facts)
    {
        // A satellite that hears at once gets a whole new timeline with the first schedule that knows of its safe mode.
        var isErased = satellite.Uplink is not null
            ? IsErasedAt(command.Start, inForce, satellite, facts)
            : facts.SafeModesOf(satellite).Any(
                fall => fall.Time <= command.Start && (!log.KnownSafeModes.Contains(fall) || command.Fate.Loss == LossReason.Erased));
        return command.Uploads.AbsenceFrom(inForce?.Number ?? 0) ?? (isErased ? LossReason.Erased : null);
    }

    /// <summary>What is reported as flown was on board. If no upload seems to have put it there, its newest version counts.</summary>
    private static bool IsShownByReport(Command command, Upload? inForce, Satellite satellite, CommandLog log, Facts facts)
    {
        var versions = log.Commands.Where(each => each.Id == command.Id && !each.IsCall);
        return facts.ReportOf(command.Activity) is not null && ReferenceEquals(command, versions.MaxBy(each => each.Uploads.SentIn ?? 0))
            && versions.All(each => Absence(each, inForce, satellite, log, facts) is not null);
    }

    /// <summary>
    /// A late report may yet show that it was on board, and it must not then count as flown after its satellite had gone.
    /// </summary>
    private static Fate NotOnBoard(Command command, LossReason reason, Satellite satellite, Facts facts) =>
        (command.Start < facts.Clock ? command.Fate.Loss == LossReason.Removed : satellite.RemovedAt is not null)
            ? new Fate.Lost(LossReason.Removed)
            : new Fate.NotOnBoard(reason);

    /// <summary>
    /// Before there were calls, an idle satellite was taken to fly any contact that brought it an upload. Uploads may have given that
    /// contact different amounts, and only the last to be scheduled counts.
    /// </summary>
    private static bool IsEarlyCall(Command command, Upload? carried, Upload? inForce, CommandLog log) =>
        command.Rules < Facts.FirstRulesWithCalls && carried?.Number > (inForce?.Number ?? 0) && ReferenceEquals(
            command,
            log.Commands.LastOrDefault(each => each.Id == command.Id && each.IsOnBoard)
                ?? log.Commands.Last(each => each.Id == command.Id));

    /// <summary>A satellite listens after its last activity or, if it can in any attitude, whenever it is in no other contact.</summary>
    private static bool IsListening(Command call, List<Command> judged, Upload? inForce, Satellite satellite, CommandLog log, Facts facts)
    {
        var listensWhileBusy = call.IsCall && satellite.Uplink is null or { AnyAttitude: true };
        bool IsInTheWay(Command other) => other.Activity.End > call.Start
            && (!listensWhileBusy || (other.Activity.Type == ActivityType.Downlink && other.Start < HeardBy(call, satellite)));

        // What began before the call was judged by the upload that was in force then.
        var inTheWay = judged.Where(earlier => earlier.Fate is not Fate.NotOnBoard && IsInTheWay(earlier)).Concat(
            log.Commands.Skip(judged.Count).Where(later => IsInTheWay(later) && Absence(later, inForce, satellite, log, facts) is null));
        return inTheWay.All(other => other.IsCall);
    }

    private static DateTimeOffset HeardBy(Command call, Satellite satellite) =>
        satellite.Uplink is { } uplink ? call.Start.AddSeconds(uplink.Seconds) + Moments.Instant : call.Activity.End;
}
