using System.Globalization;

namespace Orbitflow.Input;

/// <summary>
/// The largest input that is accepted. The limits stand well above real use, to refuse a mistake before it exhausts memory.
/// </summary>
public sealed record InputLimits
{
    /// <summary>The most characters in a name, a reference or any other text.</summary>
    internal const int LongestText = 10_000;

    private const string FileSetting = "ORBITFLOW_MAX_FILE_MEGABYTES";
    private const string DepthSetting = "ORBITFLOW_MAX_DEPTH";
    private const string ValuesSetting = "ORBITFLOW_MAX_VALUES";
    private const string SatellitesSetting = "ORBITFLOW_MAX_SATELLITES";
    private const string TargetsSetting = "ORBITFLOW_MAX_TARGETS";
    private const string StationsSetting = "ORBITFLOW_MAX_STATIONS";
    private const string HorizonSetting = "ORBITFLOW_MAX_HORIZON_DAYS";
    private const string GraphSetting = "ORBITFLOW_MAX_GRAPH_NODES";
    private const string PeriodsSetting = "ORBITFLOW_MAX_PERIODS";
    private const string ForecastSetting = "ORBITFLOW_MAX_FORECAST_VALUES";
    private const string LatticeSetting = "ORBITFLOW_MAX_LATTICE_POINTS";
    private const string CornersSetting = "ORBITFLOW_MAX_CORNERS";
    private const string ProviderSetting = "ORBITFLOW_MAX_PROVIDER_ENTRIES";
    private const string ZonesSetting = "ORBITFLOW_MAX_ZONES";
    private const string TasksSetting = "ORBITFLOW_MAX_TASKS";
    private const string TaskPeriodsSetting = "ORBITFLOW_MAX_TASK_PERIODS";

    /// <summary>Deeper nesting than this could overflow the stack, whatever the setting says.</summary>
    private const int DeepestSafe = 500;

    /// <summary>For one file or event, and again for what a compressed file unpacks to.</summary>
    public long MaxFileMegabytes { get; init; } = 128;
    public int MaxDepth { get; init => field = Math.Min(value, DeepestSafe); } = 32;

    /// <summary>Fields, items or cells in one file, with YAML aliases expanded.</summary>
    public long MaxValues { get; init; } = 5_000_000;
    public long MaxSatellites { get; init; } = 20_000;
    public long MaxTargets { get; init; } = 500_000;
    public long MaxStations { get; init; } = 5_000;
    public long MaxZones { get; init; } = 1_000;
    public long MaxTasks { get; init; } = 2_000;

    /// <summary>Each satellite's turn at each period of a task counts as one.</summary>
    public long MaxTaskPeriods { get; init; } = 10_000;
    public long MaxHorizonDays { get; init; } = 31;

    /// <summary>Compared with <see cref="RunSize.GraphNodes"/>.</summary>
    public long MaxGraphNodes { get; init; } = 200_000_000;

    /// <summary>The periods of all repeating orders that one horizon reaches.</summary>
    public long MaxPeriods { get; init; } = 500_000;

    /// <summary>A cloud forecast's points times its times.</summary>
    public long MaxForecastValues { get; init; } = 1_000_000;

    /// <summary>Of all areas together. A repeating area counts once for each period in the horizon.</summary>
    public long MaxLatticePoints { get; init; } = 2_000_000;

    /// <summary>Of one area, zone or line.</summary>
    public long MaxCorners { get; init; } = 2_000_000;

    /// <summary>For each of one station's lists of offers, bookings and refusals.</summary>
    public long MaxProviderEntries { get; init; } = 20_000;

    /// <summary>The built-in limits, as changed by the ORBITFLOW_MAX_ variables. Readers that are given no limits use these.</summary>
    public static InputLimits FromEnvironment() => From(Environment.GetEnvironmentVariable);

