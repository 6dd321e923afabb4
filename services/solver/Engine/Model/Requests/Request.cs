using Orbitflow.Contracts;

namespace Orbitflow.Solver.Model;

/// <summary>
/// Something that the fleet is asked for, once: a period of an order or a task, or a pinned contact. Satellites offer images, and a request
/// says what a set of them is worth.
/// </summary>
internal abstract class Request(int index)
{
    public int Index { get; } = index;

    /// <summary>False once it wants no more images.</summary>
    public bool IsOpen { get; set; } = true;

    /// <summary>How many images serve it together, and so share its price.</summary>
    public virtual int ImagesWanted => 1;

    /// <summary>The most images that it takes. Infinite if it has no limit.</summary>
    public virtual double MostImages => Math.Max(1, ImagesWanted);

    /// <summary>Whether its images are won and lost together, so that a satellite can hold it against the others.</summary>
    public virtual bool HasOwner => true;

    /// <summary>Whether a relaxed route could serve it again and again in a row. Its price then never falls below its worth.</summary>
    public virtual bool HasRoomToRecur => false;

    /// <summary>About how many images a good plan gives it, which sets its share of a local search's moves.</summary>
    public virtual int UsualImages(double typicalScore) => 1;

    /// <summary>Each smallest set of these nodes that it could take.</summary>
    public virtual IEnumerable<NodeRef[]> WaysToServe(IReadOnlyList<Network> networks, IEnumerable<NodeRef> images) =>
        images.Select(image => new[] { image });

    /// <summary>What these images are worth together, beyond what each earns by itself. Null if it cannot take them.</summary>
    public abstract double? WorthOf(IReadOnlyList<Network> networks, ReadOnlySpan<NodeRef> images);
}

/// <summary>One period of an order.</summary>
internal abstract class OrderRequest(int index, Target order, long period) : Request(index)
{
    public Target Order { get; } = order;

    public long Period { get; } = period;
}

/// <summary>One image of a place.</summary>
internal sealed class PointRequest(int index, Target order, long period) : OrderRequest(index, order, period)
{
    public override double? WorthOf(IReadOnlyList<Network> networks, ReadOnlySpan<NodeRef> images) => images.Length <= 1 ? 0 : null;
}

internal sealed class ContactRequest(int index, ActivityRule pin) : Request(index)
{
    public ActivityRule Pin { get; } = pin;

    public override int UsualImages(double typicalScore) => 0;

    public override double? WorthOf(IReadOnlyList<Network> networks, ReadOnlySpan<NodeRef> images) => images.Length <= 1 ? 0 : null;
}
