using Orbitflow.Contracts;
using Orbitflow.Orbits;

namespace Orbitflow.Artifacts;

/// <summary>The ground under a sweep's boresight at one moment, where its area's limits must hold. Vectors are Earth-fixed.</summary>
internal readonly struct BoresightView(SatelliteAxes axes, double rollDeg, Vec3 groundKm, Vec3 sun, DateTimeOffset moment)
{
    private const double ToleranceDeg = 1e-6;

    private readonly Vec3 up = Earth.UpAt(groundKm);
    private readonly Vec3 toSatelliteKm = axes.PositionKm - groundKm;

    public double SinElevation => toSatelliteKm.Unit().Dot(up);

    /// <summary>A sweep does not pitch, so it keeps any limit on squint.</summary>
    public bool Keeps(Satellite satellite, Target area) =>
        KeepsRoll(satellite.MinOffNadirDeg, satellite.MaxOffNadirDeg, satellite.LookSide)
        && KeepsRoll(area.MinOffNadirDeg, area.MaxOffNadirDeg, area.LookSide)
        && IsBetween(90 - toSatelliteKm.AngleDegTo(up), area.MinElevationDeg, area.MaxElevationDeg)
        && IsBetween(90 - sun.AngleDegTo(up), area.MinSunElevationDeg, area.MaxSunElevationDeg)
        && KeepsAzimuth(area)
        && (area.Pass is null || area.Pass == (axes.NorthwardKmPerSec >= 0 ? PassDirection.Ascending : PassDirection.Descending))
        && (area.LocalHours is not [var from, var to] || IsInArc(LocalHour(), from, to, 24))
        && KeepsResolution(satellite.Camera!, area);

    private static bool IsBetween(double degrees, double least, double most) =>
        degrees >= least - ToleranceDeg && degrees <= most + ToleranceDeg;

    private static bool IsInArc(double value, double from, double to, double circle) =>
        (((value - from) % circle) + circle) % circle <= (to >= from ? to - from : to - from + circle);

    private bool KeepsRoll(double? leastDeg, double? mostDeg, LookSide? side) =>
        IsBetween(Math.Abs(rollDeg), leastDeg ?? 0, mostDeg ?? 180)
        && (side is null || (side == LookSide.Left ? rollDeg <= 0 : rollDeg >= 0));

    private bool KeepsAzimuth(Target area)
    {
        if (area is { MinAzimuthDeg: null, MaxAzimuthDeg: null })
        {
            return true;
        }

        var east = new Vec3(0, 0, 1).Cross(up).Unit();
        var azimuthDeg = double.RadiansToDegrees(Math.Atan2(toSatelliteKm.Dot(east), toSatelliteKm.Dot(up.Cross(east))));
        return IsInArc(azimuthDeg, area.MinAzimuthDeg ?? 0, area.MaxAzimuthDeg ?? 360, 360);
    }

    private double LocalHour() => moment.UtcDateTime.TimeOfDay.TotalHours + (Earth.PlaceOf(groundKm).LonDeg / 15);

    private bool KeepsResolution(Camera camera, Target area)
    {
        var rangeKm = toSatelliteKm.Length;
        return (area.MaxGsdMeters is null || rangeKm * camera.PixelMicroradians / 1000 / Math.Sqrt(SinElevation) <= area.MaxGsdMeters)
            && rangeKm * double.TanPi(camera.FieldOfViewDeg!.Value / 360) >= (area.RadiusKm ?? 0);
    }
}
