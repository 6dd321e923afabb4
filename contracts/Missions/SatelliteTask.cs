namespace Orbitflow.Contracts;

/// <summary>Work that is neither an image nor a contact, such as a manoeuvre or a calibration.</summary>
public sealed record SatelliteTask
{
    public required string Id { get; init; }
    public string? Name { get; init; }
    public required double DurationSeconds { get; init; }

    /// <summary>Each of these does it once, or once a period. Null means all.</summary>
    public IReadOnlyList<string>? Satellites { get; init; }
    public DateTimeOffset? Start { get; init; }
    public DateTimeOffset? End { get; init; }
    public Repeat? Repeat { get; init; }
    public TaskPointing Pointing { get; init; }

    /// <summary>The light that it needs throughout. Null means any.</summary>
    public TaskLight? Light { get; init; }

    /// <summary>What it draws on top of the idle load.</summary>
    public double Watts { get; init; }

    /// <summary>What it earns. Null means that it is required.</summary>
    public double? Score { get; init; }

    /// <summary>Its activities from before the horizon, in the period that the horizon begins in.</summary>
    public IReadOnlyList<Activity>? Done { get; init; }

    /// <summary>A cancelled task gets no new activity. It stays in the mission only while a flown or frozen one names it.</summary>
    public DateTimeOffset? CancelledAt { get; init; }
}

/// <summary>Where a task holds the boresight.</summary>
public enum TaskPointing
{
    Nadir,
    Zenith,
    Forward,
    Backward,
    Sun,
}

public enum TaskLight
{
    Sunlit,
    Eclipse,
}
