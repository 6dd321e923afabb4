namespace Orbitflow.Contracts;

/// <summary>What a station charges, in the mission's own unit of money. A begun minute is paid in full.</summary>
public sealed record ContactCost(double PerContact = 0, double PerMinute = 0);

/// <summary>How far ahead a station's provider must be told.</summary>
/// <param name="LeadSeconds">A contact must be asked for at least this long before its start.</param>
/// <param name="CancelSeconds">A booking can be given back, free, until this long before its start. Null means 900, or the lead.</param>
public sealed record BookingTerms(double LeadSeconds, double? CancelSeconds = null);

/// <summary>Time on an antenna that the provider has confirmed for one satellite. It holds at most one contact.</summary>
/// <param name="Satellite">The satellite's id.</param>
/// <param name="Start">When the antenna is first the satellite's.</param>
/// <param name="End">When it no longer is.</param>
/// <param name="Antenna">Counted from 1.</param>
/// <param name="Reference">The provider's own name for the booking.</param>
public sealed record Booking(string Satellite, DateTimeOffset Start, DateTimeOffset End, int Antenna = 1, string? Reference = null);

/// <summary>A time in which the provider takes requests. With no satellite, it takes them for any.</summary>
public sealed record Offer(DateTimeOffset Start, DateTimeOffset End, string? Satellite = null);

/// <summary>A request that the provider would not grant. The pass that it lies in is not asked for again.</summary>
public sealed record Refusal(string Satellite, DateTimeOffset Start, DateTimeOffset End);

/// <summary>Money spent on a contact or a booking that the mission no longer holds. It counts towards the budget of its day.</summary>
public sealed record Payment(string Station, string Satellite, DateTimeOffset Start, double Cost);
