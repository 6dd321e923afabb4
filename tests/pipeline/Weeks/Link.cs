using Orbitflow.Flight;

namespace Orbitflow.Tests;

/// <summary>A simulated satellite's files. One leaves only when a station has received it.</summary>
internal sealed class Recorder(double initialMegabytes)
{
    private const string InitialData = "";

    private readonly Dictionary<string, double> unsentMegabytes = new() { [InitialData] = initialMegabytes };

    public double Megabytes => unsentMegabytes.Values.Sum();

    public Dictionary<string, DateTimeOffset> DeliveredAt { get; } = [];

    public double UnsentMegabytesOf(string image) => unsentMegabytes.GetValueOrDefault(image ?? InitialData);

    public void Store(string image, double megabytes)
    {
        unsentMegabytes[image ?? InitialData] = UnsentMegabytesOf(image) + megabytes;
        DeliveredAt.Remove(image ?? InitialData);
    }

    public void Send(string image, double megabytes, DateTimeOffset end)
    {
        unsentMegabytes[image ?? InitialData] = UnsentMegabytesOf(image) - megabytes;
        if (image is not null && megabytes > 0 && UnsentMegabytesOf(image) <= Slack.Megabytes)
        {
            DeliveredAt.TryAdd(image, end);
        }
    }

    public void Erase() => unsentMegabytes.Clear();
}

/// <summary>
/// One downlink of a simulated satellite. It goes through its list, waits for an image that is to come, and skips one that is lost.
/// </summary>
internal sealed class Link(
    Stored stored, Satellite satellite, Recorder recorder, World world, Func<string, DateTimeOffset?> endOfImage, Radio radio)
{
    private readonly Activity contact = stored.Activity;
    private readonly Station station = (Station)stored.From.SiteOf(stored.Activity);
    private readonly bool fades = world.Fades(stored.Activity);
    private readonly List<(string Image, double Megabytes, DateTimeOffset End)> sent = [];
    private IReadOnlyList<DownlinkFile> files = stored.Command.Files;
    private double expectedMegabytes;
    private Issued listedIn = stored.From;
    private DateTimeOffset now = stored.Activity.Start;
    private DateTimeOffset attendedUntil = stored.Activity.End;

    /// <summary>How far it has got in its list, in listed megabytes.</summary>
    private double passedMegabytes;

    public DateTimeOffset End => contact.End;

    public bool IsOpen { get; private set; } = true;

    private DateTimeOffset WorksUntil => new[] { world.WorksUntil(contact), attendedUntil }.Min();

    private DateTimeOffset? ReceivedUntil => WorksUntil == End ? End : CutAt(WorksUntil, stored);

    /// <summary>A station passes on whole grid steps, and nothing of a contact that is too short.</summary>
    public static DateTimeOffset? CutAt(DateTimeOffset moment, Stored stored)
    {
        var (contact, step) = (stored.Activity, stored.From.Mission.Planning.StepSeconds);
        var seconds = Math.Floor(((moment - contact.Start).TotalSeconds / step) + 1e-9) * step;
        return seconds >= Math.Max(step, ((Station)stored.From.SiteOf(contact)).MinContactSeconds)
            ? contact.Start.AddSeconds(seconds)
            : null;
    }

    public bool Carries(Activity carrier, DateTimeOffset heardAt) => carrier.Id == contact.Id && WorksUntil >= heardAt;

    /// <summary>A station tracks only what the newest schedule has, and does not come back to a contact that it has left.</summary>
    public void AttendBy(Issued schedule)
    {
        var expected = schedule.Find(contact.Id) is { Call: not true } found ? found : null;
        var expectedUntil = expected?.End ?? contact.Start;
        expectedMegabytes = expected?.Megabytes ?? 0;
        if (IsOpen && expectedUntil < attendedUntil)
        {
            attendedUntil = new[] { expectedUntil, schedule.At }.Max();
            world.Upset(satellite.Id, contact, schedule.At);
            KeepWhatWasNotReceived();
        }
    }

    /// <summary>A satellite that hears at once takes a new end to its list.</summary>
    public void Relist(Issued schedule)
    {
        if (IsOpen && satellite.SteeredAntenna == true && schedule.Find(contact.Id) is { Call: not true } told)
        {
            (files, listedIn) = (told.Files, schedule);
        }
    }

    public void SendUntil(DateTimeOffset moment)
    {
        var until = new[] { moment, ReceivedUntil ?? contact.Start }.Min();
        var listedMegabytes = 0.0;
        foreach (var file in IsOpen ? files : [])
        {
            listedMegabytes += file.Megabytes;
            if (listedMegabytes > passedMegabytes + 1e-5 && !Send(file, listedMegabytes, until))
            {
                break;
            }
        }

        now = until > now ? until : now;
    }

    /// <returns>Null if nothing came of it.</returns>
    public Flown Close()
    {
        IsOpen = false;
        KeepWhatWasNotReceived();
        var total = sent.Sum(part => part.Megabytes);
        if (WorksUntil == End && total < expectedMegabytes - (10 * Slack.Megabytes) && !fades)
        {
            world.Surprise(contact, listedIn.At, $"it sends {total:0.###} MB of {expectedMegabytes:0.###}");
        }

        // A list that changed on the way may have been gone through otherwise than the ground supposed.
        if (WorksUntil == End && (fades || (listedIn != stored.From && Math.Abs(total - expectedMegabytes) > Slack.Megabytes)))
        {
            world.Report(contact, Math.Max(0, total));
        }

        return ReceivedUntil is { } until ? new(contact with { End = until, Megabytes = Math.Max(0, total) }, station) : null;
    }

    private void KeepWhatWasNotReceived()
    {
        var receivedUntil = ReceivedUntil ?? contact.Start;
        for (var part = 0; part < sent.Count; part++)
        {
            var (image, megabytes, end) = sent[part];
            if (Math.Clamp(radio.MegabytesBetween(receivedUntil, end), 0, megabytes) is > Slack.Megabytes and var lostMegabytes)
            {
                recorder.Store(image, lostMegabytes);
                sent[part] = (image, megabytes - lostMegabytes, receivedUntil);
            }
        }
    }

    /// <returns>Whether it is done with the file.</returns>
    private bool Send(DownlinkFile file, double listedMegabytes, DateTimeOffset until)
    {
        var start = new[] { now, file.NotBefore, file.Image is null ? null : endOfImage(file.Image) }.Max().Value;
        if (start >= until)
        {
            return false;
        }

        var allowed = (stored.Command.Megabytes.Value / (fades && WorksUntil == End ? 2 : 1)) - sent.Sum(part => part.Megabytes);
        var wanted = Math.Max(0, new[] { listedMegabytes - passedMegabytes, recorder.UnsentMegabytesOf(file.Image), allowed }.Min());
        var carried = radio.MegabytesBetween(start, until);
        var isDone = wanted <= carried + (Slack.Megabytes / 10);
        var megabytes = isDone ? wanted : carried;
        now = isDone ? radio.EndOfSending(start, megabytes) : until;
        recorder.Send(file.Image, megabytes, now);
        sent.Add((file.Image, megabytes, now));
        passedMegabytes = isDone ? listedMegabytes : passedMegabytes + megabytes;
        return isDone;
    }
}
