// A map on which a place is picked, or the corners of an outline or a line. What is picked goes into the form's fields.
const MOST_EDITOR_ZOOM = 4096;

/**
 * Each line of the text is a latitude and a longitude.
 * @param {unknown} text
 * @returns {number[][]} As [longitude, latitude].
 */
const cornersIn = text =>
  `${text ?? ''}`
    .split('\n')
    .filter(line => line.trim())
    .map(line => {
      const [lat, lon, ...rest] = line
        .trim()
        .split(/[\s,;]+/)
        .map(Number);
      if (rest.length > 0 || !Number.isFinite(lat + lon)) throw new Error(`Corners: "${line}" is not a latitude and a longitude.`);
      return [lon, lat];
    });

/**
 * Each ring as a flat list of longitudes and latitudes.
 * @param {Outline} [outline] A MultiPolygon, as the service gives them.
 */
const ringsOf = outline => /** @type {number[][][][]} */ (outline?.coordinates ?? []).flat().map(ring => ring.flat());

/**
 * @param {'point' | 'polygon' | 'line'} shape
 * @param {FormControls} controls
 * @param {Outline} [present] What a new outline would replace.
 */
function shapeEditor(shape, controls, present = undefined) {
  const canvas = h('canvas', { 'aria-hidden': true });
  const host = h(
    'div',
    { class: 'surface sketch', tabindex: 0, role: 'img', 'aria-label': 'Map to click on. The fields take the same.' },
    canvas,
  );
  const [land, rings, tools] = [readCoastlines(), ringsOf(present), h('div', { class: 'tools' })];

  function picked() {
    try {
      const { lat, lon, corners } = controls.read();
      return shape !== 'point' ? cornersIn(corners) : typeof lat === 'number' && typeof lon === 'number' ? [[lon, lat]] : [];
    } catch {
      // A field is half typed, and is judged when the form is sent.
      return [];
    }
  }

  const [lon, lat] = rings[0] ?? picked()[0] ?? [0, 0];
  const view = { lon, lat, zoom: rings.length + picked().length > 0 ? 8 : 1 };

  /** @returns {Projection} */
  function project() {
    const { clientWidth: width, clientHeight: height } = host;
    const pixelsPerDegree = (view.zoom * width) / 360;
    const [spareLon, spareLat] = [180 - width / 2 / pixelsPerDegree, Math.max(0, 90 - height / 2 / pixelsPerDegree)];
    Object.assign(view, { lon: clamp(view.lon, -spareLon, spareLon), lat: clamp(view.lat, -spareLat, spareLat) });
    /** @type {Scale[]} */
    const [x, y] = [east => width / 2 + (east - view.lon) * pixelsPerDegree, north => height / 2 - (north - view.lat) * pixelsPerDegree];
    return { x, y, point: place => [x(place.lon), y(place.lat)], pixelsPerDegree, width, height };
  }

  function draw() {
    const pen = canvas.getContext('2d');
    if (!pen || !host.clientWidth) return;
    Object.assign(canvas, { width: host.clientWidth * devicePixelRatio, height: host.clientHeight * devicePixelRatio });
    pen.scale(devicePixelRatio, devicePixelRatio);
    const projection = project();
    const points = picked().map(([east, north]) => projection.point({ lon: east, lat: north }));
    drawWorld(pen, projection, land);
    fillRings(pen, projection, rings, colours.missed, 0.25);
    if (shape === 'polygon') fillRings(pen, projection, [picked().flat()], colours.chosen, 0.25);
    strokePath(pen, { colour: colours.chosen, width: 2 }, () => points.forEach(([x, y]) => pen.lineTo(x, y)));
    drawMarks(pen, 'satellite', points, 4, colours.chosen);
  }

  /** @param {number} dx @param {number} dy */
  function pan(dx, dy) {
    const { pixelsPerDegree } = project();
    Object.assign(view, { lon: view.lon - dx / pixelsPerDegree, lat: view.lat + dy / pixelsPerDegree });
    draw();
  }

  /** @param {number} factor */
  function zoom(factor, x = host.clientWidth / 2, y = host.clientHeight / 2) {
    const growth = clamp(view.zoom * factor, 1, MOST_EDITOR_ZOOM) / view.zoom;
    view.zoom *= growth;
    pan((host.clientWidth / 2 - x) * (growth - 1), (host.clientHeight / 2 - y) * (growth - 1));
  }

  /** @param {number[][]} corners */
  function keep(corners) {
    if (shape === 'point') ['lon', 'lat'].forEach((name, axis) => controls.set(name, corners.at(-1)?.[axis]));
    else controls.set('corners', [...new Set(corners.map(([east, north]) => `${north}, ${east}`))].join('\n'));
    controls.changed();
  }

  /** @param {number} x @param {number} y */
  function add(x, y) {
    const { width, height, pixelsPerDegree } = project();
    const place = [view.lon + (x - width / 2) / pixelsPerDegree, clamp(view.lat - (y - height / 2) / pixelsPerDegree, -90, 90)];
    keep([...picked(), place.map(degrees => Number(degrees.toFixed(4)))]);
  }

  addGestures(host, { pick: () => null, miss: add, pan, zoom });
  addZoomControls(tools, host, 'sketch', zoom);
  new ResizeObserver(draw).observe(host);
  queueMicrotask(() => host.closest('form')?.addEventListener('input', draw));
  return h(
    'div',
    { class: 'editor' },
    host,
    h(
      'div',
      { class: 'pager' },
      h('span', { class: 'muted' }, shape === 'point' ? 'Click the place, or drag to pan.' : 'Click each corner, or drag to pan.'),
      shape !== 'point' && button('Remove last corner', () => keep(picked().slice(0, -1))),
      tools,
    ),
  );
}

/** @type {Field[]} */
const OUTLINE_FIELDS = [
  { name: 'corners', label: 'Corners', kind: 'lines', blank: 'latitude, longitude on each line' },
  { name: 'outlineFiles', label: 'Or from a file', kind: 'files' },
];

/**
 * The outline that was drawn or loaded, as GeoJSON. Undefined if there is neither.
 * @param {Values} values @param {boolean} [isLine]
 * @returns {Promise<Outline | undefined>}
 */
async function outlineIn({ corners, outlineFiles, widthKm }, isLine = false) {
  const drawn = cornersIn(corners);
  if (Array.isArray(outlineFiles) && drawn.length > 0) throw new Error('Give either corners or a file, and not both.');
  if (Array.isArray(outlineFiles)) return /** @type {Outline} */ (withWarningsShown(await readFiles('outline', outlineFiles, { widthKm })));
  if (drawn.length === 0) return undefined;
  return isLine ? { type: 'LineString', coordinates: drawn } : { type: 'Polygon', coordinates: [[...drawn, drawn[0]]] };
}
