namespace Orbitflow.Contracts;

/// <summary>How long the lists of an announcement were before it was truncated.</summary>
public sealed record AnnouncementCounts(int Events, int Added = 0, int Removed = 0, int Moved = 0, int Cut = 0, int Resized = 0);
