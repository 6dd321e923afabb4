// What to ask the providers for, and what to give back, each by its deadline.
const USUAL_CANCEL_SECONDS = 900;

/** @param {Booking} booking */
const termsOf = ({ station }) => openMission().setup.mission.stations.find(({ id }) => id === station)?.booking ?? { leadSeconds: 0 };

/**
 * The provider takes no request after this.
 * @param {Booking} booking
 */
const lastRequestOf = booking => timeAfter(booking.start, -termsOf(booking).leadSeconds);

/**
 * By then a request must have its answer, and a booking can still be given back for nothing.
 * @param {Booking} booking
 */
function lastChanceOf(booking) {
  const { leadSeconds, cancelSeconds = USUAL_CANCEL_SECONDS } = termsOf(booking);
  return timeAfter(booking.start, -Math.min(leadSeconds, cancelSeconds));
}

/** @type {[state: BookingState, title: string, deadlines: Record<string, (booking: Booking) => string>, whenEmpty: string][]} */
const BOOKING_LISTS = [
  ['wanted', 'To book', { 'Ask by': lastRequestOf, 'Needs an answer by': lastChanceOf }, 'No pass is waiting to be booked.'],
  ['unwanted', 'To give back', { 'Free until': lastChanceOf }, 'No booking is to be given back.'],
  ['confirmed', 'Booked', {}, 'No pass is booked.'],
];

/** @type {View} */
const bookingsView = host => async () => {
  const { entry } = openMission();
  /** @type {Booking[]} */
  const bookings = entry.publishedRun ? await getList(pathInMission('bookings')) : [];
  const save = () =>
    download(
      withQuery(pathInMission('bookings'), { format: 'csv', excel: true }),
      [entry.id, 'bookings', `run-${entry.publishedRun}`],
      'csv',
    );
  fill(
    host,
    bookings.length > 0 && actionButtons([['Save as CSV', save]]),
    BOOKING_LISTS.map(([bookingState, title, deadlines, whenEmpty]) => {
      const [firstDue = lastChanceOf] = Object.values(deadlines);
      const own = bookings
        .filter(booking => booking.state === bookingState)
        .sort((a, b) => Date.parse(firstDue(a)) - Date.parse(firstDue(b)));
      /** @type {Column<Booking>[]} */
      const due = Object.entries(deadlines).map(([name, timeOf]) => ({
        title: name,
        cell: booking => h('b', {}, deadlineText(timeOf(booking))),
      }));
      return card(
        `${title}: ${own.length}`,
        false,
        pagedTable(
          bookingState,
          [
            ...due,
            { title: 'Station', cell: booking => antennaText(booking) },
            { title: 'Satellite', cell: booking => nameOf('satellite', booking.satellite) },
            { title: 'Pass', cell: booking => spanText(booking) },
            { title: 'Cost', isNumeric: true, cell: booking => numberText(booking.cost, 2) },
            { title: 'Reference', cell: booking => booking.reference },
            { title: '', cell: booking => actionButtons(bookingActions(booking), passText(booking)) },
          ],
          own,
          whenEmpty,
        ),
      );
    }),
  );
};
