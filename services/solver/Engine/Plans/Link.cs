using Orbitflow.Artifacts;
using Orbitflow.Solver.Model;

namespace Orbitflow.Solver.Plans;

/// <summary>The contacts of a steered antenna, in time order. Each sends whenever a finished image is on board.</summary>
internal sealed class Link
{
    private readonly LinkPiece[] pieces;
    private readonly double[] endsSeconds;
    private readonly ObjectiveTerms terms;

    public Link(LinkPiece[] pieces, ObjectiveTerms terms)
    {
        this.pieces = pieces;
        this.terms = terms;
        endsSeconds = Array.ConvertAll(pieces, piece => piece.EndSeconds);
    }

    /// <summary>If set, the megabytes that each piece sends are added to it.</summary>
    public double[]? SentMegabytes { get; set; }

    /// <summary>If set, each time in which a piece is sending is added to it.</summary>
    public List<(int Piece, Interval Time)>? Busy { get; init; }

    public int Count => pieces.Length;

    public IReadOnlyList<Interval> Times => Array.ConvertAll(pieces, piece => new Interval(piece.StartSeconds, piece.EndSeconds));

    /// <summary>The link that a route's contacts make. Null for a fixed antenna, whose contacts are steps of the route itself.</summary>
    public static Link? Of(Network network, Visit[] visits) =>
        network.Craft.IsSteered ? new(Route.LinkPiecesOf(network, visits), network.Craft.Objective) : null;

    /// <summary>The same link, with others in place of one piece.</summary>
    public Link With(int piece, LinkPiece[] others) => new([.. pieces.AsSpan(..piece), .. others, .. pieces.AsSpan((piece + 1)..)], terms);

    /// <summary>Sends all that it can between two moments. False if an image is then late.</summary>
    /// <param name="state">Its memory, and what the piece under way has sent.</param>
    /// <param name="fromSeconds">The moment that the state is of.</param>
    /// <param name="toSeconds">The moment to bring it to.</param>
    /// <param name="unfinishedMegabytes">On board, and still being taken.</param>
    /// <param name="value">Takes what the data earns.</param>
    public bool TryDrain(ref Resources state, double fromSeconds, double toSeconds, double unfinishedMegabytes, ref double value)
    {
        ref var memory = ref state.Memory;
        for (var n = endsSeconds.CountUpTo(fromSeconds); n < pieces.Length && pieces[n].StartSeconds < toSeconds; n++)
        {
            ref readonly var piece = ref pieces[n];
            var startSeconds = double.MaxNative(fromSeconds, piece.StartSeconds);
            var carried = piece.Rate.MegabytesBetween(startSeconds, double.MinNative(toSeconds, piece.EndSeconds));
            state.SentByPiece = startSeconds == piece.StartSeconds ? 0 : state.SentByPiece;
            var sent = Math.Min(Math.Min(carried, piece.MostMegabytes - state.SentByPiece), memory.HeldMegabytes - unfinishedMegabytes);
            if (sent <= 0)
            {
                continue;
            }

            state.SentByPiece += double.IsFinite(piece.MostMegabytes) ? sent : 0;
            value += terms.ContactValue(sent, piece.ScorePerMegabyte, piece.Rate, startSeconds);
            SentMegabytes?[n] += sent;
            Busy?.Add((n, new(startSeconds, piece.Rate.EndOfSending(startSeconds, sent))));
            if (piece.KeepsItsFiles)
            {
                memory.HeldMegabytes -= sent;
            }
            else if (!memory.TrySend(sent, piece.Rate, startSeconds))
            {
                return false;
            }
        }

        return !memory.IsLateBy(toSeconds);
    }

    /// <summary>Brings memory from a moment to the end of an image, which it takes in. False if it has no room, or one is late.</summary>
    public bool TryTake(ref Resources state, Network network, double fromSeconds, int image, ref double value)
    {
        ref readonly var node = ref network.Nodes[image];
        var startSeconds = network.StartSecondsOf(image);
        return TryDrain(ref state, fromSeconds, startSeconds, 0, ref value)
            && network.Craft.HasRoomFor(state.Memory.HeldMegabytes += node.Megabytes)
            && TryDrain(ref state, startSeconds, node.EndSeconds, node.Megabytes, ref value)
            && state.Memory.TryOwe(network, node);
    }

    /// <summary>Whether all that has a deadline goes down in time, if nothing more is taken.</summary>
    public bool CanDeliver(Resources state, double fromSeconds)
    {
        var value = 0.0;
        var last = state.Memory.Owed;
        while (last?.Later is { } later)
        {
            last = later;
        }

        return last is null || (TryDrain(ref state, fromSeconds, last.DueSeconds, 0, ref value) && state.Memory.Owed is null);
    }
}
