namespace Orbitflow.Input;

internal static class StateRow
{
    /// <summary>
    /// A row of an ephemeris from the text of a position and perhaps a velocity, with its seconds still to be set.
    /// Null if one of them is no number.
    /// </summary>
    public static double[]? From(ReadOnlySpan<string> numbers, double unitsPerKm = 1)
    {
        var row = new double[7];
        for (var index = 0; index < numbers.Length; index++)
        {
            if (!Scalars.TryNumber(numbers[index], out var value))
            {
                return null;
            }

            row[index + 1] = value / unitsPerKm;
        }

        return row;
    }
}
