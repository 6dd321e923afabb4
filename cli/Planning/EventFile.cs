using Orbitflow.Contracts;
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
            return CloudEventReader.ReadAll(TextFile.ReadAsUtf8(path)) is [_, ..] events
                ? events.Select(each => new EventFile(path, each))
                : throw new CommandException($"{path} holds no event");
        }
        catch (EventRejectedException rejected)
        {
            throw new CommandException($"{path}: {rejected.Message}");
        }
    }

    public CommandException Rejected(string reason) => new($"{Place}: {reason}");
}
