using Orbitflow.Contracts;
using Orbitflow.Orbits;

namespace Orbitflow.Orders;

/// <summary>What a satellite's attitudes are referred to at one moment. The directions are TEME unit vectors.</summary>
/// <param name="PositionKm">The satellite's, in TEME.</param>
/// <param name="Down">Geocentric nadir.</param>
/// <param name="Along">Its velocity over the ground, made square to <paramref name="Down"/>.</param>
/// <param name="ToSun">From the Earth's centre.</param>
internal readonly record struct LocalFrame(Vec3 PositionKm, Vec3 Down, Vec3 Along, Vec3 ToSun)
{
    /// <summary>A line of sight this near the track's direction, ahead or behind, takes <see cref="Down"/> as its reference.</summary>
    public const double NearAlongDeg = 10;

    private static readonly Vec3 North = new(0, 0, 1);

    public static LocalFrame Of(OrbitState teme, DateTimeOffset origin, double seconds)
    {
        var axes = SatelliteAxes.OfTeme(teme, gmstRadians: 0);
        return new(teme.PositionKm, axes.Down, axes.Along, Sun.DirectionTeme(origin, seconds));
    }

    /// <summary>Null where the orbit does not hold.</summary>
    public static LocalFrame? Of(IPropagator orbit, DateTimeOffset origin, double seconds) =>
        orbit.TryStateAt(seconds, out var state) ? Of(state, origin, seconds) : null;

    /// <summary>Whether it is outside the Earth's cylindrical shadow, made wider by a margin.</summary>
    public bool IsSunlit(double marginKm = 0) =>
        PositionKm.Dot(ToSun) > 0 || PositionKm.Cross(ToSun).Length > Earth.EquatorialRadiusKm + marginKm;

    /// <summary>How far a line of sight is from the track's direction, ahead or behind.</summary>
    public double DegreesOffTrack(Vec3 sight) => 90 - Math.Abs(90 - sight.AngleDegTo(Along));

    /// <summary>The attitude of an image, or of a contact that turns the body.</summary>
    public Orientation Toward(Vec3 sight) =>
        Orientation.Of(sight, Math.Abs(sight.Dot(Along)) > double.CosPi(NearAlongDeg / 180) * sight.Length ? Down : Along);

    public Orientation At(RestPointing rest) => rest == RestPointing.Sun ? Orientation.Of(-ToSun, North) : Orientation.Of(Down, Along);

    public Orientation At(TaskPointing pointing) => pointing switch
    {
        TaskPointing.Nadir => Orientation.Of(Down, Along),
        TaskPointing.Zenith => Orientation.Of(-Down, Along),
        TaskPointing.Forward => Orientation.Of(Along, -Down),
        TaskPointing.Backward => Orientation.Of(-Along, Down),
        TaskPointing.Sun => Orientation.Of(ToSun, North),
        _ => throw new ArgumentOutOfRangeException(nameof(pointing), pointing, null),
    };
}
