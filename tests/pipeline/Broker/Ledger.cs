using System.Diagnostics;
using System.Net;
using Orbitflow.Flight;
using Orbitflow.Hosting;
using RabbitMQ.Client.Exceptions;

namespace Orbitflow.Tests;

/// <summary>Sends events as a careful ground system does, until each is confirmed, and at the end accounts for every one.</summary>
internal sealed class Ledger(Cluster cluster)
{
    private const string Mission = "tiny";
    private const double MinutesPerEvent = 0.5;
    private const double LastEventMinutes = 170;
    private const int EventsPerAnswer = 4;

    private readonly List<Entry> entries = [];
    private readonly List<int> revisionsSeen = [];
    private readonly HashSet<string> answered = [];
    private IReadOnlyList<BookingEntry> bookings = [];

    /// <summary>What is being done to the system just now.</summary>
    public string Fault { get; set; } = "none";

    public List<CloudEvent> Sent => entries.ConvertAll(entry => entry.Event);

    /// <summary>
    /// Mostly a new target, which gives every stage something to compute. Now and then it is the provider's answer to a request.
    /// The caller must send it.
    /// </summary>
    public CloudEvent NewEvent()
    {
        var number = entries.Count;
        var minutes = Math.Min(number * MinutesPerEvent, LastEventMinutes);
        var cloudEvent = number == 0 ? Tiny.Submit(CommandedMission())
            : (number % EventsPerAnswer == 0 ? Answer(minutes) : null) ?? Tiny.Add(Tiny.Target($"new{number}", new(number)), minutes);
        entries.Add(new(cloudEvent, Fault, Stopwatch.GetTimestamp()));
        return cloudEvent;
    }

    public async Task<HttpStatusCode> PostOnceAsync(CloudEvent cloudEvent)
    {
        using var body = new StringContent(Tiny.Json(cloudEvent), null, CloudEvent.MediaType);
        using var answer = await cluster.Http.PostAsync($"{cluster.Nodes["Tasking"].Url}/events", body);
        var expected = answer.StatusCode is HttpStatusCode.Accepted or HttpStatusCode.ServiceUnavailable;
        Assert.True(expected, await answer.Content.ReadAsStringAsync());
        return answer.StatusCode;
    }

    public Task PostAsync(CloudEvent cloudEvent = null)
    {
        cloudEvent ??= NewEvent();
        return Wait.UntilAsync(async () => await PostOnceAsync(cloudEvent) == HttpStatusCode.Accepted, "tasking takes the event", 500);
    }

    public Task PublishAsync() => PublishAsync(RabbitTopology.Events, Tiny.Json(NewEvent()));

    public Task PublishAsync(string exchange, string body) => Wait.UntilAsync(
        async () =>
        {
            var fault = await Record.ExceptionAsync(() => cluster.Ground.PublishAsync(exchange, body));
            return fault is null or RabbitMQClientException or IOException or OperationCanceledException ? fault is null : throw fault;
        },
        "the broker confirms the message",
        everyMilliseconds: 500);

    /// <summary>Null while the store cannot be read.</summary>
    public async Task<MissionRecord> TryReadAsync()
    {
        try
        {
            return await cluster.Store.GetMissionAsync(Mission);
        }
        catch (StoreUnavailableException)
        {
            return null;
        }
    }

    public async Task<MissionRecord> AnsweredAsync()
    {
        MissionRecord mission = null;
        await Wait.UntilAsync(
            async () => (mission = await TryReadAsync()) is { Busy: false } && mission.Current.Number >= entries.Count,
            "every event is answered",
            everyMilliseconds: 100);
        entries.ForEach(entry => entry.WaitSeconds ??= Stopwatch.GetElapsedTime(entry.SentAt).TotalSeconds);
        await Record.ExceptionAsync(
            async () => bookings = (await cluster.Store.Artifacts.GetAsync<Schedule>(mission.Published.Schedule)).Bookings ?? []);
        return mission;
    }

    /// <summary>Notes which revision is published, again and again.</summary>
    public async Task WatchAsync(PeriodicTimer timer)
    {
        while (await timer.WaitForNextTickAsync())
        {
            if (await TryReadAsync() is { Published: { } published })
            {
                revisionsSeen.Add(published.Revision);
            }
        }
    }

