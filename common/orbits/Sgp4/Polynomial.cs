namespace Orbitflow.Orbits.Sgp4;

internal static class Polynomial
{
    /// <summary>c0 + c1 x + c2 x² + c3 x³.</summary>
    public static double At(double x, double c0, double c1, double c2, double c3 = 0) => c0 + (x * (c1 + (x * (c2 + (x * c3)))));
}