    internal static InputLimits From(Func<string, string?> settings)
    {
        var builtIn = new InputLimits();
        return new()
        {
            MaxFileMegabytes = Read(FileSetting) ?? builtIn.MaxFileMegabytes,
            MaxDepth = (int)Math.Min(Read(DepthSetting) ?? builtIn.MaxDepth, DeepestSafe),
            MaxValues = Read(ValuesSetting) ?? builtIn.MaxValues,
            MaxSatellites = Read(SatellitesSetting) ?? builtIn.MaxSatellites,
            MaxTargets = Read(TargetsSetting) ?? builtIn.MaxTargets,
            MaxStations = Read(StationsSetting) ?? builtIn.MaxStations,
            MaxHorizonDays = Read(HorizonSetting) ?? builtIn.MaxHorizonDays,
            MaxGraphNodes = Read(GraphSetting) ?? builtIn.MaxGraphNodes,
            MaxPeriods = Read(PeriodsSetting) ?? builtIn.MaxPeriods,
            MaxForecastValues = Read(ForecastSetting) ?? builtIn.MaxForecastValues,
            MaxLatticePoints = Read(LatticeSetting) ?? builtIn.MaxLatticePoints,
            MaxCorners = Read(CornersSetting) ?? builtIn.MaxCorners,
            MaxProviderEntries = Read(ProviderSetting) ?? builtIn.MaxProviderEntries,
            MaxZones = Read(ZonesSetting) ?? builtIn.MaxZones,
            MaxTasks = Read(TasksSetting) ?? builtIn.MaxTasks,
            MaxTaskPeriods = Read(TaskPeriodsSetting) ?? builtIn.MaxTaskPeriods,
        };

        long? Read(string name) => settings(name) is not { Length: > 0 } text ? null
            : long.TryParse(text, CultureInfo.InvariantCulture, out var value) && value > 0 ? value
            : throw new InputException(new InputProblem("environment", name, text, "must be a whole number above 0"));
    }

    private static string Exceeded(string what, long limit, string setting) =>
        FormattableString.Invariant($"{what} is over the limit of {limit:N0}; to allow more, set the environment variable {setting}");

    internal void RequireSize(Place place, double bytes, string what = "the size") =>
        Require(place, bytes / 1e6, MaxFileMegabytes, $"{what} in megabytes", FileSetting);

    internal void RequireDepth(Place place, int depth) => Require(place, depth, MaxDepth, "the depth of nesting", DepthSetting);

    internal void RequireValues(Place place, long count) => Require(place, count, MaxValues, "the number of values", ValuesSetting);

    internal void RequireSatellites(Place place, long count) =>
        Require(place, count, MaxSatellites, "the number of satellites", SatellitesSetting);

    internal void RequireTargets(Place place, long count) => Require(place, count, MaxTargets, "the number of targets", TargetsSetting);

    internal void RequireStations(Place place, long count) => Require(place, count, MaxStations, "the number of stations", StationsSetting);

    internal void RequireZones(Place place, long count) => Require(place, count, MaxZones, "the number of zones", ZonesSetting);

    internal void RequireTasks(Place place, long count) => Require(place, count, MaxTasks, "the number of tasks", TasksSetting);

    internal void RequireTaskPeriods(Place place, double count, string busiest) => Require(
        place, count, MaxTaskPeriods, $"the number of times that tasks fall due in the horizon (most of all {busiest})",
        TaskPeriodsSetting);

    internal void RequireHorizon(Place place, double days) => Require(place, days, MaxHorizonDays, "the horizon in days", HorizonSetting);

    internal void RequireGraph(Place place, double nodes) =>
        Require(
            place,
            nodes,
            MaxGraphNodes,
            "the estimated number of graph nodes (a longer step or a shorter horizon lowers it)",
            GraphSetting);

    internal void RequirePeriods(Place place, double count, string busiest) =>
        Require(place, count, MaxPeriods, $"the number of periods in the horizon (raise repeat.everySeconds of {busiest})", PeriodsSetting);

    internal void RequireForecast(Place place, long count) =>
        Require(place, count, MaxForecastValues, "the forecast's points times its times", ForecastSetting);

    internal void RequireLattice(Place place, double count, string advice) =>
        Require(place, Math.Round(count), MaxLatticePoints, $"the number of lattice points ({advice})", LatticeSetting);

    internal void RequireCorners(Place place, long count) =>
        Require(place, count, MaxCorners, "the number of corners (simplify the outline)", CornersSetting);

    internal void RequireProviderEntries(Place place, long count, string list) =>
        Require(place, count, MaxProviderEntries, $"the number of a station's {list}", ProviderSetting);

    private static void Require(Place place, double found, long limit, string what, string setting)
    {
        if (found > limit)
        {
            throw place.Refusal(Exceeded(what, limit, setting), found.ToString("#,0.##", CultureInfo.InvariantCulture));
        }
    }
}
