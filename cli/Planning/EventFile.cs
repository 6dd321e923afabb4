using System.Text;
using Orbitflow.Contracts;
using Orbitflow.Input;
using Orbitflow.Tasking;

namespace Orbitflow.Cli.Planning;

/// <summary>An event, and the file that it came from.</summary>
internal sealed record EventFile(string Path, CloudEvent Event)
{
    public string Place => $"{Path}: event {Event.Id}";

    public static IEnumerable<EventFile> Read(string path)
    {
        try
        {
            return CloudEventReader.ReadAll(ReadText(path)) is [_, ..] events
                ? events.Select(each => new EventFile(path, each))
                : throw new CommandException($"{path} holds no event");
        }
        catch (EventRejectedException rejected)
        {
            throw new CommandException($"{path}: {rejected.Message}");
        }
    }

    public CommandException Rejected(string reason) => new($"{Place}: {reason}");

    public static byte[] ReadText(string path)
    {
        var limit = InputLimits.FromEnvironment().MaxFileMegabytes;
        if (!File.Exists(path) || new FileInfo(path).Length > limit * 1e6)
        {
            throw new CommandException(
                File.Exists(path)
                    ? $"{path} is over the limit of {limit} MB, which ORBITFLOW_MAX_FILE_MEGABYTES sets"
                    : $"{path}: there is no such file");
        }

        // PowerShell redirects to UTF-16.
        var bytes = File.ReadAllBytes(path);
        return bytes is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] ? Encoding.UTF8.GetBytes(File.ReadAllText(path)) : bytes;
    }
}
