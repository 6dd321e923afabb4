// What the map draws over its places and tracks: the names of zones, pins and promises, and what satellites are busy with.
const MOST_LABELS = 30;

/** Whoever draws or lists is called only once there is a plan. */
const drawnPlan = () => /** @type {DrawnPlan} */ (state.plan);

/** @param {Pen} pen @param {Projection} projection */
function drawZoneNames(pen, projection) {
  for (const zone of drawnPlan().zones) {
    strokePath(pen, { colour: colours.text, dash: [3, 3], alpha: 0.7 }, () => traceRings(pen, projection, zone.area));
  }
  for (const zone of drawnPlan().zones.slice(0, MOST_LABELS)) {
    drawLabel(pen, projection, zone, { lon: zone.area[0][0], lat: zone.area[0][1] }, colours.muted, ' (zone)');
  }
}

/** @param {Pen} pen @param {Projection} projection */
function drawHeldOrders(pen, projection) {
  for (const { role, site } of drawnPlan().activities) {
    if (role && site.kind === 'target') {
      const [x, y] = projection.point(site);
      drawRole(pen, role, x, x, y - 1);
    }
  }
}

/**
 * Empty unless the satellite is down, or is doing something that its line on the map does not tell.
 * @param {DrawnSatellite} satellite
 */
function stateNote({ id, outages, activities }) {
  if (outages.some(({ start, end = Infinity }) => start <= state.time && state.time < end)) return 'down';
  const activity = activities.find(({ start, end }) => start <= state.time && state.time <= end);
  const booking = drawnPlan().bookings.find(each => each.satellite === id && each.start <= state.time && state.time < each.end);
  if (activity?.site.kind === 'task') return labelOf(activity.site);
  return activity?.role === 'call' ? 'call' : (activity?.mode ?? (booking ? BOOKING_MARKS[booking.state][0].toLowerCase() : ''));
}

/** @param {Pen} pen @param {Projection} projection */
function drawSatelliteStates(pen, projection) {
  const noted = drawnPlan()
    .satellites.map(satellite => ({ satellite, note: stateNote(satellite) }))
    .filter(({ note }) => note);
  for (const { satellite, note } of noted.sort((a, b) => Number(b.note === 'down') - Number(a.note === 'down')).slice(0, MOST_LABELS)) {
    const place = groundPoint(satellite.track, state.time);
    if (place && note === 'down') drawMarks(pen, 'crowded', [projection.point(place)], 7);
    if (place) drawLabel(pen, projection, satellite, place, note === 'down' ? colours.missed : colours.text, ` (${note})`);
  }
}
