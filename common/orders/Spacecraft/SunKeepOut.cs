namespace Orbitflow.Orders;

/// <summary>How near the Sun a boresight comes between two looks of an image or a contact.</summary>
internal static class SunKeepOut
{
    private const int Halvings = 12;

    /// <summary>
    /// Over the part of the step that is in sunlight, with the shadow made wider by a margin. It is 180 if there is none.
    /// </summary>
    public static double NearestDeg(LocalFrame before, Orientation start, LocalFrame after, Orientation end, double marginKm = 0)
    {
        var startsSunlit = before.IsSunlit(marginKm);
        if (startsSunlit == after.IsSunlit(marginKm))
        {
            return startsSunlit ? start.NearestDegOnTurnTo(end, after.ToSun) : 180;
        }

        var (early, late) = (0.0, 1.0);
        for (var halving = 0; halving < Halvings; halving++)
        {
            var share = (early + late) / 2;
            var direction = (before.PositionKm + ((after.PositionKm - before.PositionKm) * share)).Unit();
            var between = after with { PositionKm = direction * double.Lerp(before.PositionKm.Length, after.PositionKm.Length, share) };
            (early, late) = between.IsSunlit(marginKm) == startsSunlit ? (share, late) : (early, share);
        }

        var atEdge = start.Turned(start.AxisTo(end), start.AngleDegTo(end) * early);
        return atEdge.NearestDegOnTurnTo(startsSunlit ? start : end, after.ToSun);
    }
}
