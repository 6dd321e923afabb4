using Orbitflow.Contracts;
using Orbitflow.Orbits;

namespace Orbitflow.Access;

/// <summary>The Earth's turn and the Sun's direction over one horizon, made cheap to look up.</summary>
internal sealed class Sky
{
    private const double SunStepSeconds = 3600;

    private readonly double gmstAtStart;
    private readonly Vec3[] sunTeme;

    public Sky(Horizon horizon)
    {
        Horizon = horizon;
        gmstAtStart = Earth.GmstRadians(horizon.Start, 0);
        sunTeme = new Vec3[(int)(horizon.DurationSeconds / SunStepSeconds) + 2];
        for (var i = 0; i < sunTeme.Length; i++)
        {
            sunTeme[i] = Sun.DirectionTeme(horizon.Start, i * SunStepSeconds);
        }
    }

    public Horizon Horizon { get; }

    public double GmstRadians(double seconds) => gmstAtStart + (Earth.RotationRadiansPerSec * seconds);

    public Vec3 SunTeme(double seconds)
    {
        var steps = seconds / SunStepSeconds;
        var before = Math.Min((int)steps, sunTeme.Length - 2);
        return (sunTeme[before] + ((sunTeme[before + 1] - sunTeme[before]) * (steps - before))).Unit();
    }

    public Vec3 SunFixed(double seconds) => SunTeme(seconds).TurnedAboutZ(-GmstRadians(seconds));
}
