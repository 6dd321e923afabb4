using System.Text.RegularExpressions;
using Orbitflow.Contracts;
using Orbitflow.Orbits;

namespace Orbitflow.Input;

/// <summary>
/// SP3, versions a to d: positions in km and perhaps velocities in dm/s, for any number of satellites at shared epochs.
/// Clocks, accuracies and flags are passed over.
/// </summary>
internal sealed partial class Sp3File(InputFile file, Tally tally)
{
    private const double DecimetresPerKm = 10_000;

    /// <summary>Some writers mark a missing position as they do a missing clock.</summary>
    private const double AbsentKm = 999_999;

    private readonly Dictionary<string, List<(Place Place, double[] Row)>> satellites = [];

    /// <summary>How many positions and velocities each epoch has.</summary>
    private readonly List<int> linesOfEpochs = [];
    private string frame = Frames.Itrf;
    private Node? scale;
    private DateTimeOffset? firstEpoch;
    private double? seconds;

    public static bool Recognises(InputFile file) => FirstLine().IsMatch(file.Head);

    public static List<OrbitRecord> Read(InputFile file, Tally tally) => new Sp3File(file, tally).ReadAll();

    private static string IdOf(string line) => line[1..4] switch
    {
        // Version a numbers GPS satellites and has no letter.
        [' ', .. var number] => $"G{number.Replace(' ', '0')}",
        var id => id.Replace(' ', '0'),
    };

    [GeneratedRegex(@"\A#[a-d ]?[PV ][0-9]{4} +[0-9]+ +[0-9]+ +[0-9]+ +[0-9]+ +[0-9.]+ +(?<epochs>[0-9]*)")]
    private static partial Regex FirstLine();

    [GeneratedRegex(@"\b(EME00|EME2K|J2000|GCRF|ICRF|TEME|TOD|MOD|ECI|INERT|B1950|EME50|M50|FK[45]|CIRS)\b")]
    private static partial Regex InertialFrame();

    private List<OrbitRecord> ReadAll()
    {
        var last = (file.Place, Text: "");
        foreach (var line in file.Lines())
        {
            ReadLine(line.Place, line.Text);
            last = line;
        }

        if (last.Text != "EOF")
        {
            RequireWholeWithoutEof(last.Place, last.Text);
        }

        var epoch = firstEpoch is { } stated ? TimeScales.ToUtc(file.Reading, scale ?? Node.Scalar(file.Place, "GPS"), stated) : default;
        return
        [
            .. from satellite in satellites
               where satellite.Value.Count > 0
               select new OrbitRecord(satellite.Key, null, satellite.Key, each =>
                   each with { Ephemeris = Tabulate(satellite.Value, epoch) }),
        ];
    }

    /// <summary>
    /// Some writers leave out the EOF line. The header's count of epochs, and a full last line, show that nothing else is missing.
    /// </summary>
    private void RequireWholeWithoutEof(Place place, string lastLine)
    {
        const int EndOfZColumn = 46;
        var stated = FirstLine().Match(file.Head).Groups["epochs"].Value;
        if (stated != $"{linesOfEpochs.Count}" || linesOfEpochs is not [.., var final]
            || (linesOfEpochs is [.., var previous, _] && final < previous) || lastLine.Length < EndOfZColumn)
        {
            throw place.Refusal(
                "the file ends here without EOF and before the last of its stated epochs is whole, so it was cut short", lastLine);
        }
    }

    private void ReadLine(Place place, string text)
    {
        switch (text)
        {
            case ['#', not '#', ..] when InertialFrame().Match(text) is { Success: true, Value: var label }:
                frame = EphemerisTable.ReadFrame(file.Reading, Node.Scalar(place, label is "EME00" or "EME2K" ? Frames.Eme2000 : label));
                break;
            case ['%', 'c', ..] when text.Split(' ', StringSplitOptions.RemoveEmptyEntries) is [_, _, _, not "ccc" and var system, ..]:
                scale = scale is null || scale.Text == system
                    ? Node.Scalar(place, system)
                    : throw place.Refusal($"the time system changes from {scale.Text}", system);
                break;
            case ['*', ..]:
                ReadEpoch(place, text);
                break;
            case ['P' or 'V', _, _, _, _, ..] when seconds is not null:
                linesOfEpochs[^1]++;
                ReadVector(place, text);
                break;
            case ['#' or '+' or '%' or '/', ..] or ['E', 'P' or 'V', ..] or "EOF":
                break;
            default:
                file.Reading.Report(place.Problem("is no line of an SP3 file, or comes before its epoch", text));
                break;
        }
    }

    private void ReadEpoch(Place place, string text)
    {
        var parts = text[1..].Split(' ', StringSplitOptions.RemoveEmptyEntries);
        if (parts is not [var year, var month, var day, var hour, var minute, var second]
            || !TimeText.TryParse($"{year}-{month}-{day}", out var date) || date.Year == DateTime.MaxValue.Year
            || !IsUpTo(24, hour, out var hours) || !IsUpTo(60, minute, out var minutes) || !IsUpTo(61, second, out var exact))
        {
            throw place.Refusal("must be an epoch: year, month, day, hour, minute and second", text);
        }

        // A writer that rounds 59.99 up gives minute 60 or second 60, and means the next hour or minute.
        var moment = date.AddTicks((long)Math.Round(((hours * 3600) + (minutes * 60) + exact) * TimeSpan.TicksPerSecond));
        seconds = (moment - (firstEpoch ??= moment)).TotalSeconds;
        linesOfEpochs.Add(0);

        static bool IsUpTo(double most, string figure, out double value) =>
            Scalars.TryNumber(figure, out value) && value >= 0 && value <= most;
    }

    private void ReadVector(Place place, string text)
    {
        // A minus sign may take the last space between two columns.
        var numbers = text[4..].Replace("-", " -", StringComparison.Ordinal).Split(' ', StringSplitOptions.RemoveEmptyEntries);
        if (numbers.Length < 3 || StateRow.From(numbers.AsSpan(0, 3)) is not { } row)
        {
            file.Reading.Report(place.Problem("must be a satellite, then x, y and z", text));
            return;
        }

        var id = IdOf(text);
        tally.Add(id);
        var rows = satellites.TryGetValue(id, out var known) ? known : satellites[id] = [];
        var isAbsent = row is [_, 0, 0, 0, ..] or [_, >= AbsentKm, >= AbsentKm, >= AbsentKm, ..];
        if (text[0] == 'P' && !isAbsent)
        {
            row[0] = seconds!.Value;
            rows.Add((place, row));
        }
        else if (text[0] == 'V' && rows is [.., (_, var position)] && position[0] == seconds)
        {
            Array.ConvertAll(row[1..4], part => part / DecimetresPerKm).CopyTo(position, 4);
        }
    }

    private Ephemeris Tabulate(List<(Place Place, double[] Row)> states, DateTimeOffset epoch)
    {
        var isComplete = states.TrueForAll(state => state.Row is not [.., 0, 0, 0]);
        var isTrusted = isComplete && Velocities.AgreeWithPositions(states.ConvertAll(state => state.Row));
        if (isComplete && !isTrusted)
        {
            file.Reading.Warn(states[0].Place, "this satellite's velocities are not in dm/s, so they were found from its positions");
        }

        var table = new EphemerisTable(file.Reading) { LacksVelocities = !isTrusted };
        foreach (var (place, row) in states)
        {
            table.Add(isTrusted ? row : [.. row[..4], 0, 0, 0], place);
        }

        return new(table.Segments(frame, epoch, states[0].Place));
    }
}
