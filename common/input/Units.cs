namespace Orbitflow.Input;

/// <summary>The units of one kind of quantity, each with the factor that turns it into the mission's own.</summary>
internal sealed class Units
{
    private readonly Dictionary<string, double> factors;

    private Units(string examples, params (double Factor, string Names)[] units)
    {
        Examples = examples;
        factors = units.SelectMany(unit => unit.Names.Split(' '), (unit, name) => (name, unit.Factor)).ToDictionary();
    }

    public static Units Length { get; } = new(
        "m, km or ft",
        (1, "m meter meters metre metres masl"),
        (1000, "km kilometer kilometers kilometre kilometres"),
        (0.01, "cm centimeters centimetres"),
        (0.3048, "ft foot feet"),
        (0.9144, "yd yard yards"));

    public static Units Angle { get; } = new("deg or rad", (1, "deg degs degree degrees dd"), (180 / Math.PI, "rad radian radians"));

    public static Units Time { get; } = new(
        "s, min or h",
        (0.001, "ms millisecond milliseconds"),
        (1, "s sec secs second seconds"),
        (60, "min mins minute minutes"),
        (3600, "h hr hrs hour hours"),
        (86_400, "day days"));

    public static Units Data { get; } = new(
        "MB, GB or Gbit",
        (1e-6, "byte bytes"),
        (0.001, "kb kilobyte kilobytes"),
        (1, "mb mbyte mbytes megabyte megabytes"),
        (1000, "gb gbyte gbytes gigabyte gigabytes"),
        (1e6, "tb terabyte terabytes"),
        (1.048576, "mib"),
        (1073.741824, "gib"),
        (0.125, "mbit mbits megabit megabits"),
        (125, "gbit gbits gigabit gigabits"));

    public static Units Rate { get; } = new(
        "Mbps, Gbps or MB/s",
        (1e-6, "bps bitps"),
        (0.001, "kbps kbitps"),
        (1, "mbps mbitps mbitsps"),
        (1000, "gbps gbitps gbitsps"));

    public string Examples { get; }

    public static bool IsKnown(string text) => Array.Exists([Length, Angle, Time, Data, Rate], units => units.FactorOf(text) is not null);

    /// <summary>Null if the text is no such unit. Case counts only in a rate, where a capital B among small letters means bytes.</summary>
    public double? FactorOf(string text)
    {
        var spelt = text.Replace('/', 'p').Replace("°", "deg", StringComparison.Ordinal).Replace("º", "deg", StringComparison.Ordinal);
        spelt = this == Length && spelt is "'" or "′" ? "ft" : spelt;
        var isBytes = this == Rate && spelt.Contains("Bps", StringComparison.Ordinal);
        return factors.TryGetValue(Synonyms.Key(spelt), out var factor) ? factor * (isBytes ? 8 : 1) : null;
    }
}
