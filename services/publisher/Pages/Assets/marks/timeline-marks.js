// What the timeline draws over its bare activities: modes, calls, pins, promises, bookings and the hours of zones.
/** @type {Record<BookingState, [text: string, colour: ColourName, dash: number[]]>} */
const BOOKING_MARKS = {
  wanted: ['Not yet booked', 'contact', [2, 2]],
  confirmed: ['Booked', 'contact', []],
  unwanted: ['To give back', 'missed', []],
};

/** @type {ColourName[]} */
const MODE_COLOURS = ['text', 'missed', 'chosen', 'contact', 'quiet'];

/** @type {WeakMap<DrawnPlan, string[]>} */
const modesByPlan = new WeakMap();

function modesInPlan() {
  const plan = drawnPlan();
  const modes = modesByPlan.get(plan) ?? [...new Set(plan.activities.flatMap(({ mode }) => mode ?? []))].sort();
  modesByPlan.set(plan, modes);
  return modes;
}

/** @param {Pen} pen @param {string} mode @param {number} from @param {number} to @param {number} middle */
function drawMode(pen, mode, from, to, middle) {
  const width = Math.max(to - from, 3);
  fillBox(pen, colours[MODE_COLOURS[modesInPlan().indexOf(mode) % MODE_COLOURS.length]], from, middle + 4, width, 4);
  if (pen.measureText(mode).width < width - 4) writeText(pen, mode, from + 2, middle - 1, 'left', colours.card);
}

/** @param {Pen} pen @param {NonNullable<DrawnActivity['role']>} role @param {number} from @param {number} to @param {number} middle */
function drawRole(pen, role, from, to, middle) {
  if (role === 'call') fillBox(pen, colours.card, from + 1, middle - 2, Math.max(to - from - 2.5, 0), 4);
  else drawMarks(pen, role === 'pinned' ? 'station' : 'delivered', [[from, middle - 5.5]], role === 'pinned' ? 3.6 : 2.6, colours.chosen);
}

/** @param {Pen} pen @param {BookingState} bookingState @param {number} from @param {number} to @param {number} middle */
function drawBooking(pen, bookingState, from, to, middle) {
  const [, colour, dash] = BOOKING_MARKS[bookingState];
  strokePath(pen, { colour: colours[colour], dash, width: 1.2 }, () => pen.rect(from - 1.5, middle - 6, to - from + 3, 12));
}

/** @param {Pen} pen @param {TimelineRow} row @param {DrawnActivity[]} activities @param {Scale} x @param {number} middle */
function drawRowMarks(pen, { owner, antenna }, activities, x, middle) {
  for (const booking of drawnPlan().bookings.filter(each => each[owner.kind] === owner.id && (antenna ?? each.antenna) === each.antenna)) {
    drawBooking(pen, booking.state, x(booking.start), x(booking.end), middle);
  }
  for (const { mode, role, start, end } of activities) {
    if (mode) drawMode(pen, mode, x(start), x(end), middle);
    if (role) drawRole(pen, role, x(start), x(end), middle);
  }
}

/** A zone that holds throughout has no hours to show. */
const timedZones = () => drawnPlan().zones.filter(({ start = 0, end = Infinity }) => start > 0 || end < drawnPlan().duration);

/** @param {Pen} pen @param {Scale} x @param {number} top */
function drawZoneTimes(pen, x, top) {
  for (const { start = 0, end = drawnPlan().duration } of timedZones())
    fillBox(pen, colours.text, x(start), top, x(end) - x(start), 3, 0.6);
}

/** @param {(text: string, draw: (pen: Pen) => void) => Child} entry */
function rowMarksLegend(entry) {
  const { activities, bookings } = drawnPlan();
  return [
    ...modesInPlan().map(mode => entry(`Mode ${mode}`, pen => drawMode(pen, mode, 2, 12, 1))),
    ...[...new Set(activities.flatMap(({ role }) => role ?? []))].sort().map(role =>
      entry(sentenceCase(role), pen => {
        if (role === 'call') fillBox(pen, colours.contact, 0, 3.5, 14, 7);
        drawRole(pen, role, role === 'call' ? 0 : 7, 14, role === 'call' ? 7 : 12.5);
      }),
    ),
    ...[...new Set(bookings.map(booking => booking.state))]
      .sort()
      .map(each => entry(BOOKING_MARKS[each][0], pen => drawBooking(pen, each, 3, 11, 7))),
    timedZones().length > 0 && entry('Zone in force', pen => fillBox(pen, colours.text, 0, 5, 14, 3, 0.6)),
  ];
}
