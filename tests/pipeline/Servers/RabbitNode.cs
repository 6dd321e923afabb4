using System.Globalization;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;

namespace Orbitflow.Tests;

/// <summary>One RabbitMQ process on loopback.</summary>
internal sealed class RabbitNode(TempFolder home) : IDisposable
{
    public const string User = "orbitflow";
    public const string Password = "broker-password";

    private Dictionary<string, string> environment = [];
    private ChildProcess? server;

    public int Port { get; } = Ports.Next();

    public int TlsPort { get; } = Ports.Next();

    public string Name => $"test{Port}@localhost";

    /// <summary>Started, and neither killed nor paused since.</summary>
    public bool IsUp { get; private set; }

    public void Configure(Dictionary<string, string> sharedEnvironment, IEnumerable<string> settings)
    {
        string[] own = [$"listeners.tcp.default = 127.0.0.1:{Port}", $"listeners.ssl.default = 127.0.0.1:{TlsPort}"];
        environment = new(sharedEnvironment)
        {
            ["RABBITMQ_NODENAME"] = Name,
            ["RABBITMQ_DIST_PORT"] = $"{Ports.Next()}",
            ["RABBITMQ_CONFIG_FILE"] = home.Write($"{Port}.conf", string.Join('\n', [.. own, .. settings, ""])),
            ["RABBITMQ_PID_FILE"] = home[$"{Port}.pid"],
        };
    }

    public Task<IConnection> ConnectAsync() =>
        new ConnectionFactory
        {
            Uri = new($"amqp://{User}:{Password}@127.0.0.1:{Port}"),
            AutomaticRecoveryEnabled = false,
        }.CreateConnectionAsync();

    public async Task StartAsync()
    {
        server ??= new(ServerPrograms.FindRabbit("rabbitmq-server")!, [], environment);
        await Wait.UntilAsync(AnswersAsync, "the broker answers", everyMilliseconds: 250);
        IsUp = true;
    }

    /// <summary>Runs <c>rabbitmqctl</c>, and gives what it printed.</summary>
    public async Task<string> ControlAsync(params string[] args)
    {
        using var control = new ChildProcess(ServerPrograms.FindRabbit("rabbitmqctl")!, ["--quiet", .. args], environment);
        return await control.ExitCodeAsync() == 0 ? control.Output : throw new InvalidOperationException(control.Output);
    }

    public void Pause() => Signal("STOP", isUp: false);

    public void Resume() => Signal("CONT", isUp: true);

    public void Kill()
    {
        IsUp = false;
        server?.Dispose();
        server = null;
    }

    public void Dispose() => Kill();

    /// <summary>The process that was started is a shell, and the broker its child.</summary>
    private void Signal(string name, bool isUp)
    {
        ChildProcess.Signal(int.Parse(File.ReadAllText(environment["RABBITMQ_PID_FILE"]), CultureInfo.InvariantCulture), name);
        IsUp = isUp;
    }

    private async Task<bool> AnswersAsync()
    {
        try
        {
            await using var connection = server!.HasExited ? throw new InvalidOperationException(server.Output) : await ConnectAsync();
            return true;
        }
        catch (BrokerUnreachableException)
        {
            return false;
        }
    }
}
