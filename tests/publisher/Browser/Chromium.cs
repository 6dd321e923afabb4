using Microsoft.Playwright;

namespace Orbitflow.Publisher.Tests;

/// <summary>One headless browser for a class of tests. They skip where there is none.</summary>
public sealed class Chromium : IAsyncLifetime
{
    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];

    private IPlaywright playwright;
    private IBrowser browser;

    public async ValueTask InitializeAsync()
    {
        var folders = Environment.GetEnvironmentVariable("PATH")?.Split(Path.PathSeparator) ?? [];
        if (folders.SelectMany(folder => Names.Select(name => Path.Combine(folder, name))).FirstOrDefault(File.Exists) is { } executable)
        {
            Assertions.SetDefaultExpectTimeout(30_000);
            playwright = await Playwright.CreateAsync();
            browser = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = executable });
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (browser is not null)
        {
            await browser.DisposeAsync();
        }

        playwright?.Dispose();
    }

    internal async Task<Tab> OpenAsync(Uri address)
    {
        Assert.SkipWhen(browser is null, "There is no chromium on the PATH.");
        var tab =
            new Tab(await browser.NewPageAsync(new() { ViewportSize = new() { Width = 1400, Height = 1000 }, TimezoneId = "Asia/Tokyo" }));
        await tab.Page.GotoAsync(address.AbsoluteUri);
        return tab;
    }
}

/// <summary>An open page. Closing it fails the test if a script threw, or if the page's own policy had to block something.</summary>
internal sealed class Tab : IAsyncDisposable
{
    private readonly List<string> errors = [];

    public Tab(IPage page)
    {
        Page = page;
        page.PageError += (_, error) => errors.Add(error);
        page.Console += (_, message) => errors.AddRange(message.Text.Contains("Content Security Policy") ? [message.Text] : []);
        page.Request += (_, request) => Requests.Add(request.Url);
    }

    public IPage Page { get; }

    public List<string> Requests { get; } = [];

    public ILocator this[string selector] => Page.Locator(selector);

    public Task ShowsAsync(string selector, string text) => Assertions.Expect(this[selector]).ToContainTextAsync(text);

    public Task PressAsync(string button) => Page.GetByRole(AriaRole.Button, new() { Name = button, Exact = true }).ClickAsync();

    /// <summary>What the last canvas in an element shows, once pending drawing is done.</summary>
    public Task<string> PictureAsync(string selector) => this[$"{selector} canvas"].Last.EvaluateAsync<string>(
        "canvas => new Promise(done => requestAnimationFrame(() => requestAnimationFrame(() => done(canvas.toDataURL()))))");

    public async ValueTask DisposeAsync()
    {
        await Page.CloseAsync();
        Assert.Empty(errors);
    }
}
