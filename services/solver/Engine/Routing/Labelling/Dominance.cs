namespace Orbitflow.Solver.Routing;

/// <summary>A label that is to be extended next.</summary>
/// <param name="Label">Its index in the search's tree.</param>
/// <param name="FromGroup">If it was postponed, the group of entry nodes at which it goes on.</param>
internal readonly record struct Turn(int Label, int? FromGroup = null);

/// <summary>Decides which labels of one <see cref="LabelSearch"/> are worth extending, and hands them back in time order.</summary>
internal abstract class Dominance
{
    /// <summary>What the best whole route so far has earned.</summary>
    public double FinishedValue { get; private set; } = double.NegativeInfinity;

    /// <summary>No label is kept unless it promises more than this.</summary>
    public double Threshold { get; protected set; } = double.NegativeInfinity;

    /// <summary>The labels of the tree that may still get descendants.</summary>
    public abstract IEnumerable<int> InPlay { get; }

    protected CostToGoTable Table { get; private set; } = null!;

    protected LabelTree Labels { get; private set; } = null!;

    /// <summary>Starts a search, with the root of the tree in hand.</summary>
    public virtual void Begin(CostToGoTable table, LabelTree labels) => (Table, Labels) = (table, labels);

    public void NoteFinished(double earned) => (FinishedValue, Threshold) = (earned, Math.Max(Threshold, earned));

    /// <summary>What the label in hand must promise at an entry node, for the slew there to be worth trying.</summary>
    public virtual double ThresholdAt(int entry, in Label inHand, Level level) => Threshold;

    /// <summary>Whether it takes back the label in hand, which now has time for any slew, to wait for a group of entry nodes.</summary>
    public virtual bool Postpones(int inHand, int group, double promise) => false;

    public abstract void Offer(Label label);

    /// <summary>The kept label that stands earliest, which becomes the one in hand. Null once none is left.</summary>
    public abstract Turn? TakeEarliest();
}
