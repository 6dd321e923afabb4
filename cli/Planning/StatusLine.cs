using Spectre.Console;

namespace Orbitflow.Cli.Planning;

/// <summary>One line with a spinner, which rewrites itself on a terminal until it is disposed of.</summary>
internal sealed class StatusLine : IDisposable
{
    private readonly TaskCompletionSource ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Task drawing;
    private StatusContext? status;

    public StatusLine(TextWriter terminal, string text)
    {
        var console = AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(terminal), Interactive = InteractionSupport.Yes });
        drawing = console.Status().StartAsync(Markup.Escape(text), context =>
        {
            status = context;
            return ended.Task;
        });
    }

    public void Show(string text) => status?.Status(Markup.Escape(text));

    public void Dispose()
    {
        ended.TrySetResult();
        drawing.GetAwaiter().GetResult();
    }
}
