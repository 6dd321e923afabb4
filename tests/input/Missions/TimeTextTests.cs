namespace Orbitflow.Input.Tests.Missions;

public class TimeTextTests
{
    [Theory]
    [InlineData("2026-03-01T00:00:00Z")]
    [InlineData("2026-03-01t00:00:00.000z")]
    [InlineData("2026-03-01 00:00:00")]
    [InlineData("2026-03-01")]
    [InlineData("2026-03-01T05:45:00+05:45")]
    [InlineData("2026-02-28 16:00 -0800")]
    [InlineData("2026-060T00:00:00")]
    [InlineData("2026-02-28T23:59:60Z")]
    [InlineData("2026-02-28T23:59:59.99999999Z")]
    [InlineData("2026-02-28T24:00:00Z")]
    [InlineData("20260301T000000Z")]
    [InlineData("1 Mar 2026 00:00:00.000")]
    [InlineData("March 1, 2026 12:00 AM UTC")]
    public void EachSpelling_IsTheSameMomentInUtc(string text)
    {
        Assert.True(TimeText.TryParse(text, out var moment));
        Assert.Equal("2026-03-01T00:00:00.0000000+00:00", moment.ToString("O"));
    }

    [Theory]
    [InlineData("01/03/2026")]
    [InlineData("01.03.26 10:00")]
    [InlineData("2026-02-29")]
    [InlineData("2026-366")]
    [InlineData("2026-03-01T24:00:01Z")]
    [InlineData("2026-03-01 10:00 CST")]
    [InlineData("0001-01-01T00:00:00+01:00")]
    [InlineData("46082.5")]
    [InlineData("")]
    public void WhatIsAmbiguousOrImpossible_IsRefused(string text) => Assert.False(TimeText.TryParse(text, out _));

    [Fact]
    public void RandomMoments_WithRandomOffsets_ReadBack()
    {
        var random = new Random(6);
        for (var round = 0; round < 5000; round++)
        {
            var moment = DateTimeOffset.UnixEpoch.AddTicks(random.NextInt64(TimeSpan.TicksPerDay * 80_000));
            var text = moment.ToOffset(TimeSpan.FromMinutes(random.Next(-840, 841))).ToString("O");
            Assert.True(TimeText.TryParse(text, out var read), text);
            Assert.Equal(moment, read);
        }
    }
}
