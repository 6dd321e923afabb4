using System.Numerics;

namespace Orbitflow.Solver;

/// <summary>In the order that nodes of one step are sorted: a contact ends, images are taken, a contact begins.</summary>
internal enum NodeKind : byte
{
    Start,

    /// <summary>A moment in a contact that has met its minimum length: it may end here, or go on one step.</summary>
    Hold,
    Image,

    /// <summary>A contact begins. Its arc covers the whole minimum length, and takes the antenna's setup steps before it.</summary>
    Open,
}

/// <summary>One node of a <see cref="Network"/>. Slews lead out of start, hold and image nodes, and into image and open nodes.</summary>
internal struct Node
{
    public const int None = -1;

    public Vector3 In;
    public Vector3 Out;

    /// <summary>When an image or an opening arc ends, or the moment of any other node.</summary>
    public double EndSeconds;
    public int Step;
    public int BackboneStep;
    public int LastNodeBeforeBackbone;

    /// <summary>The target or pinned contact that this node serves, as an index into <see cref="TaskTable"/>.</summary>
    public int Task;

    /// <summary>The step of this network's first node for the same task.</summary>
    public int TaskFirstStep;

    /// <summary>For a contact, an index into <see cref="Network.Runs"/>.</summary>
    public int Run;

    /// <summary>The hold node that a contact's arc leads to.</summary>
    public int Next;

    /// <summary>What the search gains by keeping this activity of the previous schedule.</summary>
    public float StabilityBonus;

    /// <summary>The most that a route can gain by using this image only as a stepping stone between two others.</summary>
    public float SteppingStoneGain;
    public NodeKind Kind;

    /// <summary>An opening arc long enough to be a health contact.</summary>
    public bool IsHealthContact;

    /// <summary>An opening arc that could tell a waiting satellite of its new plan.</summary>
    public bool IsUplink;
    public bool WasPlanned;

    public readonly bool IsEntry => Kind >= NodeKind.Image;
}

/// <summary>A stretch of a pass in which one pool of antennas is in service for this satellite.</summary>
/// <param name="Pool">The antennas that could serve it.</param>
/// <param name="FirstStep">The first moment at which a contact may begin.</param>
/// <param name="LastStep">The last moment at which one may end.</param>
/// <param name="MegabytesPerSecond">The link rate.</param>
/// <param name="ScorePerMegabyte">The station's score over the satellite's memory.</param>
internal sealed record ContactRun(AntennaPool Pool, int FirstStep, int LastStep, double MegabytesPerSecond, double ScorePerMegabyte);
