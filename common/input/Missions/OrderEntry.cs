using Orbitflow.Contracts;

namespace Orbitflow.Input;

/// <summary>What makes a target an order: how it may be seen, what it asks for, and what an image of it earns.</summary>
internal static class OrderEntry
{
    public static readonly string[] NumberFields =
    [
        "minOffNadirDeg", "maxOffNadirDeg", "maxSquintDeg", "maxGsdMeters", "radiusKm", "maxCloudPercent", "deliverWithinSeconds",
        "halfLifeSeconds", "qualityWeight", "cloudWeight", "sampleKm", "maxImages", "widthKm", "maxAttempts",
    ];

    public static readonly string[] SharedFields =
        [.. NumberFields, "lookSide", "pass", "localHours", "repeat", "stereo", "modes", "customer", "tier", "guaranteed"];

    private const int MostViews = 12;

    private static readonly string[] StereoFields = ["views", "minConvergenceDeg", "maxConvergenceDeg", "maxSecondsApart", "maxScaleRatio"];
    private static readonly string[] PointOnlyFields = ["lat", "lon", "sizeMegabytes", "durationSeconds", "stereo"];
    private static readonly string[] IdentityFields = ["lat", "lon", "start", "area"];
    private static readonly string[] AreaOnlyFields = ["sampleKm", "maxImages", "widthKm"];
    private static readonly HashSet<string> AllFields = [.. SharedFields, "area", "imaged", "placedAs"];
    private static readonly Bounds Hour = Bounds.Between(0, 24, "hours");

    /// <summary>The target with these fields.</summary>
    /// <param name="fields">Its entry, over its defaults.</param>
    /// <param name="target">As read so far.</param>
    /// <param name="isFromFile">A file's columns serve points and areas alike, so those of the other kind are passed over.</param>
    public static Target Read(Fields fields, Target target, bool isFromFile)
    {
        if (!fields.Layers.Any(layer => layer?.Children.Any(field => AllFields.Contains(field.Name!)) == true))
        {
            return target;
        }

        fields.Reading.Subject = $"order \"{Place.Printable(target.Id.Length > 0 ? target.Id : target.Name ?? "with no id")}\"";
        var order = ReadFields(fields, target);
        RefuseContradictions(fields, order);
        foreach (var name in isFromFile ? [] : fields["area"] is null ? AreaOnlyFields : PointOnlyFields)
        {
            if (fields.Own[name] is { Kind: not NodeKind.Null })
            {
                fields.Report(name, fields["area"] is null ? "is for areas, and this is a point" : "is for points, and this is an area");
            }
        }

        if (order.Area is not null && fields.Own["guaranteed"] is not null && fields.Flag("guaranteed") == true)
        {
            fields.Report("guaranteed", "is for points and stereo sets; an area cannot be promised");
        }

        fields.Reading.Subject = null;
        return order;
    }

    public static TargetDefaults ReadDefaults(Fields fields) => new()
    {
        MinOffNadirDeg = fields.Number("minOffNadirDeg", Bounds.OffNadir),
        MaxOffNadirDeg = fields.Number("maxOffNadirDeg", Bounds.OffNadir),
        LookSide = fields.Choice<LookSide>("lookSide"),
        MaxSquintDeg = fields.Number("maxSquintDeg", Bounds.Squint),
        Pass = fields.Choice<PassDirection>("pass"),
        LocalHours = fields["localHours"] is { } hours ? fields.Reading.Tuple(hours, "[from, to], in hours", Hour, Hour) : null,
        MaxGsdMeters = fields.Number("maxGsdMeters", Bounds.Positive),
        RadiusKm = fields.Number("radiusKm", Bounds.NotNegative),
        MaxCloudPercent = fields.Number("maxCloudPercent", Bounds.Percent),
        Repeat = ReadRepeat(fields),
        Stereo = ReadStereo(fields),
        DeliverWithinSeconds = fields.Number("deliverWithinSeconds", Bounds.PositiveDuration),
        HalfLifeSeconds = fields.Number("halfLifeSeconds", Bounds.PositiveDuration),
        QualityWeight = fields.Number("qualityWeight", Bounds.Share),
        CloudWeight = fields.Number("cloudWeight", Bounds.Share),
        SampleKm = fields.Number("sampleKm", AreaEntry.SampleKm),
        MaxImages = (int?)fields.Number("maxImages", Bounds.Count),
        Modes = ModeEntry.ReadShares(fields),
        WidthKm = fields.Number("widthKm", Bounds.Between(0.01, 1000, "km")),
        Customer = fields.Text("customer"),
        Tier = fields.Text("tier"),
        Guaranteed = fields.Flag("guaranteed"),
        MaxAttempts = (int?)fields.Number("maxAttempts", Bounds.Count),
    };

    public static EarlierImage ReadEarlierImage(Fields fields) => new(ScheduleReader.ReadActivity(fields, "image"))
    {
        Sight = SatelliteEntry.ReadPointing(fields, "sight"),
        PixelMeters = fields.Number("pixelMeters", Bounds.Positive),
        Ground = fields.Object("ground", ["sampleKm", "runs"]) is { } ground
            ? new(ground.RequiredNumber("sampleKm", AreaEntry.SampleKm), [.. ground.Items("runs").Select(run => ReadRun(fields, run))])
            : null,
    };

