using System.Security.Cryptography;
using System.Text;

namespace Orbitflow.Publisher;

/// <summary>A page joined from embedded files. Its policy lets only its own script and style run, whatever the data holds.</summary>
internal sealed class Page
{
    private static readonly string[] PlanStyles = ["theme.css", "layout.css", "views.css"];
    private static readonly string[] PlanScripts =
    [
        "dom.js", "format.js", "state.js", "plan.js", "tracks.js", "canvas.js", "gestures.js", "headline.js", "clock.js", "map-layers.js",
        "map.js", "timeline-drawing.js", "timeline.js", "chart.js", "curves.js", "limits.js", "targets.js", "inspector.js", "views.js",
        "timeline-marks.js", "map-marks.js", "deliveries.js",
    ];

    private static readonly string[] ConsoleScripts =
    [
        "service.js", "address.js", "desk.js", "wording.js", "event-text.js", "widgets.js", "shape-editor.js", "fields.js", "forms.js",
        "preview.js", "sending.js", "order-forms.js", "chances.js", "fleet-forms.js", "activity-forms.js", "rule-forms.js",
        "booking-forms.js", "mission-forms.js", "status-bar.js", "missions-view.js", "plan-view.js", "orders-view.js", "fleet-view.js",
        "uploads-view.js", "bookings-view.js", "results-view.js", "history-view.js", "console.js",
    ];

    private static readonly Lazy<Page> LazyReport = new(() => new(null, [], ["report.js"], "'none'"));
    private static readonly Lazy<Page> LazyLive = new(() => new("console.html", ["console.css"], ConsoleScripts, "'self'"));

    private readonly byte[] beforeData;
    private readonly byte[] afterData;

    private Page(string? markup, string[] styles, string[] scripts, string connectSource)
    {
        var style = Join([.. PlanStyles, .. styles]);
        var script = $"'use strict';\n(() => {{\n{Join([.. PlanScripts, .. scripts])}}})();";
        var policy = $"default-src 'none'; script-src {Hash(script)}; style-src {Hash(style)}; img-src data:; connect-src {connectSource}; "
            + "base-uri 'none'; form-action 'none'";
        beforeData = Encoding.UTF8.GetBytes($"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="{policy}">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>Orbitflow</title>
            <link rel="icon" href="data:image/svg+xml,{Uri.EscapeDataString(Read("icon.svg"))}">
            <style>{style}</style>
            </head>
            <body>
            {(markup is null ? "" : Read(markup))}{Read("plan.html")}
            <script type="application/json" id="coastlines">{Read("coastlines.json")}</script>
            <script type="application/json" id="plan-data">
            """);
        afterData = Encoding.UTF8.GetBytes($"</script>\n<script>{script}</script>\n</body>\n</html>\n");
    }

    public static Page Report => LazyReport.Value;

    public static Page Live => LazyLive.Value;

    public void Write(Stream stream, Action? writeData = null)
    {
        stream.Write(beforeData);
        writeData?.Invoke();
        stream.Write(afterData);
    }

    private static string Join(string[] names) => string.Join('\n', names.Select(Read));

    private static string Hash(string text) => $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(text)))}'";

    // Browsers hash a script after normalising its line ends.
    private static string Read(string name)
    {
        using var reader = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd().Replace("\r\n", "\n", StringComparison.Ordinal);
    }
}
