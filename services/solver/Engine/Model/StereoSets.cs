using Orbitflow.Artifacts;
using Orbitflow.Orders;

namespace Orbitflow.Solver.Model;

/// <summary>Makes the nodes that stand for a whole stereo set, taken back to back by one satellite.</summary>
internal static class StereoSets
{
    /// <summary>Later views only keep the satellite busy for longer, so each view is followed by its few earliest partners.</summary>
    private const int MostPartners = 2;

    private const double LongestWaitSeconds = 120;

    /// <param name="images">The satellite's image nodes, in time order.</param>
    /// <param name="views">The geometry of those that are views.</param>
    /// <param name="requests">The requests that the nodes serve.</param>
    /// <param name="craft">The satellite.</param>
    /// <param name="sets">Takes each set's views, as indexes into <paramref name="images"/>.</param>
    public static List<Node> Among(List<Node> images, List<ViewGeometry> views, RequestTable requests, Spacecraft craft, List<int[]> sets)
    {
        List<Node> nodes = [];
        var viewsByRequest = Enumerable.Range(0, images.Count).Where(n => images[n].Form == ImageForm.View).GroupBy(n => images[n].Request);
        foreach (var own in viewsByRequest.Select(group => group.ToArray()))
        {
            var request = (StereoRequest)requests[images[own[0]].Request];
            ViewGeometry GeometryOf(int image) => views[images[image].Detail];
            bool CanFollow(int image, int next) => request.CanFollow(GeometryOf(image), GeometryOf(next)) && craft.HasTimeToSlew(
                Agility.AngleDeg(images[image].Out, images[next].In), images[image].EndSeconds, craft.Grid.SecondsAt(images[next].Step));
            IEnumerable<int[]> Completions(int[] set)
            {
                if (set.Length == request.ImagesWanted)
                {
                    return request.IsSet(set.Select(GeometryOf)) ? [set] : [];
                }

                var latestSeconds = GeometryOf(set[0]).MiddleSeconds + request.Rule.MaxSecondsApart + PlanningGrid.ToleranceSeconds;
                var later = own[own.CountUpTo(set[^1])..].TakeWhile(next => GeometryOf(next).MiddleSeconds <= latestSeconds);
                var partners = later.Where(next => CanFollow(set[^1], next)).ToList();
                return partners.Take(set.Length < 3 ? MostPartners : 1).Union(partners.Where(next => images[next].WasPlanned))
                    .SelectMany(next => Completions([.. set, next]));
            }

            // A set that spans a long wait would keep the satellite from all else meanwhile. Those are left to the local search.
            bool IsSoon(int one, int next) =>
                craft.Grid.SecondsAt(images[next].Step) - images[one].EndSeconds <= LongestWaitSeconds + craft.Agility.LongestSeconds;
            foreach (var set in own.SelectMany(first => Completions([first])).Where(set => set.Zip(set.Skip(1), IsSoon).All(soon => soon)))
            {
                nodes.Add(NodeOf([.. set.Select(image => images[image])], sets.Count));
                sets.Add(set);
            }
        }

        return nodes;
    }

    private static Node NodeOf(Node[] views, int detail) => views[0] with
    {
        Form = ImageForm.Set,
        Detail = detail,
        Out = views[^1].Out,
        EndSeconds = views[^1].EndSeconds,
        BackboneStep = views[^1].BackboneStep,
        Megabytes = views.Sum(view => view.Megabytes),
        Share = views.Sum(view => view.Share),
        StabilityBonus = views.Sum(view => view.StabilityBonus),
        WasPlanned = Array.TrueForAll(views, view => view.WasPlanned),
        ServesPin = false,
    };
}
