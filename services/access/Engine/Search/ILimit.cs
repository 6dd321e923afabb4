namespace Orbitflow.Access;

/// <summary>A condition in time, as a smooth margin that is negative exactly where the condition fails.</summary>
internal interface ILimit
{
    /// <summary>A bound on the size of the margin's second derivative. It is what proves that no window hides between samples.</summary>
    double MostBend { get; }

    double MarginAt(double seconds);
}

/// <summary>Holds where another limit fails.</summary>
internal readonly struct Not<TLimit>(TLimit limit) : ILimit
    where TLimit : struct, ILimit
{
    public double MostBend => limit.MostBend;

    public double MarginAt(double seconds) => -limit.MarginAt(seconds);
}
