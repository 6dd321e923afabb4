using Orbitflow.Contracts;

namespace Orbitflow.Input;

/// <summary>A satellite's <c>attitude</c>, and the one that it carries over.</summary>
internal static class AttitudeEntry
{
    private static readonly Bounds KeepOut = Bounds.Between(0, 60, "degrees");
    private static readonly Bounds Part = Bounds.Between(-1.001, 1.001, "(a part of a unit quaternion)");

    public static Attitude? Read(Fields satellite) =>
        satellite.Object("attitude", ["rest", "sunKeepOutDeg", "busySolarShare"]) is not { } fields ? null : new()
        {
            Rest = fields.Choice<RestPointing>("rest") ?? default,
            SunKeepOutDeg = fields.Number("sunKeepOutDeg", KeepOut) ?? 0,
            BusySolarShare = fields.Number("busySolarShare", Bounds.Share) ?? 1,
        };

    public static CarriedAttitude? ReadCarried(Fields owner, string name)
    {
        if (owner.Object(name, ["quaternion", "since"]) is not { } fields || fields.Require("quaternion") is not { } node
            || fields.Reading.Tuple(node, "a quaternion, [x, y, z, scalar]", Part, Part, Part, Part) is not { } parts)
        {
            return null;
        }

        if (Math.Abs(parts.Sum(part => part * part) - 1) > 0.01)
        {
            fields.Report("quaternion", "must be of unit length");
        }

        return new(parts, fields.RequiredTime("since"));
    }
}
