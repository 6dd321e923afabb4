using System.Runtime.InteropServices;

namespace Orbitflow.Cli.Planning;

/// <summary>Ctrl-C and SIGTERM. The first asks the command to wrap up, and the second ends the process.</summary>
internal sealed class Interrupts : IDisposable
{
    private readonly CancellationTokenSource first = new();
    private readonly CancellationTokenSource second = new();
    private readonly PosixSignalRegistration[] signals;

    public Interrupts() =>
        signals = [PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle), PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle)];

    public CancellationToken First => first.Token;

    /// <summary>What is registered here runs just before the process ends.</summary>
    public CancellationToken Second => second.Token;

    public void Dispose()
    {
        Array.ForEach(signals, signal => signal.Dispose());
        first.Dispose();
        second.Dispose();
    }

    private void Handle(PosixSignalContext signal)
    {
        signal.Cancel = true;
        if (!first.IsCancellationRequested)
        {
            first.Cancel();
            return;
        }

        second.Cancel();
        Environment.Exit(ExitCode.Interrupted);
    }
}
