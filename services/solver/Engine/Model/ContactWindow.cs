using System.Runtime.CompilerServices;
using Orbitflow.Artifacts;
using Orbitflow.Orders;

namespace Orbitflow.Solver.Model;

/// <summary>A stretch of a pass in which one pool of antennas can serve a satellite, on one set of terms.</summary>
/// <param name="Pool">The antennas that could serve it.</param>
/// <param name="FirstStep">The first moment at which a contact may begin.</param>
/// <param name="LastStep">The last moment at which one may end.</param>
/// <param name="Rate">The link's rate.</param>
/// <param name="ScorePerMegabyte">What a megabyte earns by reaching this station.</param>
internal sealed record ContactWindow(AntennaPool Pool, int FirstStep, int LastStep, LinkRate Rate, double ScorePerMegabyte)
{
    /// <summary>The longest contact that the station allows.</summary>
    public int MostSteps { get; init; } = int.MaxValue;

    /// <summary>Whether a long enough contact in it is a health contact, and it has room for one.</summary>
    public bool ServesHealth { get; init; }

    /// <summary>Null unless the window lies in a booking.</summary>
    public BookedTime? Booking { get; init; }

    /// <summary>
    /// How many neighbouring starts share one chain of hold nodes. With 1, each node knows how long its contact has lasted, and so its
    /// arcs follow the price and the longest length exactly.
    /// </summary>
    public int StartsPerChain { get; init; } = int.MaxValue;

    public bool CostsMoney => Booking is { } booked ? booked.Price > 0 : Pool.Station.Cost is { PerContact: > 0 } or { PerMinute: > 0 };

    /// <summary>What a contact of so many steps adds to the bill.</summary>
    public double PriceOf(int steps, PlanningGrid grid) => Booking?.Price ?? Pool.Station.PriceOf(grid.SecondsAt(steps));

    /// <summary>The first step in which a contact keeps others off its antenna. A booking that is used is held whole.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int FirstHeldStep(int startStep) => Math.Min(startStep - Pool.SetupSteps, Booking?.FirstHeldStep ?? int.MaxValue);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int EndHeldStep(int endStep) => Math.Max(endStep, Booking?.EndHeldStep ?? 0);

    /// <summary>The antenna rows that a contact keeps from others.</summary>
    public (int First, int End) HeldRowsOf(int startStep, int endStep) =>
        (Pool.FirstRow + Math.Max(0, FirstHeldStep(startStep)), Pool.FirstRow + EndHeldStep(endStep));
}

/// <summary>A booking that a plan may still use.</summary>
/// <param name="FirstHeldStep">From this step on the provider keeps the antenna for it, setup included.</param>
/// <param name="EndHeldStep">The step at which the antenna is free again.</param>
/// <param name="StartSeconds">When it starts, which decides the day whose budget pays for it.</param>
/// <param name="Price">What using it adds to the bill. That is nothing if it must be paid for anyway.</param>
/// <param name="StabilityBonus">What the search gains by keeping it.</param>
internal sealed record BookedTime(int FirstHeldStep, int EndHeldStep, double StartSeconds, double Price, float StabilityBonus);
