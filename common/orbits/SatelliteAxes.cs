namespace Orbitflow.Orbits;

/// <summary>A satellite's axes, as Earth-fixed unit vectors.</summary>
/// <param name="PositionKm">Earth-fixed.</param>
/// <param name="Down">Geocentric nadir.</param>
/// <param name="Along">Its velocity over the ground, made square to <paramref name="Down"/>.</param>
/// <param name="NorthwardKmPerSec">Above zero on an ascending pass.</param>
public readonly record struct SatelliteAxes(Vec3 PositionKm, Vec3 Down, Vec3 Along, double NorthwardKmPerSec)
{
    public Vec3 Right => Down.Cross(Along);

    public static SatelliteAxes OfTeme(OrbitState teme, double gmstRadians)
    {
        var overGround = teme.VelocityKmPerSec - Earth.SpinVelocityKmPerSec(teme.PositionKm);
        return OfEarthFixed(new(teme.PositionKm.TurnedAboutZ(-gmstRadians), overGround.TurnedAboutZ(-gmstRadians)));
    }

    public static SatelliteAxes OfEarthFixed(OrbitState state)
    {
        var (position, velocity) = state;
        var down = -position.Unit();
        return new(position, down, (velocity - (down * velocity.Dot(down))).Unit(), velocity.Z);
    }

    /// <summary>The line of sight of a sweep. A positive roll looks to the right.</summary>
    public Vec3 Boresight(double rollDeg) => (Down * double.CosPi(rollDeg / 180)) + (Right * double.SinPi(rollDeg / 180));

    /// <summary>Where the boresight meets the ground at a roll, or the limb if it would miss the Earth.</summary>
    public Vec3 GroundKm(double rollDeg)
    {
        const double PolarRadiusKm = 6356;
        var limbDeg = double.AsinPi(Math.Min(1, PolarRadiusKm / PositionKm.Length)) * 180;
        return Earth.SurfaceHitKm(PositionKm, Boresight(Math.Clamp(rollDeg, -limbDeg, limbDeg))) ?? PositionKm;
    }

    /// <summary>How far a place lies ahead of the plane that a sweep scans.</summary>
    public double KmAheadTo(Vec3 placeKm) => placeKm.Dot(Along);

    public double RollDegTo(Vec3 placeKm)
    {
        var sight = placeKm - PositionKm;
        return double.RadiansToDegrees(Math.Atan2(sight.Dot(Right), sight.Dot(Down)));
    }
}
