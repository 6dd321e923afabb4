namespace Orbitflow.Input;

/// <summary>The numbers that a field accepts, and how to say so.</summary>
internal sealed record Bounds(double Least, double Most, string Rule, bool Whole = false)
{
    /// <summary>Larger figures are mistakes, and sums of them would lose all precision.</summary>
    private const double Huge = 1e12;

    public static readonly Bounds Any = new(double.MinValue, double.MaxValue, "must be a finite number");
    public static readonly Bounds AnyWhole = new(int.MinValue, int.MaxValue, "must be a whole number", Whole: true);
    public static readonly Bounds NotNegative = new(0, Huge, "must be 0 or more, up to 1e12");
    public static readonly Bounds Positive = new(1e-9, Huge, "must be above 0, up to 1e12");
    public static readonly Bounds Duration = new(0, 1e8, "must be 0 seconds or more, up to 1e8");
    public static readonly Bounds PositiveDuration = new(1e-3, 1e8, "must be above 0 seconds, up to 1e8");
    public static readonly Bounds Share = Between(0, 1, "(a share)");
    public static readonly Bounds Count = new(1, int.MaxValue, "must be a whole number, 1 or more", Whole: true);
    public static readonly Bounds FormatVersion = new(1, 1, "must be 1, the only format that this version of Orbitflow reads");
    public static readonly Bounds Elevation = Between(-90, 90, "degrees");
    public static readonly Bounds Azimuth = Between(0, 360, "degrees, clockwise from north");
    public static readonly Bounds Angle = Between(-360, 360, "degrees");
    public static readonly Bounds OffNadir = Between(0, 180, "degrees");
    public static readonly Bounds Squint = Between(0, 90, "degrees");
    public static readonly Bounds Percent = Between(0, 100, "percent");
    public static readonly Bounds Inclination = Between(0, 180, "degrees");
    public static readonly Bounds Eccentricity = new(0, 0.9999999, "must be 0 or more, and below 1");

    public static Bounds Between(double least, double most, string unit) =>
        new(least, most, FormattableString.Invariant($"must be from {least} to {most} {unit}"));

    public static Bounds WholeBetween(int least, int most) =>
        new(least, most, FormattableString.Invariant($"must be a whole number from {least} to {most}"), Whole: true);

    public bool Holds(double value) => value >= Least && value <= Most && (!Whole || double.IsInteger(value));
}
