using System.Net;
using Orbitflow.Artifacts;
using Orbitflow.Contracts;

namespace Orbitflow.Publisher;

/// <summary>Writes <c>report.html</c>: one file that opens offline.</summary>
public static class ReportWriter
{
    public static void Write(Stream stream, Mission mission, Schedule schedule, Plan? plan)
    {
        using var writer = new StreamWriter(stream, leaveOpen: true);
        var summary = ScheduleSummary.Of(mission, schedule);
        writer.Write($"<!doctype html><meta charset=\"utf-8\"><title>Orbitflow</title><h1>{WebUtility.HtmlEncode(mission.Id)}</h1>");
        writer.Write($"<p>Objective {summary.Objective:0.00}, {summary.Images} images, {summary.Contacts} contacts.</p>");
    }
}
