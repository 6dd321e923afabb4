using Orbitflow.Contracts;
using Orbitflow.Orders;

namespace Orbitflow.Input;

/// <summary>A target's <c>area</c>, and the spacing of its lattice.</summary>
internal static class AreaEntry
{
    public static readonly Bounds SampleKm = Bounds.Between(Lattice.FinestSampleKm, 10_000, "km");

    /// <summary>Null after reporting a problem.</summary>
    public static AreaShape? Read(Reading reading, Node area) => Read(reading, area, (outline, _) => outline.Enclosed());

    /// <summary>An order's area: a polygon, or the corridor along a line. Null after reporting a problem.</summary>
    public static AreaShape? ReadOrdered(Fields order, double? widthKm) => Read(order.Reading, order["area"]!, (outline, isLine) => isLine
        ? outline.Widened(widthKm ?? throw order["area"]!.Place.Refusal("is a line, so the order needs a widthKm"))
        : outline.Enclosed());

    /// <summary>The stated spacing, if it gives the area a point and not too many, or else one that does.</summary>
    public static double ReadSampleKm(Fields fields, AreaShape area, double? stated)
    {
        var squareKm = area.SquareKm();
        var sampleKm = stated ?? Lattice.ChooseSampleKm(area);
        var place = (fields["sampleKm"] ?? fields.Own).Place;
        fields.Reading.Attempt(() =>
        {
            var count = squareKm / (sampleKm * sampleKm);
            var limits = fields.Reading.Limits;
            var fittingKm = Lattice.RoundedUp(Math.Max(Lattice.FinestSampleKm, Math.Sqrt(squareKm / limits.MaxLatticePoints)));
            limits.RequireLattice(place, count, FormattableString.Invariant($"try a sampleKm of {fittingKm} or more"));
            if (Lattice.Of(area, sampleKm).Count == 0)
            {
                throw stated is null
                    ? fields["area"]!.Place.Refusal("is too thin to hold a point of any lattice; order it as a point")
                    : place.Refusal(
                        FormattableString.Invariant($"leaves the area no lattice point; try {Lattice.ChooseSampleKm(area)}"),
                        fields["sampleKm"]!.Text);
            }
        });
        return sampleKm;
    }

    private static AreaShape? Read(Reading reading, Node area, Func<Outline, bool, AreaShape> shapeOf)
    {
        AreaShape? shape = null;
        reading.Attempt(() =>
        {
            var drawing = area.Drawing ?? GeoJsonDrawing.Of(area);
            shape = shapeOf(new(reading, area.Place, drawing), drawing.Lines.Count > 0);
        });
        return shape;
    }
}
