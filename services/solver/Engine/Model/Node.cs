using System.Numerics;
using Orbitflow.Contracts;

namespace Orbitflow.Solver.Model;

/// <summary>In the order that nodes of one step are sorted: a contact ends, images are taken, a contact begins.</summary>
internal enum NodeKind : byte
{
    Start,

    /// <summary>A moment in a contact that has met its minimum length: it may end here, or go on.</summary>
    Hold,

    /// <summary>A stay of a fixed length: an image, or a task, which is an image with the sensor off.</summary>
    Image,

    /// <summary>A contact begins. Its arc covers the whole minimum length, and takes the antenna's setup steps before it.</summary>
    Open,
}

/// <summary>
/// What a route does at a node. A switch on this has no default arm, so the compiler finds each place that a new kind needs.
/// </summary>
internal enum ActivityKind : byte
{
    Image,
    Contact,
}

internal enum ImageForm : byte
{
    /// <summary>One image that serves its whole request.</summary>
    Single,

    /// <summary>One view of a stereo set. Bounds are proven on these, and routes are made of them.</summary>
    View,

    /// <summary>Views back to back that make a whole set, so that a search can take them as one. No route holds the node itself.</summary>
    Set,

    Sweep,
}

/// <summary>One node of a <see cref="Network"/>. Slews lead out of start, hold and image nodes, and into image and open nodes.</summary>
internal struct Node
{
    public const int None = -1;

    public Vector3 In;
    public Vector3 Out;

    /// <summary>When an image or an opening arc ends, or the moment of any other node.</summary>
    public double EndSeconds;

    /// <summary>What an image puts on board.</summary>
    public double Megabytes;

    public int Step;
    public int BackboneStep;
    public int LastNodeBeforeBackbone;

    /// <summary>What this node serves, as an index into the <see cref="RequestTable"/>.</summary>
    public int Request;

    /// <summary>The step of this network's first node for the same request.</summary>
    public int RequestFirstStep;

    /// <summary>An index into the network's windows for a contact, and into its views, sets or sweeps for an image of that form.
    /// For a task, how many other nodes lie so near that it may keep the satellite from them.</summary>
    public int Detail;

    /// <summary>The hold node that a contact's arc leads to.</summary>
    public int Next;

    /// <summary>The share of its request's score that an image earns. A sweep's is before cloud, and is for each point.</summary>
    public float Share;

    /// <summary>What the search gains by keeping this activity of the previous schedule.</summary>
    public float StabilityBonus;

    /// <summary>The most that a route can gain by using this image only as a stepping stone between two others.</summary>
    public float SteppingStoneGain;

    public NodeKind Kind;
    public ImageForm Form;

    /// <summary>An opening arc long enough to be a health contact.</summary>
    public bool IsHealthContact;

    /// <summary>A contact of a steered antenna, which goes on beside whatever the body does.</summary>
    public bool LeavesBodyFree;
    public bool WasPlanned;
    public bool ServesPin;
    public bool IsTask;

    /// <summary>An index into its satellite's sensors. It is 0 for anything but an image in a mode.</summary>
    public byte Mode;

    public readonly bool IsEntry => Kind >= NodeKind.Image;

    public readonly bool IsContact => Kind is NodeKind.Hold or NodeKind.Open;

    public readonly ActivityKind Activity => Kind switch
    {
        NodeKind.Image => ActivityKind.Image,
        NodeKind.Open or NodeKind.Hold => ActivityKind.Contact,
        NodeKind.Start => throw new InvalidOperationException("The start node is no activity."),
    };

    /// <summary>The node's request, if this node serves all of it. Otherwise <see cref="None"/>.</summary>
    public readonly int WholeRequest => Form is ImageForm.Single or ImageForm.Set ? Request : None;

    /// <summary>Whether going from one node's mode straight to another's takes the satellite's time for a change.</summary>
    public static bool ChangesMode(byte from, byte to) => from != to && from != 0 && to != 0;

    public static Node At(NodeKind kind, int step, double endSeconds) =>
        new() { Kind = kind, Step = step, EndSeconds = endSeconds, Request = None, Detail = None, Next = None };
}

/// <summary>A node of some satellite's network.</summary>
internal readonly record struct NodeRef(int Satellite, int Node);
