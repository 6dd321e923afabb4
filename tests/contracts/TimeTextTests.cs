using System.Text.Json;

namespace Orbitflow.Contracts.Tests;

public class TimeTextTests
{
    [Theory]
    [InlineData("2026-06-21T08:00:00Z", "2026-06-21T08:00:00Z")]
    [InlineData("2026-06-21T10:00:10.250+02:00", "2026-06-21T08:00:10.25Z")]
    [InlineData("0001-01-01T00:00:00.0000001Z", "0001-01-01T00:00:00.0000001Z")]
    public void ATime_IsWrittenInUtc_WithOnlyTheDecimalsThatItNeeds(string given, string written)
    {
        var moment = JsonSerializer.Deserialize<DateTimeOffset>($"\"{given}\"");

        Assert.Equal(written, OrbitflowJson.FormatTime(moment));
        Assert.Equal($"\"{written}\"", JsonSerializer.Serialize(moment, OrbitflowJson.Compact));
    }
}
