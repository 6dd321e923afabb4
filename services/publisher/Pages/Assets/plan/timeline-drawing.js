// What the timeline draws. A row is { owner, label, activities, outages, leadSeconds(activity) }; x(seconds) is its scale.
const TIMELINE = { left: 124, right: 14, axis: 24, row: 18, mostHeight: 298 };

const drawLead = (pen, from, to, middle) => fillBox(pen, colours.quiet, from, middle - 1, to - from, 2, 0.7);

const drawImage = (pen, from, to, middle) => fillBox(pen, colours.image, from, middle - 7, Math.max(to - from, 1.5), 14);

const drawContact = (pen, from, to, middle) => fillBox(pen, colours.contact, from, middle - 3.5, Math.max(to - from - 0.5, 1.5), 7);

const drawTask = (pen, from, to, middle) => fillBox(pen, colours.muted, from, middle - 5, Math.max(to - from, 1.5), 10);

const drawFrozen = (pen, from, to, top, height) => fillBox(pen, colours.quiet, from, top, to - from, height, 0.18);

const drawChanged = (pen, x, middle) => drawMarks(pen, 'satellite', [[x, middle - 5]], 2.8, colours.missed);

function drawOutage(pen, from, to, middle) {
  pen.save();
  clipTo(pen, from, middle - 7, to - from, 14);
  strokePath(pen, { colour: colours.missed, alpha: 0.7 }, () => {
    for (let x = from - 14; x < to; x += 5) traceLine(pen, x, middle + 7, x + 14, middle - 7);
  });
  pen.restore();
}

function fitText(pen, text, width) {
  if (pen.measureText(text).width <= width) return text;
  return `${text.slice(0, firstIndex(text.length, length => pen.measureText(`${text.slice(0, length + 1)}…`).width > width))}…`;
}

function drawRow(pen, row, x, middle) {
  const [from, to] = state.range;
  for (const { start, end = Infinity } of row.outages) {
    if (end > from && start < to) drawOutage(pen, x(Math.max(start, from)), x(Math.min(end, to)), middle);
  }
  if (row.owner.heardAt > state.plan.frozenUntil) drawFrozen(pen, x(state.plan.frozenUntil), x(row.owner.heardAt), middle - 9, 18);
  const shown = row.activities.filter(activity => activity.end >= from && activity.start - row.leadSeconds(activity) <= to);
  for (const activity of shown) {
    drawLead(pen, x(activity.start - row.leadSeconds(activity)), x(activity.start), middle);
    (activity.isImage ? drawImage : activity.isTask ? drawTask : drawContact)(pen, x(activity.start), x(activity.end), middle);
  }
  drawRowMarks(pen, row, shown, x, middle);
  for (const activity of shown) {
    if (state.changedIds.has(activity.id)) drawChanged(pen, x(activity.start), middle);
    if (activity === state.selection.activity) {
      const width = Math.max(x(activity.end) - x(activity.start), 1.5) + 6;
      strokePath(pen, { colour: colours.chosen, width: 2 }, () => pen.rect(x(activity.start) - 3, middle - 8, width, 16));
    }
  }
}

function drawTimeline(pen, width, height, { rows, scrollTop, x }) {
  const { left, right, axis, row: rowHeight } = TIMELINE;
  const ticks = timeTicks(...state.range, (width - left - right) / 80);
  const first = Math.floor(scrollTop / rowHeight);
  const shown = rows.slice(first, first + Math.ceil(height / rowHeight));
  const middleOf = index => axis + (first + index + 0.5) * rowHeight - scrollTop;
  for (const tick of ticks) writeText(pen, tick.text, Math.min(x(tick.at), width - 18), axis / 2 + 1, 'center');
  clipTo(pen, 0, axis, width, height);
  shown.forEach((row, index) => {
    const isChosen = row.owner === state.selection[row.owner.kind];
    if (isChosen || (first + index) % 2 === 0) {
      fillBox(pen, isChosen ? colours.wash : colours.faint, 0, middleOf(index) - rowHeight / 2, width, rowHeight, isChosen ? 1 : 0.55);
    }
    if (isChosen) fillBox(pen, colours.chosen, 0, middleOf(index) - rowHeight / 2, 3, rowHeight);
    writeText(pen, fitText(pen, row.label, left - 20), 12, middleOf(index), 'left', isChosen ? colours.text : colours.muted);
  });
  clipTo(pen, left - 4, axis, width - left - right + 8, height);
  strokePath(pen, { colour: colours.line }, () => ticks.forEach(tick => traceLine(pen, x(tick.at), axis, x(tick.at), height)));
  if (state.plan.frozenUntil > 0) drawFrozen(pen, x(0), x(state.plan.frozenUntil), axis, height);
  if (state.plan.clock > 0) drawFrozen(pen, x(0), x(state.plan.clock), axis, height);
  drawZoneTimes(pen, x, axis);
  shown.forEach((row, index) => drawRow(pen, row, x, middleOf(index)));
  fillBox(pen, colours.text, x(state.time) - 0.5, axis, 1, height, 0.7);
}

function timelineLegend(rows, leadName) {
  const entry = (text, draw) => h('span', {}, swatch(draw), text);
  return [
    rows[0]?.owner.kind === 'satellite' && entry('Image', pen => drawImage(pen, 6, 8, 7)),
    entry('Contact', pen => drawContact(pen, 0, 14, 7)),
    rows.some(row => row.activities.some(activity => activity.isTask)) && entry('Task', pen => drawTask(pen, 0, 14, 7)),
    ...rowMarksLegend(entry),
    entry(leadName, pen => drawLead(pen, 0, 14, 7)),
    rows.some(row => row.outages.length > 0) && entry('Outage', pen => drawOutage(pen, 0, 14, 7)),
    state.plan.clock > 0 && entry('Flown', pen => fillBox(pen, colours.quiet, 0, 0, 14, 14, 0.33)),
    state.plan.frozenUntil > 0 && entry('Frozen', pen => drawFrozen(pen, 0, 14, 0, 14)),
    state.changedIds.size > 0 && entry('Changed', pen => drawChanged(pen, 7, 12)),
  ];
}
