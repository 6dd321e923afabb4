using static Orbitflow.Orbits.Sgp4.Polynomial;

namespace Orbitflow.Orbits.Sgp4;

/// <summary>
/// One tesseral harmonic's pull on the mean motion: Amplitude × sin(Perigees × perigee + Longitudes × longitude − Phase).
/// Each amplitude is the harmonic's strength times Kaula's function F of the inclination and a fit G in the eccentricity.
/// </summary>
internal readonly record struct ResonantTerm(double Amplitude, int Perigees, int Longitudes, double Phase)
{
    public static ResonantTerm[] OneDay(in MeanElements orbit)
    {
        var (sin, cos) = Math.SinCos(orbit.Inclination);
        var e2 = orbit.Eccentricity * orbit.Eccentricity;
        var f311 = (0.9375 * sin * sin * (1 + (3 * cos))) - (0.75 * (1 + cos));
        var f220 = 0.75 * Math.Pow(1 + cos, 2);
        var f330 = 1.875 * Math.Pow(1 + cos, 3);
        return
        [
            new(Scale(orbit, degree: 3) * 2.1460748e-6 * f311 * (1 + (2 * e2)), 0, 1, 0.13130908),
            new(Scale(orbit, degree: 2) * 2 * 1.7891679e-6 * f220 * At(e2, 1, -2.5, 0.8125), 0, 2, 2 * 2.8843198),
            new(Scale(orbit, degree: 3) * 3 * 2.2123015e-7 * f330 * At(e2, 1, -6, 6.60937), 0, 3, 3 * 0.37448087),
        ];
    }

    public static ResonantTerm[] HalfDay(in MeanElements orbit)
    {
        var (sin, cos) = Math.SinCos(orbit.Inclination);
        var (e, sin2) = (orbit.Eccentricity, sin * sin);
        var f220 = 0.75 * Math.Pow(1 + cos, 2);
        var f522 = 9.84375 * sin * ((sin2 * At(cos, 1, -2, -5)) + (0.33333333 * At(cos, -2, 4, 6)));
        var f523 = sin * ((4.92187512 * sin2 * At(cos, -2, -4, 10)) + (6.56250012 * At(cos, 1, 2, -3)));
        var f542 = 29.53125 * sin * (2 - (8 * cos) + (cos * cos * At(cos, -12, 8, 10)));
        var f543 = 29.53125 * sin * (-2 - (8 * cos) + (cos * cos * At(cos, 12, 8, -10)));

        var g201 = -0.306 - ((e - 0.64) * 0.44);
        var g211 = e <= 0.65 ? At(e, 3.616, -13.247, 16.29) : At(e, -72.099, 331.819, -508.738, 266.724);
        var g310 = e <= 0.65 ? At(e, -19.302, 117.39, -228.419, 156.591) : At(e, -346.844, 1582.851, -2415.925, 1246.113);
        var g322 = e <= 0.65 ? At(e, -18.9068, 109.7927, -214.6334, 146.5816) : At(e, -342.585, 1554.908, -2366.899, 1215.972);
        var g410 = e <= 0.65 ? At(e, -41.122, 242.694, -471.094, 313.953) : At(e, -1052.797, 4758.686, -7193.992, 3651.957);
        var g422 = e <= 0.65 ? At(e, -146.407, 841.88, -1629.014, 1083.435) : At(e, -3581.69, 16178.11, -24462.77, 12422.52);
        var g520 = e <= 0.65 ? At(e, -532.114, 3017.977, -5740.032, 3708.276)
            : e <= 0.715 ? At(e, 1464.74, -4664.75, 3763.64) : At(e, -5149.66, 29936.92, -54087.36, 31324.56);
        var g521 = e < 0.7 ? At(e, -822.71072, 4568.6173, -8491.4146, 5337.524) : At(e, -51752.104, 218913.95, -309468.16, 146349.42);
        var g532 = e < 0.7 ? At(e, -853.666, 4690.25, -8624.77, 5341.4) : At(e, -40023.88, 170470.89, -242699.48, 115605.82);
        var g533 = e < 0.7 ? At(e, -919.2277, 4988.61, -9064.77, 5542.21) : At(e, -37995.78, 161616.52, -229838.2, 109377.94);

        var (strength22, phase22) = (Scale(orbit, degree: 2) * 1.7891679e-6, 5.7686396);
        var (strength32, phase32) = (Scale(orbit, degree: 3) * 3.7393792e-7, 0.95240898);
        var (strength44, phase44) = (Scale(orbit, degree: 4) * 2 * 7.3636953e-9, 1.8014998);
        var (strength52, phase52) = (Scale(orbit, degree: 5) * 1.1428639e-7, 1.050833);
        var (strength54, phase54) = (Scale(orbit, degree: 5) * 2 * 2.1765803e-9, 4.4108898);
        return
        [
            new(strength22 * f220 * g201, 2, 1, phase22),
            new(strength22 * 1.5 * sin2 * g211, 0, 1, phase22),
            new(strength32 * 1.875 * sin * At(cos, 1, -2, -3) * g310, 1, 1, phase32),
            new(strength32 * -1.875 * sin * At(cos, 1, 2, -3) * g322, -1, 1, phase32),
            new(strength44 * 35 * sin2 * f220 * g410, 2, 2, phase44),
            new(strength44 * 39.375 * sin2 * sin2 * g422, 0, 2, phase44),
            new(strength52 * f522 * g520, 1, 1, phase52),
            new(strength52 * f523 * g532, -1, 1, phase52),
            new(strength54 * f542 * g521, 1, 2, phase54),
            new(strength54 * f543 * g533, -1, 2, phase54),
        ];
    }

    private static double Scale(in MeanElements orbit, int degree) =>
        3 * Math.Pow(orbit.MeanMotion, 2) / Math.Pow(orbit.SemiMajorAxis, degree);
}
