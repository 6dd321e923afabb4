namespace Orbitflow.Contracts;

/// <summary>Worst first.</summary>
public enum AlertLevel
{
    /// <summary>A satellite or a promise is at risk, or the mission has not been replanned.</summary>
    Critical,

    /// <summary>Something has been lost or set aside.</summary>
    Warning,

    /// <summary>Routine work that has a deadline.</summary>
    Due,
}

/// <summary>Where an operator deals with an alert.</summary>
public enum AlertTopic
{
    Plan,
    Orders,
    Fleet,
    Uploads,
    Bookings,
    History,
}

/// <summary>Something that needs an operator's attention. The optional fields name its cause.</summary>
public sealed record Alert(AlertLevel Level, AlertTopic Topic, string Text)
{
    public string? Satellite { get; init; }
    public string? Target { get; init; }
    public int? Run { get; init; }
}
