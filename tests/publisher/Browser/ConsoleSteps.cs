using Microsoft.Playwright;

namespace Orbitflow.Publisher.Tests;

/// <summary>What an operator does in the console.</summary>
internal static class ConsoleSteps
{
    public static Task OpenViewAsync(this Tab tab, string view) => tab[$"#views a[data-key={view}]"].ClickAsync();

    /// <summary>Presses a button among the actions of one thing.</summary>
    public static Task ActOnAsync(this Tab tab, string thing, string action) => tab.Page.GetByRole(AriaRole.Group, new() { Name = thing })
        .GetByRole(AriaRole.Button, new() { Name = action }).First.ClickAsync();

    public static async Task FillAsync(this Tab tab, params (string Field, object Value)[] entries)
    {
        foreach (var (field, value) in entries)
        {
            await tab[$"dialog [name='{field}']"].FillAsync(FormattableString.Invariant($"{value}"));
        }
    }

    public static Task ChooseFileAsync(this Tab tab, string field, params (string Name, string Text)[] files) =>
        tab[$"dialog [name={field}]"].SetInputFilesAsync(files.Select(file =>
            new FilePayload { Name = file.Name, MimeType = "text/plain", Buffer = System.Text.Encoding.UTF8.GetBytes(file.Text) }));

    public static Task SubmitAsync(this Tab tab) => tab["dialog .primary"].ClickAsync();

    /// <summary>Fills in the open form, sends it, and waits until the page has its plan.</summary>
    public static async Task SendAsync(this Tab tab, params (string Field, object Value)[] entries)
    {
        await tab.FillAsync(entries);
        await tab.SubmitAsync();
        await Assertions.Expect(tab["dialog"]).ToBeHiddenAsync();
        await tab.ShowsAsync("#news", "The new plan is published");
    }

    public static async Task<(string Name, string Text)> SavedAsync(this Tab tab, Func<Task> save)
    {
        var download = await tab.Page.RunAndWaitForDownloadAsync(save);
        return (download.SuggestedFilename, await File.ReadAllTextAsync(await download.PathAsync()));
    }
}
