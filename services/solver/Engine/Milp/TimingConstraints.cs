using Orbitflow.Artifacts;
using Orbitflow.Solver.Model;

namespace Orbitflow.Solver.Milp;

/// <summary>Deadlines and the duty limit in the MILP. Both are relaxations, so solutions are flown exactly before use.</summary>
internal static class TimingConstraints
{
    /// <summary>Between an image's end and its deadline, contacts carry it and every other image that is taken and due within.</summary>
    public static void AddDeadlines(LinearModel model, SatelliteFlow flow)
    {
        var network = flow.Network;
        var urgent = flow.ImageArcs()
            .Select(arc => (arc.Variable, Image: network.Nodes[arc.Node], DueSeconds: network.DueSecondsOf(network.Nodes[arc.Node])))
            .Where(each => double.IsFinite(each.DueSeconds)).ToList();
        var contacts = urgent.Count == 0 ? [] : flow.ContactArcs().ToList();
        foreach (var (fromSeconds, toSeconds) in urgent.Select(each => (each.Image.EndSeconds, each.DueSeconds)).Distinct())
        {
            var within = urgent.Where(each => each.Image.EndSeconds >= fromSeconds && each.DueSeconds <= toSeconds);
            var carried = contacts
                .Select(arc => (arc.Variable, Factor: -LinkPiece.MostMegabytesBetween([arc.Piece], fromSeconds, toSeconds)));
            model.AddAtMost(
                LinkPiece.MostMegabytesBetween([.. network.Past.Links], fromSeconds, toSeconds) + Spacecraft.ToleranceMegabytes,
                within.Select(each => (each.Variable, each.Image.Megabytes)).Concat(carried.Where(term => term.Factor < 0)));
        }
    }

    /// <summary>A row for the stretch that ends with each image.</summary>
    public static void AddDuty(LinearModel model, SatelliteFlow flow)
    {
        var network = flow.Network;
        if (network.Craft.Duty is not { } duty)
        {
            return;
        }

        var images = flow.ImageArcs().Where(arc => !network.Nodes[arc.Node].IsTask)
            .Select(arc => (arc.Variable, Start: network.StartSecondsOf(arc.Node), End: network.Nodes[arc.Node].EndSeconds)).ToList();
        foreach (var endSeconds in images.Select(image => image.End).Distinct())
        {
            double SecondsWithin(double start, double end) =>
                Math.Max(0, Math.Min(end, endSeconds) - Math.Max(start, endSeconds - duty.PerSeconds));
            var left = duty.Seconds;
            for (var image = network.Past.LatestImage; image is not null; image = image.Earlier)
            {
                left -= SecondsWithin(image.StartSeconds, image.EndSeconds);
            }

            var terms = images.Select(image => (image.Variable, Factor: SecondsWithin(image.Start, image.End)));
            model.AddAtMost(Math.Max(0, left) + PlanningGrid.ToleranceSeconds, terms.Where(term => term.Factor > 0));
        }
    }
}
