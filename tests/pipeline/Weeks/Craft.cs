using Orbitflow.Flight;

namespace Orbitflow.Tests;

/// <summary>
/// A strict satellite. It holds only the commands that reached it, turns only when one says so, and sends only the files that one lists.
/// It shares no logic with the flight record.
/// </summary>
internal sealed class Craft(Satellite satellite, World world, Ground ground)
{
    private readonly List<Stored> timeline = [];
    private readonly List<(SatelliteUpload Upload, Issued From)> waiting = [];
    private readonly Body body = new(satellite);
    private readonly HashSet<DateTimeOffset> unnoticed = [];
    private readonly Dictionary<string, Activity> run = [];
    private Link link;
    private int safeModesPassed;

    public string Id => satellite.Id;

    public Recorder Recorder { get; } = new(satellite.InitialMemoryMegabytes);

    /// <summary>What really happened.</summary>
    public List<Flown> Flown { get; } = [];

    public int UploadsHeard { get; private set; }

    public bool IsIdle(DateTimeOffset now) => link is not { IsOpen: true } && !(body.BusyUntil >= now);

    /// <summary>In safe mode it takes no commands from a control room that has not noticed.</summary>
    public void HearAtOnce(List<SatelliteCommand> commands, Issued from)
    {
        var known = from.Mission.Satellites.Single(each => each.Id == satellite.Id).SafeModes ?? [];
        unnoticed.ExceptWith(known.Select(fall => fall.Time));
        if (unnoticed.Count > 0)
        {
            return;
        }

        Replace(commands, from, from.At);
        body.StopIfRecalled(from);
        link?.Relist(from);
    }

    /// <summary>A load that is at its station can be changed until its contact is in the freeze.</summary>
    public void Await(SatelliteUpload upload, Issued from)
    {
        waiting.RemoveAll(old => old.From.Find(old.Upload.Contact).Start >= from.Schedule.FrozenUntil);
        waiting.AddRange(upload is null ? [] : [(upload, from)]);
        link?.AttendBy(from);
    }

    /// <summary>A satellite that has left the mission finishes what it has begun, and no more.</summary>
    public void Retire()
    {
        timeline.Clear();
        waiting.Clear();
        link?.AttendBy(ground.Newest);
    }

    public void FlyUntil(DateTimeOffset until)
    {
        while (Steps(until).Where(step => step.At is not null).OrderBy(step => step.At).FirstOrDefault() is ({ } at, var take))
        {
            link?.SendUntil(at);
            take();
        }

        link?.SendUntil(until);
    }

    /// <summary>What is due next of each kind. Of two at one moment, the first listed goes first.</summary>
    private IEnumerable<(DateTimeOffset? At, Action Take)> Steps(DateTimeOffset until)
    {
        var fall = world.SafeModesOf(satellite.Id).ElementAtOrDefault(safeModesPassed);
        var upload = waiting.OrderBy(each => each.Upload.HeardAt).FirstOrDefault();
        yield return (link is { IsOpen: true } && link.End <= until ? link.End : null, CloseLink);
        yield return (upload.Upload?.HeardAt <= until ? upload.Upload.HeardAt : null, () => Receive(upload.Upload, upload.From));
        yield return (fall?.Time <= until ? fall.Time : null, () => Fall(fall));
        yield return (timeline is [var next, ..] && next.Command.Time < until ? next.Command.Time : null, RunNext);
    }

    private void Replace(IEnumerable<SatelliteCommand> commands, Issued from, DateTimeOffset heardAt)
    {
        timeline.RemoveAll(stored => stored.Command.Time >= heardAt);
        bool LeadsToRest(SatelliteCommand slew) => commands.SkipWhile(each => !ReferenceEquals(each, slew))
            .FirstOrDefault(each => each.Activity == slew.Activity && each.Command is not (CommandKind.Slew or CommandKind.Settle))
            ?.Command == CommandKind.Rest;
        timeline.AddRange(
            from command in commands
            where command.Time >= heardAt.AddMilliseconds(-1)
                && command.Command is CommandKind.Slew or CommandKind.Image or CommandKind.Downlink or CommandKind.Task
                && !(command.Command != CommandKind.Slew && command.Time < heardAt)
            select new Stored(
                command, @from.Find(command.Activity), @from)
            { IsToRest = command.Quaternion is not null && LeadsToRest(command) });
    }

    private void Fall(SafeMode fall)
    {
        safeModesPassed++;
        unnoticed.Add(fall.Time);
        timeline.Clear();
        body.AbandonTurn();
        body.TurnToRest();
        if (link is { IsOpen: true })
        {
            CloseLink();
        }

        if (fall.RecorderLost == true)
        {
            Recorder.Erase();
        }
    }