    public static RejectedImage ReadRejected(Fields fields) => new(
        ScheduleReader.ReadActivity(fields, "image"),
        fields.Require("order") is not null && fields.Object("order", IdentityFields) is { } order ? ReadIdentity(order) : null!,
        fields.RequiredTime("rejectedAt"),
        fields.Text("reason"));

    private static OrderIdentity ReadIdentity(Fields fields) => new(
            Coordinate.Latitude.Read(fields),
            Coordinate.Longitude.Read(fields),
            fields.Time("start"),
            fields["area"] is { } area ? AreaEntry.Read(fields.Reading, area) : null);

    private static double[] ReadRun(Fields fields, Node run) =>
        fields.Reading.Tuple(run, "[row, column, count, share]", Bounds.AnyWhole, Bounds.AnyWhole, Bounds.Count, Bounds.Share) ?? [];

    private static Target ReadFields(Fields fields, Target target)
    {
        var given = ReadDefaults(fields);
        var area = fields["area"] is null ? null : AreaEntry.ReadOrdered(fields, given.WidthKm);
        return target with
        {
            MinOffNadirDeg = given.MinOffNadirDeg,
            MaxOffNadirDeg = given.MaxOffNadirDeg,
            LookSide = given.LookSide,
            MaxSquintDeg = given.MaxSquintDeg,
            Pass = given.Pass,
            LocalHours = given.LocalHours,
            MaxGsdMeters = given.MaxGsdMeters,
            RadiusKm = given.RadiusKm,
            MaxCloudPercent = given.MaxCloudPercent,
            Repeat = given.Repeat,
            Stereo = fields["area"] is null ? given.Stereo : null,
            DeliverWithinSeconds = given.DeliverWithinSeconds,
            HalfLifeSeconds = given.HalfLifeSeconds,
            QualityWeight = given.QualityWeight,
            CloudWeight = given.CloudWeight,
            Modes = given.Modes,
            Customer = given.Customer,
            Tier = given.Tier,
            Guaranteed = area is null && given.Guaranteed == true ? true : null,
            MaxAttempts = given.MaxAttempts,
            PlacedAs = fields.Object("placedAs", IdentityFields) is { } placed ? ReadIdentity(placed) : null,
            Area = area,
            SampleKm = area is null ? null : AreaEntry.ReadSampleKm(fields, area, given.SampleKm),
            MaxImages = area is null ? null : given.MaxImages,
            Imaged = fields["imaged"] is null ? null : fields.Objects("imaged", known: null, ReadEarlierImage),
        };
    }

    public static Repeat? ReadRepeat(Fields order)
    {
        if (order.Object("repeat", ["everySeconds", "windowSeconds"]) is not { } fields)
        {
            return null;
        }

        var repeat = new Repeat(
            fields.RequiredNumber("everySeconds", Bounds.PositiveDuration), fields.Number("windowSeconds", Bounds.PositiveDuration));
        fields.RequireAtMost("windowSeconds", repeat.WindowSeconds, "everySeconds", repeat.EverySeconds);
        return repeat;
    }

    private static Stereo? ReadStereo(Fields order)
    {
        if (order.Object("stereo", StereoFields) is not { } fields)
        {
            return null;
        }

        var usual = new Stereo();
        var stereo = new Stereo
        {
            Views = (int?)fields.Number("views", Bounds.WholeBetween(2, MostViews)) ?? usual.Views,
            MinConvergenceDeg = fields.Number("minConvergenceDeg", Bounds.OffNadir) ?? usual.MinConvergenceDeg,
            MaxConvergenceDeg = fields.Number("maxConvergenceDeg", Bounds.OffNadir) ?? usual.MaxConvergenceDeg,
            MaxSecondsApart = fields.Number("maxSecondsApart", Bounds.Duration) ?? usual.MaxSecondsApart,
            MaxScaleRatio = fields.Number("maxScaleRatio", new(1, 1e6, "must be 1 or more, as the largest pixel over the smallest")),
        };
        fields.RequireAtMost("minConvergenceDeg", stereo.MinConvergenceDeg, "maxConvergenceDeg", stereo.MaxConvergenceDeg);
        return stereo;
    }

    private static void RefuseContradictions(Fields fields, Target order)
    {
        fields.RequireAtMost("minOffNadirDeg", order.MinOffNadirDeg, "maxOffNadirDeg", order.MaxOffNadirDeg);
        if (!fields.Sound)
        {
            return;
        }

        if (order.Start is null && (order.Repeat is not null || order.HalfLifeSeconds is not null))
        {
            fields.Report(
                order.Repeat is null ? "halfLifeSeconds" : "repeat", "is counted from the target's \"start\", so that is required");
        }

        if (order.LocalHours is [var from, var to] && from - to is 0 or 24)
        {
            fields.Report("localHours", "leaves no hour open; for all of them, leave it out");
        }

        if (order.DurationSeconds > (order.Repeat?.WindowSeconds ?? order.Repeat?.EverySeconds))
        {
            fields.Report("repeat", FormattableString.Invariant($"its window is shorter than durationSeconds ({order.DurationSeconds})"));
        }

        if (order.Stereo?.MinConvergenceDeg > 2 * (90 - order.MinElevationDeg))
        {
            fields.Report(
                "stereo",
                FormattableString.Invariant($"no two views above minElevationDeg ({order.MinElevationDeg}) reach its minConvergenceDeg"));
        }
    }
}
