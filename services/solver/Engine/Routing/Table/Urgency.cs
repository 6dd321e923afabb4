using Orbitflow.Solver.Model;
using Orbitflow.Solver.Plans;

namespace Orbitflow.Solver.Routing;

/// <summary>
/// A steered satellite's images with short deadlines. When one is taken, all such data on board must leave within the longest of those,
/// so the link sets a limit on it, as the recorder does on all data.
/// </summary>
internal sealed class Urgency(Network network, double withinSeconds)
{
    /// <summary>Null if even the slowest link would empty the recorder within the usual deadline.</summary>
    public static Urgency? Of(Network network, double deadlineSeconds, double recorderMegabytes) =>
        Array.Exists(network.ContactWindows, window => window.Rate.PeakMegabytesPerSecond is > 0 and var rate
            && rate * deadlineSeconds < recorderMegabytes)
            ? new(network, deadlineSeconds)
            : null;

    /// <summary>The median deadline of the images that have one. It is infinite if none has.</summary>
    public static double UsualDeadlineSeconds(Network network)
    {
        var deadlinesSeconds = (network.Requests.HasDeadlines ? network.Nodes : []).Where(node => HasDeadline(network, node))
            .Select(image => network.Requests.DeliverWithinSeconds[image.Request]).Order().ToList();
        return deadlinesSeconds.Count == 0 ? double.PositiveInfinity : deadlinesSeconds[deadlinesSeconds.Count / 2];
    }

    public bool Covers(in Node image) =>
        network.Requests.DeliverWithinSeconds[image.Request] <= withinSeconds && HasDeadline(network, image);

    /// <summary>How much urgent data may be on board once an urgent image is, that one included.</summary>
    public double RoomMegabytes(int image, Outflow outflow) =>
        outflow.MegabytesBy(network.Nodes[image].EndSeconds + withinSeconds) - outflow.MegabytesBy(network.StartSecondsOf(image));

    public double MegabytesIn(in Recorder memory, double seconds)
    {
        var megabytes = 0.0;
        for (var owed = memory.Owed; owed?.DueSeconds <= seconds + withinSeconds; owed = owed.Later)
        {
            megabytes += owed.Megabytes;
        }

        return megabytes;
    }

    /// <summary>A sweep may stand for a longer one, which is due later, and a set has a deadline for each view.</summary>
    private static bool HasDeadline(Network network, in Node node) =>
        node is { Kind: NodeKind.Image, Form: ImageForm.Single or ImageForm.View } && double.IsFinite(network.DueSecondsOf(node));
}
