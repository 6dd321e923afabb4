using System.Runtime.InteropServices;
using Orbitflow.Artifacts;
using Orbitflow.Orders;

namespace Orbitflow.Solver.Model;

/// <summary>One thread's lists of nodes that are not yet in order. They are large, so every satellite's build uses them again.</summary>
internal sealed class DraftNodes
{
    public List<Node> Images { get; } = [];
    public List<Node> Contacts { get; } = [];
}

/// <summary>
/// Makes one satellite's network from its graph: the images and tasks that it may still do, and its contact arcs, in one order.
/// </summary>
/// <param name="problem">The problem. Its requests, pins and antennas must be in place.</param>
/// <param name="satellite">Whose network it is.</param>
/// <param name="stride">Above 1, only every so many steps are kept, for a coarse solve.</param>
internal sealed class NetworkBuilder(Problem problem, FleetMember satellite, int stride)
{
    private readonly Spacecraft craft = satellite.Craft;
    private readonly List<ViewGeometry> views = [];
    private readonly List<int[]> sets = [];
    private readonly SweepTable sweeps = new();

    private PlanningGrid Grid => craft.Grid;

    public Network Build(int index, DraftNodes drafts)
    {
        var images = drafts.Images;
        images.Clear();
        drafts.Contacts.Clear();
        var contacts = new ContactArcs(problem, satellite, stride, drafts.Contacts);
        var admission = new ImageAdmission(problem, satellite, contacts);
        AddPointImages(images, admission);
        images.AddRange(views.Count == 0 ? [] : StereoSets.Among(images, views, problem.Requests, craft, sets));
        foreach (var (n, strip) in satellite.Graph.Strips.Index())
        {
            var swept = sweeps.Add(strip, craft.SensorOf(satellite.Graph.ModeOfStrip(n)), problem, craft, admission);
            images.AddRange(swept.Where(sweep => IsOnStride(sweep) && EndsOnStride(sweep)));
        }

        var sky = new Sky(craft.Spec, problem.Mission.Horizon);
        var tasks = new TaskNodes(problem, satellite, sky);
        var imageCount = images.Count;
        images.AddRange(tasks.All().Where(task => IsOnStride(task)));
        var nodes = Interleave(images, contacts.Nodes);
        var offeredTasks = images.Count > imageCount ? tasks.Rank(nodes) : [];
        var body = craft.Spec.Attitude is null ? null : new BodyTable(craft, satellite.Past, problem.Requests, nodes, sky);
        MarkFirstSteps(nodes);
        DelayBackbone(nodes, body);
        LinkToBackbone(nodes);
        ContactWindow[] windows = [.. contacts.ContactWindows];
        return new(index, craft, satellite.Past, problem.Requests, nodes, windows)
        {
            Views = views,
            Sets = sets,
            Sweeps = sweeps,
            Body = body,
            OfferedTasks = offeredTasks,
            Budget = problem.Budget,
            Pins = problem.Pins,
            Quotas = problem.Quotas,
        };
    }

    private static void MarkFirstSteps(Node[] nodes)
    {
        var firstSteps = new Dictionary<int, int>();
        foreach (ref var node in nodes.AsSpan())
        {
            if (node.Kind == NodeKind.Image)
            {
                ref var firstStep = ref CollectionsMarshal.GetValueRefOrAddDefault(firstSteps, node.Request, out var isKnown);
                firstStep = isKnown ? firstStep : node.Step;
                node.RequestFirstStep = firstStep;
            }
        }
    }

    private static void LinkToBackbone(Node[] nodes)
    {
        var lastBefore = new int[Math.Max(0, nodes[^1].Step) + 2];
        for (int step = 0, last = 0; step < lastBefore.Length; step++)
        {
            while (last + 1 < nodes.Length && nodes[last + 1].Step < step)
            {
                last++;
            }

            lastBefore[step] = last;
        }

        foreach (ref var node in nodes.AsSpan())
        {
            node.LastNodeBeforeBackbone = lastBefore[Math.Min(node.BackboneStep, lastBefore.Length - 1)];
        }
    }

    /// <summary>
    /// The graph's backbone knows only lines of sight. It must also wait for a change of mode, a rest, or a turn to a task.
    /// </summary>
    private void DelayBackbone(Node[] nodes, BodyTable? body)
    {
        int[] taskSteps = [.. nodes.Where(node => node.IsTask).Select(task => task.Step).Distinct()];
        var restSteps = body?.StepsOfCertainRest();
        int StepAt(double seconds) => Grid.StepAtOrAfter(Math.Min(seconds, Grid.HorizonSeconds + Grid.StepSeconds));
        for (var n = 0; n < nodes.Length && (taskSteps.Length > 0 || body is not null || craft.ModeChangeSeconds > 0); n++)
        {
            ref var node = ref nodes[n];
            if (node.Kind != NodeKind.Open && !node.LeavesBodyFree)
            {
                var tasksTooSoon = taskSteps.CountBelow(StepAt(node.EndSeconds + craft.Agility.LongestSeconds));
                var turnStep = restSteps?[n] ?? (tasksTooSoon > 0 ? taskSteps[tasksTooSoon - 1] + 1 : 0);
                node.BackboneStep =
                    Math.Max(Math.Max(node.BackboneStep, turnStep), node.Mode == 0 ? 0 : StepAt(node.EndSeconds + craft.ModeChangeSeconds));
            }
        }
    }

