namespace Orbitflow.Input;

/// <summary>What a column gives of its field.</summary>
internal enum Role
{
    Value,
    Minutes,
    Seconds,
    Hemisphere,

    /// <summary>Both coordinates, with that of the heading's field first.</summary>
    Pair,
    Date,
    TimeOfDay,
    Zone,
    Unit,
    Datum,

    /// <summary>The value, in a unit, zone or datum that is not known.</summary>
    Unknown,
}

/// <summary>What a header says. <paramref name="Field"/> is empty if it only qualifies some other column, as "unit" does.</summary>
internal sealed record Heading(string Field, Role Role)
{
    /// <summary>Lower is the better claim.</summary>
    public int Rank { get; init; }

    /// <summary>What comes before the field's own word, as a key.</summary>
    public string Prefix { get; init; } = "";

    /// <summary>Turns the header's unit into the field's. It is -1 for degrees south or west, and null if no unit is named.</summary>
    public double? Factor { get; init; }
    public Zone? Zone { get; init; }

    /// <summary>The header says local time, so some column must say where.</summary>
    public bool IsLocal { get; init; }

    /// <summary>The header promises degrees and minutes in one cell.</summary>
    public bool IsSexagesimal { get; init; }

    /// <summary>The header may mean something else, so the column counts only if its cells bear it out.</summary>
    public bool IsDoubtful { get; init; }
}
