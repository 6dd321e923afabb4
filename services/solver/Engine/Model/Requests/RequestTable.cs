using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Orders;

namespace Orbitflow.Solver.Model;

/// <summary>A request for each period of each order and task that the horizon reaches, and then one for each pinned contact.</summary>
internal sealed class RequestTable
{
    private const double TypicalSweepSeconds = 20;

    private readonly Mission mission;
    private readonly Attempts attempts;
    private readonly List<Request> requests = [];
    private readonly int[] firstOfTarget;
    private readonly ILookup<string, TaskRequest> tasksBySatellite;

    /// <summary>Counts in what was imaged before the horizon, and what is settled in it.</summary>
    public RequestTable(
        Mission mission, Forecast forecast, PlanBasis? basis, IReadOnlySet<int> abandoned, WaitingDiscounts? discounts = null)
    {
        this.mission = mission;
        Abandoned = abandoned;
        attempts = new(mission.Rejected);
        TargetIndexes = mission.Targets.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index);
        firstOfTarget = new int[mission.Targets.Count + 1];
        foreach (var (target, order) in mission.Targets.Index())
        {
            AddPeriods(order, forecast, discounts);
            firstOfTarget[target + 1] = requests.Count;
        }

        Tasks = [.. TaskPeriod.OpenIn(mission).Select((period, n) => new TaskRequest(Count + n, period, mission.Horizon))];
        tasksBySatellite = Tasks.ToLookup(task => task.Period.Satellite);
        requests.AddRange(Tasks);
        Contacts =
            [.. mission.Pinned.Distinct().Where(pin => pin.Station is not null).Select((pin, n) => new ContactRequest(Count + n, pin))];
        requests.AddRange(Contacts);
        Stereo = [.. requests.OfType<StereoRequest>()];
        Areas = [.. requests.OfType<AreaRequest>()];
        var orders = requests.ConvertAll(each => (each as OrderRequest)?.Order);
        ImageScores = [.. requests.Zip(
            orders, (request, order) => (order?.Score ?? (request as TaskRequest)?.Period.Task.Score ?? 0) / (order?.Stereo?.Views ?? 1))];
        DeliverWithinSeconds = [.. orders.Select(order => order?.DeliverWithinSeconds ?? double.PositiveInfinity)];
        HasDeadlines = Array.Exists(DeliverWithinSeconds, double.IsFinite);
        TypicalScore = TypicalScoreOf(mission);
        var sweepMegabytes = TypicalSweepSeconds * mission.Satellites
            .SelectMany(ModeView.NamesOf, (satellite, mode) => ModeView.InMode(satellite, mode).Camera?.MegabytesPerSecond)
            .OfType<double>().FirstOrDefault();
        var megabytesOf = ModeView.UsualMegabytesIn(mission);
        var sizes = mission.Targets.Select(order => order.Area is null ? megabytesOf(order) : sweepMegabytes);
        TypicalScorePerMegabyte = TypicalScore / sizes.Where(size => size > 0).DefaultIfEmpty(double.PositiveInfinity).Average();
        SettledImages = (basis?.Settled ?? []).Where(activity => activity.Target is not null).ToLookup(image => image.Satellite);
        TakeThePast(basis);
        CloseTasks(basis);
    }

    public int Count => requests.Count;

    public IReadOnlyList<Request> All => requests;

    public IReadOnlyDictionary<string, int> TargetIndexes { get; }

    /// <summary>The half-taken stereo sets and required tasks that are given up. Each is one period, so the other periods stand.</summary>
    public IReadOnlySet<int> Abandoned { get; }

    /// <summary>Indexed by satellite id.</summary>
    public ILookup<string, Activity> SettledImages { get; }

    public IReadOnlyList<StereoRequest> Stereo { get; }
    public IReadOnlyList<AreaRequest> Areas { get; }
    public IReadOnlyList<ContactRequest> Contacts { get; }

    public IReadOnlyList<TaskRequest> Tasks { get; }

    /// <summary>The number of lattice points over all areas and all their periods.</summary>
    public int PointCount { get; private set; }

    /// <summary>Indexed by request, what one image earns at best.</summary>
    public double[] ImageScores { get; }

    /// <summary>Indexed by request; infinite where there is no deadline.</summary>
    public double[] DeliverWithinSeconds { get; }

    public bool HasDeadlines { get; }

    /// <summary>The scale that price steps and tie-breaks are set against, so that the unit of score does not matter.</summary>
    public double TypicalScore { get; }

    /// <summary>About what the images in a megabyte of data are worth.</summary>
    public double TypicalScorePerMegabyte { get; }

    /// <summary>What settled stereo views and sweeps earn, counting each half-taken set as finished.</summary>
    public double EarnedSoFar { get; private set; }

    /// <summary>The ids of the settled stereo views that <see cref="EarnedSoFar"/> counts.</summary>
    public HashSet<string> CountedViews { get; } = [];

    public Request this[int index] => requests[index];

    /// <summary>The period of a target that a moment falls in, if the horizon reaches it.</summary>
    public OrderRequest? At(int target, double seconds) =>
        mission.Targets[target].Repeat is null ? (OrderRequest)requests[firstOfTarget[target]] : At(target, mission.Horizon.At(seconds));

    public IEnumerable<OrderRequest> Of(int target) => requests[firstOfTarget[target]..firstOfTarget[target + 1]].Cast<OrderRequest>();

    public IEnumerable<TaskRequest> TasksOf(string satellite) => tasksBySatellite[satellite];

    /// <summary>An area's score is shared among its sweeps, each of which takes about as long as an image.</summary>
    private static double TypicalScoreOf(Mission mission)
    {
        const double TypicalSweepSquareKm = 2000;
        static double ImagesOf(Target order) => order.Area is { } area
            ? Math.Clamp(area.SquareKm() / TypicalSweepSquareKm, 1, order.MaxImages ?? int.MaxValue)
            : order.Stereo?.Views ?? 1;
        var wanted = mission.Targets.Where(order => order.Score > 0).ToList();
        return wanted.Count == 0 ? 1 : wanted.Sum(order => order.Score) / wanted.Sum(ImagesOf);
    }

    private OrderRequest? At(int target, DateTimeOffset moment)
    {
        var order = mission.Targets[target];
        var index = firstOfTarget[target] + (order.PeriodAt(moment) - order.PeriodsIn(mission.Horizon).First);
        return index >= firstOfTarget[target] && index < firstOfTarget[target + 1] ? (OrderRequest)requests[(int)index] : null;
    }

    private OrderRequest? Serving(Activity image) =>
        TargetIndexes.TryGetValue(image.Target ?? "", out var target) ? At(target, image.Start) : null;

    private void AddPeriods(Target stated, Forecast forecast, WaitingDiscounts? discounts)
    {
        var (first, last) = stated.PeriodsIn(mission.Horizon);
        for (var period = first; period <= last; period++)
        {
            var order = period == last ? discounts?.AppliedTo(stated) ?? stated : stated;
            OrderRequest request = order.Area is not null ? new AreaRequest(Count, order, period, PointCount, mission.Horizon, forecast)
                : order.Stereo is not null ? new StereoRequest(Count, order, period)
                : new PointRequest(Count, order, period);
            PointCount += (request as AreaRequest)?.PointCount ?? 0;
            requests.Add(request);
            request.IsOpen = !attempts.AreUsedUp(order, period);
        }
    }

    private void TakeThePast(PlanBasis? basis)
    {
        var earlier = mission.Targets.SelectMany(order => order.Imaged ?? []).ToLookup(each => Serving(each.Image));
        var settled = (basis?.Progress ?? []).Where(each => each.Images.Count > 0).ToLookup(each => Serving(each.Images[0].Image));
        EarnedSoFar = (basis?.Progress ?? []).Sum(progress => progress.Earned);
        CountedViews.UnionWith(
            (basis?.Progress ?? []).Where(each => each.EarnedOnceWhole == 0).SelectMany(each => each.CountedViews ?? []));
        foreach (var request in earlier.Select(images => images.Key).Union(settled.Select(periods => periods.Key)).OfType<OrderRequest>())
        {
            List<EarlierImage> inHorizon = [.. settled[request].SelectMany(progress => progress.Images)];
            if (request is AreaRequest area)
            {
                area.Take([.. earlier[request]], areInHorizon: false);
                area.Take(inHorizon, areInHorizon: true);
            }
            else if (request is not StereoRequest || earlier[request].Concat(inHorizon).Any(image => image.Sight is null))
            {
                request.IsOpen = false;
            }
            else if (!Abandoned.Contains(request.Index))
            {
                TakeLatestViews((StereoRequest)request, earlier[request].Concat(inHorizon));
                EarnedSoFar += settled[request].Sum(progress => progress.EarnedOnceWhole);
                CountedViews.UnionWith(settled[request].SelectMany(progress => progress.CountedViews ?? []));
            }
        }

        var served = (basis?.Settled ?? []).ExceptBy(basis?.Superseded ?? [], activity => activity.Id).Select(Serving);
        foreach (var request in served.OfType<OrderRequest>().Where(each => each is PointRequest || !settled.Contains(each)))
        {
            request.IsOpen = false;
        }
    }

    private void CloseTasks(PlanBasis? basis)
    {
        var done = (basis?.Settled ?? []).ExceptBy(basis?.Superseded ?? [], activity => activity.Id).ToLookup(activity => activity.Task);
        foreach (var request in Tasks)
        {
            var task = request.Period.Task;
            request.IsOpen = !Abandoned.Contains(request.Index) && !done[task.Id].Any(each => TaskPeriod.Of(task, each) == request.Period);
        }
    }

    /// <summary>Counts a request's latest flown views towards its set. Older views belong to a set that was given up.</summary>
    private void TakeLatestViews(StereoRequest request, IEnumerable<EarlierImage> flown)
    {
        ViewGeometry GeometryOf(EarlierImage view) => new(
            (mission.Horizon.SecondsTo(view.Image.Start) + mission.Horizon.SecondsTo(view.Image.End)) / 2,
            new(view.Sight![0], view.Sight[1], view.Sight[2]),
            view.PixelMeters)
        {
            Mode = view.Image.Mode,
        };
        var views = flown.Select(GeometryOf).OrderBy(view => view.MiddleSeconds).TakeLast(request.Rule.Views - 1).ToList();
        views.Where(view => views[^1].MiddleSeconds - view.MiddleSeconds <= request.Rule.MaxSecondsApart).ToList().ForEach(request.Take);
    }
}
