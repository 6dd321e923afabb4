const TIMELINE_MODES = {
  satellite: {
    title: 'By satellite',
    leadName: 'Slew',
    rowsOf: plan => plan.satellites.map(owner => ({
      owner,
      label: labelOf(owner),
      activities: owner.activities,
      outages: owner.outages,
      leadSeconds: activity => activity.slewSeconds,
    })),
  },
  station: {
    title: 'By antenna',
    leadName: 'Setup',
    rowsOf: plan => plan.stations.flatMap(owner => Array.from({ length: owner.antennas }, (_, index) => ({
      owner,
      label: owner.antennas > 1 ? `${labelOf(owner)} ${index + 1}` : labelOf(owner),
      antenna: index + 1,
      activities: owner.activities.filter(contact => contact.antenna === index + 1),
      outages: owner.outages.filter(outage => (outage.antenna ?? index + 1) === index + 1),
      leadSeconds: () => owner.setupSeconds,
    }))),
  },
};

function mountTimeline() {
  const [scroller, host] = [byId('timeline'), byId('timeline-surface')];
  let [mode, rows, currentRow] = ['satellite', [], -1];
  const span = () => state.range[1] - state.range[0];
  const plotWidth = () => host.clientWidth - TIMELINE.left - TIMELINE.right;
  const secondsAt = x => state.range[0] + (x - TIMELINE.left) * span() / plotWidth();

  const redraw = canvasLayer(host, (pen, width, height) => {
    const pixelsPerSecond = plotWidth() / span();
    const x = seconds => TIMELINE.left + (seconds - state.range[0]) * pixelsPerSecond;
    drawTimeline(pen, width, height, { rows, scrollTop: scroller.scrollTop, x });
  });

  function showMode(newMode) {
    mode = newMode;
    rows = TIMELINE_MODES[mode].rowsOf(state.plan);
    const fullHeight = TIMELINE.axis + Math.max(1, rows.length) * TIMELINE.row + 4;
    host.style.height = `${Math.min(fullHeight, TIMELINE.mostHeight)}px`;
    byId('timeline-extent').style.height = `${Math.max(0, fullHeight - TIMELINE.mostHeight)}px`;
    fill(byId('timeline-legend'), timelineLegend(rows, TIMELINE_MODES[mode].leadName));
    fill(byId('timeline-rows'), Object.entries(TIMELINE_MODES).map(([name, { title }]) =>
      button(title, () => { showMode(name); revealRow(); }, { 'aria-pressed': name === mode, 'data-key': name })));
    redraw();
  }

  function revealRow() {
    const { activity, [mode]: owner } = state.selection;
    const holds = row => row?.owner === owner && (!activity || row?.activities.includes(activity));
    if (!owner || !holds(rows[currentRow])) currentRow = rows.findIndex(holds);
    const [top, room] = [currentRow * TIMELINE.row, host.clientHeight - TIMELINE.axis - TIMELINE.row];
    if (currentRow >= 0 && (top < scroller.scrollTop || top > scroller.scrollTop + room)) scroller.scrollTop = top - room / 2;
  }

  function pick(x, y) {
    const row = y > TIMELINE.axis && rows[Math.floor((y - TIMELINE.axis + scroller.scrollTop) / TIMELINE.row)];
    if (!row || x < TIMELINE.left - 4) return row?.owner;
    const seconds = secondsAt(x);
    const distance = activity => Math.max(activity.start - seconds, seconds - activity.end);
    return row.activities.filter(activity => distance(activity) < 5 * span() / plotWidth()).sort((a, b) => distance(a) - distance(b))[0];
  }

  function zoom(factor, x) {
    const [from, to] = state.range;
    const pivot = x === undefined ? (state.time >= from && state.time <= to ? state.time : (from + to) / 2) : secondsAt(x);
    const [, length] = rangeOf(0, span() / factor);
    update({ range: rangeOf(pivot - (pivot - from) * length / span(), length) });
  }

  function pan(dx, dy) {
    scroller.scrollTop -= dy;
    update({ range: rangeOf(secondsAt(TIMELINE.left - dx), span()) });
  }

  function stepRow(direction) {
    currentRow = clamp(currentRow + direction, 0, rows.length - 1);
    select(rows[currentRow]?.owner);
  }

  function stepActivity(direction) {
    const activities = rows[Math.max(0, currentRow)]?.activities ?? [];
    const current = activities.indexOf(state.selection.activity);
    const next = firstIndex(activities.length, index => activities[index].start >= state.time);
    const activity = activities[current >= 0 ? current + direction : next + Math.min(direction, 0)];
    if (activity) select(activity);
  }

  addGestures(host, { pick, pan, zoom, miss: x => update({ time: clamp(secondsAt(x), ...state.range) }) });
  addKeys(scroller, {
    ArrowUp: () => stepRow(-1), ArrowDown: () => stepRow(1), ArrowLeft: () => stepActivity(-1), ArrowRight: () => stepActivity(1),
  });
  addZoomControls(byId('timeline-zoom'), scroller, 'timeline', zoom);
  scroller.addEventListener('scroll', redraw);
  listen(['plan', 'theme', 'changedIds'], () => showMode(mode));
  listen(['time', 'range', 'selection'], redraw);
  listen(['selection'], ({ selection }) => {
    const otherMode = Object.keys(TIMELINE_MODES).find(name => selection[name]);
    if (!selection[mode] && otherMode) showMode(otherMode);
    revealRow();
  });
}