    private bool IsOnStride(in Node image) => image.Step % stride == 0 || image.WasPlanned || image.ServesPin;

    private bool EndsOnStride(in Node sweep) => Grid.StepAtOrAfter(sweep.EndSeconds) % stride == 0 || sweep.WasPlanned || sweep.ServesPin;

    private void AddPointImages(List<Node> images, ImageAdmission admission)
    {
        var graph = satellite.Graph.Images;
        images.EnsureCapacity(graph.Steps.Length / stride);
        for (var n = 0; n < graph.Steps.Length; n++)
        {
            var target = graph.Targets[n];
            var order = problem.Mission.Targets[target];
            var startSeconds = Grid.SecondsAt(graph.Steps[n]);
            var mode = craft.SensorOf(satellite.Graph.ModeOfImage(n));
            var sensor = craft.Sensors[mode];
            var image = Node.At(NodeKind.Image, graph.Steps[n], startSeconds + sensor.SecondsOf(order));
            image.Mode = mode;
            image.Form = order.Stereo is null ? ImageForm.Single : ImageForm.View;
            image.In = graph.StartPointings[n];
            image.Out = graph.EndPointing(n);
            image.BackboneStep = graph.BackboneSteps[n];
            image.Megabytes = sensor.MegabytesOf(order);
            if (!admission.TryAdmit(ref image, target) || !IsOnStride(image) || satellite.Terms.IsTooCloudy(target, startSeconds))
            {
                continue;
            }

            image.Share = ImageTerms.IsPlain(order) ? 1 : (float)satellite.Terms.ShareOf(target, startSeconds, sensor);
            image.StabilityBonus = image.WasPlanned ? problem.StabilityBonus(problem.Requests.ImageScores[image.Request] * image.Share) : 0;
            if (image.Form == ImageForm.View)
            {
                image.Detail = views.Count;
                views.Add(satellite.Terms.ViewOf(order, startSeconds, sensor));
            }

            images.Add(image);
        }
    }

    /// <summary>Sorts the nodes by step and kind, and renumbers what points at them.</summary>
    private Node[] Interleave(List<Node> images, List<Node> contacts)
    {
        const int Kinds = 4;
        var firstPlaces = new int[(Kinds * (Grid.LastStep + 1)) + 1];
        static int SlotOf(in Node node) => (Kinds * node.Step) + (int)node.Kind;
        Span<Node> imageNodes = CollectionsMarshal.AsSpan(images), contactNodes = CollectionsMarshal.AsSpan(contacts);
        var places = new int[images.Count + contacts.Count];
        for (var n = 0; n < places.Length; n++)
        {
            places[n] = firstPlaces[1 + SlotOf(n < images.Count ? imageNodes[n] : contactNodes[n - images.Count])]++;
        }

        firstPlaces[0] = 1;
        for (var slot = 1; slot < firstPlaces.Length; slot++)
        {
            firstPlaces[slot] += firstPlaces[slot - 1];
        }

        var nodes = GC.AllocateUninitializedArray<Node>(1 + places.Length);
        nodes[0] = StartNode();
        for (var n = 0; n < places.Length; n++)
        {
            ref readonly var node = ref n < images.Count ? ref imageNodes[n] : ref contactNodes[n - images.Count];
            places[n] += firstPlaces[SlotOf(node)];
            nodes[places[n]] = node;
        }

        foreach (var place in places.AsSpan(images.Count))
        {
            nodes[place].Next = nodes[place].Next == Node.None ? Node.None : places[images.Count + nodes[place].Next];
        }

        for (var set = 0; set < sets.Count; set++)
        {
            sets[set] = Array.ConvertAll(sets[set], image => places[image]);
        }

        return nodes;
    }

    private Node StartNode()
    {
        var past = satellite.Past;
        var backboneSeconds = past.FreeSeconds + craft.Agility.LongestSeconds;
        return Node.At(NodeKind.Start, -1, past.FreeSeconds) with
        {
            Out = past.Pointing,
            BackboneStep = Grid.StepAtOrAfter(Math.Min(backboneSeconds, Grid.HorizonSeconds + Grid.StepSeconds)),
        };
    }
}
