using Orbitflow.Contracts;

namespace Orbitflow.Input;

/// <summary>A satellite's <c>modes</c>, and an order's choice among them.</summary>
internal static class ModeEntry
{
    /// <summary>Each mode multiplies a satellite's windows and nodes.</summary>
    public const int MostModes = 16;

    private static readonly string[] Known =
    [
        "durationSeconds", "sizeMegabytes", "camera", "imagingWatts", "minOffNadirDeg", "maxOffNadirDeg", "lookSide", "maxSquintDeg",
        "minSunElevationDeg",
    ];


    public static Dictionary<string, ImagingMode>? ReadModes(Fields satellite)
    {
        if (satellite.Object("modes", known: null) is not { } named)
        {
            return null;
        }

        if (named.Own.Children.Count is 0 or > MostModes)
        {
            satellite.Report("modes", $"must name 1 to {MostModes} modes");
        }

        Dictionary<string, ImagingMode> modes = [];
        foreach (var node in named.Own.Children.Take(MostModes))
        {
            if (!Names.IsUsable(node.Name!) || node.Name != node.Name!.Trim())
            {
                satellite.Reading.Report(
                    node, "a mode's name has 1 to 200 characters, with no control character and no space at either end");
            }

            modes[node.Name!] = Fields.Of(satellite.Reading, node, Known) is { } fields ? ReadMode(fields, satellite) : new();
        }

        return modes;
    }

    /// <summary>A list of names, or an object of names and shares.</summary>
    public static Dictionary<string, double>? ReadShares(Fields order)
    {
        if (order["modes"] is not { } modes)
        {
            return null;
        }

        if (modes.Kind is not (NodeKind.List or NodeKind.Object) || modes.Children.Count is 0 or > 4 * MostModes)
        {
            order.Report(
                "modes", $"must be a list of 1 to {4 * MostModes} names, or an object that gives each name its share of the score");
            return null;
        }

        Dictionary<string, double> shares = [];
        foreach (var mode in modes.Kind == NodeKind.List ? modes.Children : Fields.Of(order.Reading, modes)!.Own.Children)
        {
            shares[mode.Name ?? order.Reading.Text(mode) ?? ""] = mode.Name is null ? 1 : order.Reading.Number(mode, Bounds.Share) ?? 1;
        }

        return shares;
    }

    public static CarriedMode? ReadCarried(Fields owner, string name) =>
        owner.Object(name, ["mode", "since"]) is { } fields ? new(fields.RequiredText("mode"), fields.RequiredTime("since")) : null;

    private static ImagingMode ReadMode(Fields fields, Fields satellite)
    {
        var mode = new ImagingMode
        {
            DurationSeconds = fields.Number("durationSeconds", Bounds.Duration),
            SizeMegabytes = fields.Number("sizeMegabytes", Bounds.NotNegative),
            Camera = SensorEntry.ReadCamera(fields),
            ImagingWatts = fields.Number("imagingWatts", Bounds.NotNegative),
            MinOffNadirDeg = fields.Number("minOffNadirDeg", Bounds.OffNadir),
            MaxOffNadirDeg = fields.Number("maxOffNadirDeg", Bounds.OffNadir),
            LookSide = fields.Choice<LookSide>("lookSide"),
            MaxSquintDeg = fields.Number("maxSquintDeg", Bounds.Squint),
            MinSunElevationDeg = fields.Number("minSunElevationDeg", Bounds.Elevation),
        };
        double? Own(string name) => Scalars.TryNumber(satellite[name]?.Text, out var degrees) ? degrees : null;
        fields.RequireAtMost("minOffNadirDeg", mode.MinOffNadirDeg, "maxOffNadirDeg", mode.MaxOffNadirDeg);
        fields.RequireAtMost("minOffNadirDeg", mode.MinOffNadirDeg, "the satellite's maxOffNadirDeg", Own("maxOffNadirDeg"));
        fields.RequireAtMost("the satellite's minOffNadirDeg", Own("minOffNadirDeg"), "maxOffNadirDeg", mode.MaxOffNadirDeg);
        if (Enum.TryParse<LookSide>(satellite["lookSide"]?.Text, ignoreCase: true, out var side) && (mode.LookSide ?? side) != side)
        {
            fields.Report("lookSide", "is not the satellite's lookSide, so no image could be taken in this mode");
        }

        return mode;
    }
}