    private void Receive(SatelliteUpload upload, Issued from)
    {
        waiting.Remove((upload, from));
        var carrier = from.Find(upload.Contact);
        if (!(ground.Newest.Find(carrier.Id)?.End >= upload.HeardAt) || world.WorksUntil(carrier) < upload.HeardAt)
        {
            world.Upset(satellite.Id, carrier, ground.Newest.At);
        }
        else if (!(carrier.Call == true ? IsListening(carrier, upload.HeardAt) : link?.Carries(carrier, upload.HeardAt) == true))
        {
            world.Surprise(carrier, from.At, "it does not hear the upload");
        }
        else if (!world.FailsUpload(carrier, upload.HeardAt))
        {
            UploadsHeard++;
            Replace(upload.Commands, from, upload.HeardAt);
        }
    }

    private bool IsListening(Activity call, DateTimeOffset heardAt)
    {
        var isInContact = link?.End > call.Start
            || timeline.Exists(stored => stored.Activity.Station is not null && stored.Activity.Start <= heardAt);
        return !isInContact && (satellite.Uplink.AnyAttitude == true || (timeline.Count == 0 && !(body.BusyUntil > call.Start)));
    }

    private void RunNext()
    {
        var stored = timeline[0];
        timeline.RemoveAt(0);
        if (stored.IsToRest)
        {
            body.TurnToRest();
            return;
        }

        var activity = run[stored.Activity.Id] = stored.Activity;

        // It has no battery of its own, so it sheds the loads that the ground says it has no charge for.
        if (ground.Newest.ExpectsNoChargeFor(activity.Id) && !IsPlannedAgain(stored))
        {
            world.Upset(satellite.Id, activity, ground.Newest.At);
        }
        else if (stored.Command.Command == CommandKind.Slew)
        {
            if (!world.IsLostToOutage(activity))
            {
                body.Turn(stored, world.BackInService(satellite.Id, activity.Start));
            }
        }
        else if (Begins(stored))
        {
            (activity.Type switch { ActivityType.Image => Image, ActivityType.Task => DoTask, _ => (Action<Stored>)OpenLink })(stored);
        }
    }

    /// <summary>Whether it came in a plan that had found room for it again, after the old load had no charge for it.</summary>
    private bool IsPlannedAgain(Stored stored) =>
        stored.From.ExpectsNoChargeFor(stored.Activity.Id) && ground.Newest.Find(stored.Activity.Id) is not null;

    private bool Begins(Stored stored)
    {
        var activity = stored.Activity;
        var downAt = world.DownAt(satellite.Id, activity);
        var turnsBody = activity.Station is null || satellite.SteeredAntenna != true;
        if (downAt is not null && (activity.Station is null || downAt <= activity.Start))
        {
            body.AbandonTurn(activity);
            return false;
        }

        if (turnsBody && body.WasTooLateToTurnTo(activity))
        {
            return false;
        }

        var plannedAt = body.IsTurningTo(activity) ? body.TurnPlannedAt : stored.From.At;
        var fault = turnsBody ? body.Follow(stored, world.WorksUntil(activity), downAt) : null;
        if (fault is not null)
        {
            world.Surprise(activity, plannedAt, fault);
            world.Fail(activity);
        }

        return fault is null;
    }

    private void Image(Stored stored)
    {
        var (image, megabytes) = (stored.Activity, stored.Command.Megabytes.Value);
        if (Recorder.Megabytes + megabytes > satellite.MemoryMegabytes + (2 * Slack.Megabytes))
        {
            world.Surprise(image, stored.From.At, $"the recorder is full, with {Recorder.Megabytes:0.###} MB");
            world.Fail(image);
        }
        else if (!world.Fails(image))
        {
            Recorder.Store(image.Id, megabytes);
            Flown.Add(new(image with { DeliveredAt = null }, stored.From.SiteOf(image)));
            if (ground.Newest.Find(image.Id) is null)
            {
                // The ground had given it up, and learns otherwise from the data.
                world.Report(image, megabytes: null);
            }
        }
    }

    private void DoTask(Stored stored)
    {
        Flown.Add(new(stored.Activity, stored.From.SiteOf(stored.Activity)));
        if (ground.Newest.Find(stored.Activity.Id) is null)
        {
            world.Report(stored.Activity, megabytes: null);
        }
    }

    private void OpenLink(Stored stored)
    {
        if (link is { IsOpen: true })
        {
            if (satellite.Uplink is not null)
            {
                world.Surprise(stored.Activity, stored.From.At, "it is still in another contact");
            }

            CloseLink();
        }

        link = new(stored, satellite, Recorder, world, EndOfImage, new(stored, ground.Newest.Mission));
        link.AttendBy(ground.Newest);
    }

    /// <summary>Null unless it has, or has had, a command for the image.</summary>
    private DateTimeOffset? EndOfImage(string id) =>
        (timeline.Find(stored => stored.Activity.Id == id)?.Activity ?? run.GetValueOrDefault(id))?.End;

    private void CloseLink() => Flown.AddRange(link.Close() is { } contact ? [contact] : []);
}

/// <summary>A command on board, with its activity and the schedule that it came from.</summary>
internal sealed record Stored(SatelliteCommand Command, Activity Activity, Issued From)
{
    /// <summary>Whether it is a slew on the way to the rest.</summary>
    public bool IsToRest { get; init; }
}

internal sealed record Flown(Activity Activity, Site Site);
