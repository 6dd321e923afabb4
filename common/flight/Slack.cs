namespace Orbitflow.Flight;

/// <summary>How far past a limit a schedule may go, so that two sound models of the sky reach the same verdict.</summary>
public static class Slack
{
    public const double Degrees = 0.05;
    public const double Seconds = 0.02;
    public const double Megabytes = 0.01;
    internal const double ShadowKm = 5;
    public const double ShareOfLength = 0.001;
    public const double ShareOfBattery = 0.001;

    public static double OfObjective(double objective) => 1e-4 * Math.Max(1, Math.Abs(objective));
}
