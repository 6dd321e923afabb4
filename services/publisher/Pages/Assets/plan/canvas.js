const COLOUR_NAMES =
  ['card', 'line', 'faint', 'text', 'muted', 'quiet', 'image', 'contact', 'missed', 'chosen', 'wash', 'sea', 'land', 'coast', 'night'];
const colours = {};

function readColours() {
  const style = getComputedStyle(document.body);
  for (const name of COLOUR_NAMES) colours[name] = style.getPropertyValue(`--${name}`).trim();
  colours.font = `11px ${style.fontFamily}`;
}

// A canvas that fills its host and draws in CSS pixels, at most once a frame. Returns the function that asks for a new drawing.
function canvasLayer(host, draw) {
  const canvas = host.appendChild(h('canvas', { 'aria-hidden': true }));
  let waiting = false;
  function paint() {
    waiting = false;
    const { clientWidth: width, clientHeight: height } = host;
    if (!state.plan || !width || !height) return;
    canvas.width = Math.round(width * devicePixelRatio);
    canvas.height = Math.round(height * devicePixelRatio);
    const pen = canvas.getContext('2d');
    pen.scale(canvas.width / width, canvas.height / height);
    Object.assign(pen, { font: colours.font, textBaseline: 'middle', lineJoin: 'round' });
    draw(pen, width, height);
  }
  function redraw() {
    if (!waiting) requestAnimationFrame(paint);
    waiting = true;
  }
  new ResizeObserver(redraw).observe(host);
  listen(['plan', 'theme'], redraw);
  return redraw;
}

function strokePath(pen, { colour, width = 1, dash = [], alpha = 1 }, trace) {
  pen.save();
  Object.assign(pen, { strokeStyle: colour, lineWidth: width, globalAlpha: alpha });
  pen.setLineDash(dash);
  pen.beginPath();
  trace();
  pen.stroke();
  pen.restore();
}

function traceLine(pen, x0, y0, x1, y1) {
  pen.moveTo(x0, y0);
  pen.lineTo(x1, y1);
}

function fillBox(pen, colour, x, y, width, height, alpha = 1) {
  Object.assign(pen, { fillStyle: colour, globalAlpha: alpha });
  pen.fillRect(x, y, width, height);
  pen.globalAlpha = 1;
}

function writeText(pen, text, x, y, textAlign = 'left', fillStyle = colours.muted) {
  Object.assign(pen, { textAlign, fillStyle });
  pen.fillText(text, x, y);
}

function clipTo(pen, x, y, width, height) {
  pen.beginPath();
  pen.rect(x, y, width, height);
  pen.clip();
}

function traceCircle(pen, x, y, size) {
  pen.moveTo(x + size, y);
  pen.arc(x, y, size, 0, 2 * Math.PI);
}

const tracePolygon = corners => (pen, x, y, size) => {
  corners.forEach(([dx, dy], index) => pen[index ? 'lineTo' : 'moveTo'](x + dx * size, y + dy * size));
  pen.closePath();
};

function traceCross(pen, x, y, size) {
  traceLine(pen, x - size, y - size, x + size, y + size);
  traceLine(pen, x - size, y + size, x + size, y - size);
}

// Each kind of thing has a shape of its own, so that none is told by colour alone.
const MARKS = {
  delivered: { colour: 'image', trace: traceCircle },
  onBoard: { colour: 'image', trace: (pen, x, y, size) => traceCircle(pen, x, y, size * 0.9), outline: true },
  crowded: { colour: 'missed', trace: traceCross, outline: true },
  unreachable: { colour: 'quiet', trace: (pen, x, y, size) => pen.rect(x - size / 2, y - size / 2, size, size) },
  station: { colour: 'contact', trace: tracePolygon([[0, -1.15], [1.1, 0.85], [-1.1, 0.85]]), halo: true },
  satellite: { colour: 'text', trace: tracePolygon([[0, -1.1], [1.1, 0], [0, 1.1], [-1.1, 0]]), halo: true },
};

function drawMarks(pen, name, points, size, colour = colours[MARKS[name].colour]) {
  const { trace, outline, halo } = MARKS[name];
  Object.assign(pen, { fillStyle: colour, strokeStyle: halo ? colours.card : colour, lineWidth: halo ? 2 : clamp(size / 2.2, 0.8, 1.6) });
  for (const [x, y] of points) {
    pen.beginPath();
    trace(pen, x, y, size);
    if (outline || halo) pen.stroke();
    if (!outline) pen.fill();
  }
}

// A small picture for a legend or a table, 14 pixels square.
function swatch(draw) {
  const canvas = h('canvas', { class: 'mark', width: 42, height: 42, 'aria-hidden': true });
  const pen = canvas.getContext('2d');
  pen.scale(3, 3);
  draw(pen);
  return canvas;
}

const markSwatch = name => swatch(pen => drawMarks(pen, name, [[7, 7]], MARKS[name].halo ? 5 : 3.8));

function roundStep(span, count) {
  const power = 10 ** Math.floor(Math.log10(span / count));
  return power * [1, 2, 5, 10].find(multiple => power * multiple * count >= span * 0.999);
}

function multiplesWithin(from, to, step, offset = 0) {
  const first = Math.ceil((from + offset) / step - 1e-9);
  return Array.from({ length: Math.floor((to + offset) / step + 1e-9) - first + 1 }, (_, index) => (first + index) * step - offset);
}

const numberTicks = (from, to, count) =>
  multiplesWithin(from, to, roundStep(to - from, count)).map(at => ({ at, text: numberText(at, 3) }));

// Ticks on round times of day, with the date at midnight.
function timeTicks(from, to, count) {
  const steps = [1, 5, 10, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600, 43200, 86400];
  const step = steps.find(seconds => seconds * count >= to - from) ?? 86400 * Math.ceil((to - from) / count / 86400);
  return multiplesWithin(from, to, step, state.plan.epochMs / 1000).map(at => {
    const iso = isoTime(at);
    return { at, text: iso.includes('T00:00:00') ? iso.slice(5, 10) : iso.slice(11, step < 60 ? 19 : 16) };
  });
}
