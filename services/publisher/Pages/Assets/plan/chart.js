// A line chart. describeChart() gives what to draw, and is asked again after each change of the plan or of the given state keys:
//   { range: [from, to], left: [low, high], right?: [low, high], lines: [{ curve, colour, name?, onRight?, width, dash, alpha, area }] }
// Named lines are read out under the pointer. A chart of mission time also shows the clock, and sets it when clicked.
// selectedLines(), if given, is drawn on a layer of its own, so that a new selection does not redraw a whole fleet's curves.
function mountChart(parent, { title, keys = [], missionTime = true, leftMargin = 46, describeChart, selectedLines }) {
  const host = h('div', { class: 'surface', role: 'img', 'aria-label': title });
  const figure = parent.appendChild(h('figure', { class: 'chart' }, h('figcaption', {}, title), host));
  const [top, bottom] = [8, 22];
  let chart = null;
  const plotWidth = () => host.clientWidth - leftMargin - (chart.right ? 40 : 2);
  const xOf = at => leftMargin + (at - chart.range[0]) / (chart.range[1] - chart.range[0]) * plotWidth();
  const yOf = ([low, high], value) => top + (high - value) / (high - low) * (chart.height - top - bottom);
  const atPointer = event =>
    clamp(chart.range[0] + (event.offsetX - leftMargin) / plotWidth() * (chart.range[1] - chart.range[0]), ...chart.range);

  function drawAxes(pen, width, height) {
    const quarters = ([, high]) => [0, 1, 2, 3, 4].map(step => ({ at: step * high / 4, text: numberText(step * high / 4) }));
    for (const { at, text } of chart.right ? quarters(chart.left) : numberTicks(...chart.left, 4)) {
      fillBox(pen, colours.line, leftMargin, Math.round(yOf(chart.left, at)), plotWidth(), 1, 0.7);
      writeText(pen, text, leftMargin - 7, yOf(chart.left, at), 'right', chart.right ? colours.image : colours.muted);
    }
    for (const { at, text } of chart.right ? quarters(chart.right) : []) {
      writeText(pen, text, leftMargin + plotWidth() + 7, yOf(chart.right, at));
    }
    for (const { at, text } of (missionTime ? timeTicks : numberTicks)(...chart.range, Math.max(2, plotWidth() / 80))) {
      fillBox(pen, colours.quiet, Math.round(xOf(at)), height - bottom, 1, 4);
      writeText(pen, text, Math.min(xOf(at), width - pen.measureText(text).width / 2), height - 9, 'center');
    }
  }

  function drawLines(pen, height, lines) {
    const [origin, pixelsPerUnit] = [xOf(0), xOf(1) - xOf(0)];
    clipTo(pen, leftMargin, top - 2, plotWidth(), height - top - bottom + 4);
    for (const line of lines) {
      const { curve } = line;
      const scale = line.onRight ? chart.right : chart.left;
      strokePath(pen, line, () => {
        for (let index = 0; index < curve.length; index += 2) {
          pen.lineTo(origin + curve[index] * pixelsPerUnit, yOf(scale, curve[index + 1]));
        }
      });
      if (line.area) {
        pen.lineTo(xOf(curve.at(-2)), height - bottom);
        pen.lineTo(xOf(curve[0]), height - bottom);
        Object.assign(pen, { fillStyle: line.colour, globalAlpha: 0.1 });
        pen.fill();
        pen.globalAlpha = 1;
      }
    }
  }

  const redraw = canvasLayer(host, (pen, width, height) => {
    chart = { ...describeChart(), height };
    drawAxes(pen, width, height);
    drawLines(pen, height, chart.lines);
    moveCursor();
  });
  if (selectedLines) listen(['selection'], canvasLayer(host, (pen, width, height) => chart && drawLines(pen, height, selectedLines())));

  const cursor = host.appendChild(h('div', { class: 'cursor', hidden: '' }));
  function moveCursor() {
    cursor.hidden = !missionTime || !chart || state.time < chart.range[0] || state.time > chart.range[1];
    if (!cursor.hidden) cursor.style.left = `${xOf(state.time)}px`;
  }

  host.addEventListener('pointermove', event => {
    const at = atPointer(event);
    const lines = [...chart.lines, ...selectedLines?.() ?? []];
    const values = lines.filter(line => line.name).map(line => `${line.name}: ${numberText(valueAt(line.curve, at), 1)}`);
    showTooltip(event, [missionTime ? timeText(at) : durationText(at), ...values].join('\n'));
  });
  host.addEventListener('pointerleave', event => showTooltip(event, null));
  host.addEventListener('click', event => missionTime && update({ time: atPointer(event) }));
  listen(keys, redraw);
  listen(['time'], moveCursor);
  return figure;
}

// From zero to at least the value, in four round steps, so that a left and a right axis share their gridlines.
function scaleUpTo(value) {
  const least = Math.max(value, 4) / 4;
  const power = 10 ** Math.floor(Math.log10(least));
  const steps = [1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10].map(multiple => power * multiple);
  return [0, 4 * steps.find(step => step >= least && Number.isInteger(step))];
}