    /// <summary>Each event is in one schedule, or else in one failure; and no schedule follows a newer one.</summary>
    public async Task BalanceAsync(ITestOutputHelper output)
    {
        var record = await AnsweredAsync();
        var announcements = await cluster.Ground.HearsAsync(record.LastRun);
        Assert.Equal(Enumerable.Range(1, record.LastRun).Select(run => $"{Mission}/{run}"), announcements.Select(each => each.Id));
        var byType = announcements.ToLookup(each => each.Type);
        var schedules = byType[EventTypes.SchedulePublished].Select(each => each.DataAs<SchedulePublication>()).ToList();
        var failures = byType[EventTypes.RunFailed].Select(each => each.DataAs<RunFailure>()).ToList();
        var scheduled = schedules.SelectMany(each => each.Events, (each, cause) => (cause.Id, each.Run)).ToLookup(Event, Run);
        var failed = failures.SelectMany(each => each.Events, (each, cause) => (cause.Id, each.Run)).ToLookup(Event, Run);
        Report(output, id => $"{string.Join(' ', scheduled[id])},{string.Join(' ', failed[id])}");
        output.WriteLine($"{entries.Count} events, {schedules.Count} schedules, {failures.Count} failed runs, "
            + $"{(await cluster.Ground.HeardAsync()).Count - announcements.Count} announcements repeated");
        failures.ForEach(failure => output.WriteLine($"run {failure.Run} failed: {failure.Reason}"));

        Assert.Equal(entries.Count, record.Current.Number);
        Assert.All(Sent, each => Assert.Single(scheduled.Contains(each.Id) ? scheduled[each.Id] : failed[each.Id]));
        Assert.All(failures, failure => Assert.StartsWith("gave up after", failure.Reason));
        Assert.Equal(schedules.Select(each => each.Revision).Distinct().Order(), schedules.Select(each => each.Revision));
        Assert.NotEmpty(revisionsSeen);
        Assert.Equal(revisionsSeen.Order(), revisionsSeen);

        await VerifyAsync(schedules.Select(each => each.Run), output);
        var mission = await cluster.Store.Artifacts.GetMissionAsync(record.Published.MissionArtifact);
        Assert.Equal(Sent.Count(each => each.Type == EventTypes.TargetsAdded), mission.Targets.Count - Tiny.Mission().Targets.Count);

        static string Event((string Id, int Run) answer) => answer.Id;

        static int Run((string Id, int Run) answer) => answer.Run;
    }

    /// <summary>Its satellites hear only in contacts, and one of its stations must be booked.</summary>
    private static Mission CommandedMission()
    {
        var free = Tiny.Mission();
        return free with
        {
            Satellites = [.. free.Satellites.Select(satellite => satellite with { Uplink = new(30) })],
            Stations = [free.Stations[0], free.Stations[1] with { Cost = new(PerMinute: 0.05), Booking = new(600, 200) }],
        };
    }

    /// <summary>The provider confirms two requests in three, and refuses the third. Null if none is waiting.</summary>
    private CloudEvent Answer(double minutes) =>
        bookings.FirstOrDefault(each => each.State == BookingState.Wanted && each.Start > Tiny.At(minutes) && answered.Add(each.Id)) switch
        {
            null => null,
            var wanted when answered.Count % 3 == 0 => Tiny.Event(
                EventTypes.BookingRefused, new BookingRefusal(wanted.Station, wanted.Satellite, wanted.Start, wanted.End), minutes),
            var wanted => Tiny.Event(
                EventTypes.BookingConfirmed, new BookingConfirmation(wanted.Station, wanted.Satellite, wanted.Start, wanted.End), minutes),
        };

    /// <summary>Each schedule keeps the rules, and changes nothing that the one before it had flown or could no longer take back.</summary>
    private async Task VerifyAsync(IEnumerable<int> runs, ITestOutputHelper output)
    {
        var (previous, withUploads) = ((Schedule)null, 0);
        foreach (var number in runs)
        {
            var run = await cluster.Store.GetRunAsync(Mission, number);
            var mission = await cluster.Store.Artifacts.GetMissionAsync(run.MissionArtifact);
            var schedule = await cluster.Store.Artifacts.GetAsync<Schedule>(run.Schedule);
            Assert.Empty(ScheduleChecker.Verify(mission, schedule).Violations);
            Assert.Empty(previous is null ? [] : FrozenPastCheck.Violations(mission, previous, schedule, schedule.FrozenUntil.Value));
            withUploads += schedule.Uplinks?.Any(uplink => uplink.UpToDate != true) == true ? 1 : 0;
            previous = schedule;
            if (run.Steps[^1].FinishedAt - run.CreatedAt > Wait.Patience / 4)
            {
                var steps = run.Steps.Select(step => $"{step.Stage} began {step.StartedAt:HH:mm:ss} at attempt {step.Attempts}");
                output.WriteLine($"run {number} of {run.CreatedAt:HH:mm:ss} was slow: {string.Join(", ", steps)}");
            }
        }

        output.WriteLine($"{answered.Count} requests answered; {withUploads} schedules had an upload due");
    }

    private void Report(ITestOutputHelper output, Func<string, string> runsOf)
    {
        foreach (var kind in entries.Skip(1).GroupBy(entry => entry.Fault).OrderBy(kind => kind.Key))
        {
            output.WriteLine($"{kind.Key}: {kind.Count()} events, each answered within {kind.Max(entry => entry.WaitSeconds):0.0} s");
        }

        if (Environment.GetEnvironmentVariable("ORBITFLOW_TEST_LEDGER") is { Length: > 0 } path)
        {
            var rows = entries.Select(entry => $"{entry.Event.Id},{entry.Fault},{entry.WaitSeconds:0.0},{runsOf(entry.Event.Id)}");
            File.WriteAllLines(path, rows.Prepend("event,fault,waitSeconds,publishedByRun,failedInRun"));
        }
    }

    private sealed record Entry(CloudEvent Event, string Fault, long SentAt)
    {
        public double? WaitSeconds { get; set; }
    }
}
