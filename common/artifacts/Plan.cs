using System.Text.Json.Serialization;
using Orbitflow.Contracts;

namespace Orbitflow.Artifacts;

/// <summary>The solver's answer, before the publisher has checked it.</summary>
public sealed record Plan
{
    /// <summary>The whole horizon, frozen past included, with ids but no delivery times.</summary>
    public required IReadOnlyList<Activity> Activities { get; init; }
    public required double Objective { get; init; }
    public double? Bound { get; init; }

    /// <summary>As in <see cref="Schedule"/>.</summary>
    public double? BoundWithoutIdleSweeps { get; init; }

    public required StopReason StoppedBy { get; init; }

    /// <summary>True if the search gave up before its time limit, with the gap still open.</summary>
    public bool? Stalled { get; init; }

    /// <summary>The stretches in which no schedule can give a satellite a health contact, and that are too long without one.</summary>
    public IReadOnlyList<Silence>? UnavoidableSilences { get; init; }

    /// <summary>True if it is proven that the fleet's antennas allow no schedule that keeps every other health contact.</summary>
    public bool? AntennasForceSilences { get; init; }

    public IReadOnlyList<FrozenLoss> FrozenLosses { get; init; } = [];
    public IReadOnlyList<SuspendedPin>? SuspendedPins { get; init; }

    [JsonInclude]
    internal IReadOnlyList<SuspendedTask>? SuspendedTasks { get; init; }

    [JsonInclude]
    internal IReadOnlyList<Guarantee>? Guarantees { get; init; }
    public ShadowPrices Prices { get; init; } = new();
    public IReadOnlyList<SolverProgress> Progress { get; init; } = [];
}

/// <summary>What one more unit of each shared resource would add to the objective, by the solver's best prices.</summary>
public sealed record ShadowPrices
{
    /// <summary>By target id. Targets that no satellite can still image are left out.</summary>
    public IReadOnlyDictionary<string, double> Targets { get; init; } = new Dictionary<string, double>();

    /// <summary>By station id: the price of one antenna in each step of the grid.</summary>
    public IReadOnlyDictionary<string, float[]> AntennaSteps { get; init; } = new Dictionary<string, float[]>();

    /// <summary>What one more unit of each UTC day's budget would add. Null with no budget.</summary>
    public IReadOnlyDictionary<DateOnly, double>? Budget { get; init; }

    /// <summary>By customer, what one more image in its quota would add on its tightest day. Null with no quotas.</summary>
    [JsonInclude]
    internal IReadOnlyDictionary<string, double>? Quotas { get; init; }

    /// <summary>By satellite id, the window model's price of a megabyte of room in each pass and between passes.</summary>
    [JsonInclude]
    internal IReadOnlyDictionary<string, float[]>? Memory { get; init; }

    /// <summary>With a lookahead, the prices of the search that discounts the orders that can wait.</summary>
    [JsonInclude]
    internal ShadowPrices? Discounted { get; init; }
}

public sealed record Silence(string Satellite, DateTimeOffset Start, DateTimeOffset End);

public sealed record SolverProgress(double ElapsedSeconds, double Objective, double? Bound);
