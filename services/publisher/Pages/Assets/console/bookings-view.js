// What to ask the providers for, and what to give back, each by its deadline.
const USUAL_CANCEL_SECONDS = 900;

/** @type {[state: BookingState, title: string, deadline: string, whenEmpty: string][]} */
const BOOKING_LISTS = [
  ['wanted', 'To book', 'Needs an answer by', 'No pass is waiting to be booked.'],
  ['unwanted', 'To give back', 'Free until', 'No booking is to be given back.'],
  ['confirmed', 'Booked', '', 'No pass is booked.'],
];

/**
 * By then a request must have its answer, and a booking can still be given back for nothing.
 * @param {Booking} booking
 */
function lastChanceOf({ station, start }) {
  const terms = openMission().setup.mission.stations.find(({ id }) => id === station)?.booking;
  return timeAfter(start, terms ? -Math.min(terms.leadSeconds, terms.cancelSeconds ?? USUAL_CANCEL_SECONDS) : 0);
}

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
    BOOKING_LISTS.map(([bookingState, title, deadline, whenEmpty]) => {
      const own = bookings.filter(booking => booking.state === bookingState).sort((a, b) => lastChanceOf(a).localeCompare(lastChanceOf(b)));
      /** @type {Column<Booking>[]} */
      const due = deadline ? [{ title: deadline, cell: booking => h('b', {}, deadlineText(lastChanceOf(booking))) }] : [];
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
