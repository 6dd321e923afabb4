namespace Orbitflow.Contracts;

/// <summary>Gives a satellite all three axes. Body +Z is the boresight, and +X is kept along the ground track.</summary>
public sealed record Attitude
{
    /// <summary>Where it points between activities.</summary>
    public RestPointing Rest { get; init; }

    /// <summary>In sunlight, the least angle between the boresight and the Sun.</summary>
    public double SunKeepOutDeg { get; init; }

    /// <summary>The share of their power that the panels give while it is not at rest.</summary>
    public double BusySolarShare { get; init; } = 1;
}

public enum RestPointing
{
    Nadir,

    /// <summary>The panels face the Sun, and the boresight faces away from it.</summary>
    Sun,
}

/// <summary>The attitude in which an activity from before the horizon has left a satellite.</summary>
/// <param name="Quaternion">Turns body axes into TEME: x, y, z, and then the scalar.</param>
/// <param name="Since">When that activity ends. From then on the satellite turns to its rest, or holds still for its next turn.</param>
public sealed record CarriedAttitude(IReadOnlyList<double> Quaternion, DateTimeOffset Since);
