// What the map draws. A projection gives x(lon), y(lat), point(place), pixelsPerDegree, width and height.
const IMAGE_GLOW_SECONDS = 30;
const ORBIT_SHOWN_SECONDS = 3000;

function readCoastlines() {
  const { rings, unitsPerDegree } = JSON.parse(byId('coastlines').textContent);
  const land = new Path2D();
  for (const ring of rings) {
    let [lon, lat] = [0, 0];
    for (let index = 0; index < ring.length; index += 2) {
      lon += ring[index] / unitsPerDegree;
      lat += ring[index + 1] / unitsPerDegree;
      land[index ? 'lineTo' : 'moveTo'](lon, lat);
    }
    land.closePath();
  }
  return land;
}

function drawWorld(pen, projection, land) {
  const { x, y, pixelsPerDegree, width, height } = projection;
  fillBox(pen, colours.sea, 0, 0, width, height);
  strokePath(pen, { colour: colours.line, alpha: 0.7 }, () => {
    for (const lon of multiplesWithin(-180, 180, 30)) traceLine(pen, x(lon), 0, x(lon), height);
    for (const lat of multiplesWithin(-60, 60, 30)) traceLine(pen, 0, y(lat), width, y(lat));
  });
  // Land that crosses the date line is stored in one piece, so it is drawn again a turn to each side.
  for (const turn of [-360, 0, 360]) {
    pen.save();
    clipTo(pen, x(-180), 0, 360 * pixelsPerDegree, height);
    pen.transform(pixelsPerDegree, 0, 0, -pixelsPerDegree, x(turn), y(0));
    Object.assign(pen, { fillStyle: colours.land, strokeStyle: colours.coast, lineWidth: 1.4 / pixelsPerDegree });
    pen.stroke(land);
    pen.fill(land, 'evenodd');
    pen.restore();
  }
}

function drawTargets(pen, projection, targets) {
  const size = clamp(projection.pixelsPerDegree * 42 / Math.sqrt(state.plan.targets.length + 400), 1.2, 4);
  const inView = ([x, y]) => x > -5 && y > -5 && x < projection.width + 5 && y < projection.height + 5;
  for (const group of ['unreachable', 'onBoard', 'delivered', 'crowded']) {
    drawMarks(pen, group, targets.filter(target => target.group === group).map(projection.point).filter(inView), size);
  }
}

function traceRings(pen, { x, y }, rings) {
  for (const ring of rings) {
    for (let index = 0; index < ring.length; index += 2) pen[index ? 'lineTo' : 'moveTo'](x(ring[index]), y(ring[index + 1]));
    pen.closePath();
  }
}

function fillRings(pen, projection, rings, colour, alpha) {
  pen.beginPath();
  traceRings(pen, projection, rings);
  Object.assign(pen, { fillStyle: colour, globalAlpha: alpha });
  pen.fill('evenodd');
  pen.globalAlpha = 1;
}

// Each area's border, its sweeps' footprints and, once it is large enough on the screen, the share that they cover.
function drawAreas(pen, projection, areas) {
  for (const area of areas) {
    fillRings(pen, projection, area.area, colours.missed, 0.14);
    for (const { footprint = [] } of area.images) fillRings(pen, projection, footprint, colours.image, 0.3);
    strokePath(pen, { colour: colours.text, alpha: 0.8 }, () => traceRings(pen, projection, area.area));
  }
  for (const area of areas.filter(() => areas.length <= 8 || projection.pixelsPerDegree > 8)) {
    drawLabel(pen, projection, area, area, colours.text);
  }
}

function drawZones(pen, projection) {
  for (const { area } of state.plan.zones) fillRings(pen, projection, area, colours.text, 0.16);
}

function drawNight(pen, { x, y }) {
  const sun = groundPoint(state.plan.sun, state.time);
  const darkPole = sun.lat > 0 ? -90 : 90;
  pen.beginPath();
  pen.moveTo(x(-180), y(darkPole));
  for (let lon = -180; lon <= 180; lon++) {
    pen.lineTo(x(lon), y(Math.atan(-Math.cos((lon - sun.lon) * RADIANS) / Math.tan((sun.lat || -1e-6) * RADIANS)) / RADIANS));
  }
  pen.lineTo(x(180), y(darkPole));
  pen.fillStyle = colours.night;
  pen.fill();
}

// Joins places the short way round, leaving at one edge of the map and coming back at the other.
function tracePlaces(pen, { x, y }, places) {
  places.forEach((place, index) => {
    const previous = places[index - 1];
    if (!place) return;
    if (!previous) return pen.moveTo(x(place.lon), y(place.lat));
    const eastward = wrapLongitude(place.lon - previous.lon);
    if (Math.abs(place.lon - previous.lon) > 180) {
      pen.lineTo(x(previous.lon + eastward), y(place.lat));
      pen.moveTo(x(place.lon - eastward), y(previous.lat));
    }
    pen.lineTo(x(place.lon), y(place.lat));
  });
}

function drawTracks(pen, projection) {
  const { plan: { satellites }, time } = state;
  const tailSeconds = clamp(30000 / satellites.length, 90, ORBIT_SHOWN_SECONDS);
  for (const { track } of satellites) {
    strokePath(pen, { colour: colours.muted, alpha: 0.4 }, () =>
      tracePlaces(pen, projection, groundTrack(track, time - tailSeconds, time, 30)));
  }
}

function drawLinks(pen, projection) {
  for (const { isImage, isTask, start, end, satellite, site } of state.plan.activities) {
    if (start > state.time) break;
    if (isTask || state.time >= end + (isImage ? IMAGE_GLOW_SECONDS : 0)) continue;
    const style = isImage ? { colour: colours.image, width: 1.2 } : { colour: colours.contact, width: 2, dash: [5, 2] };
    strokePath(pen, style, () => tracePlaces(pen, projection, [groundPoint(satellite.track, state.time), placeOf(site)]));
  }
}

const coverageNote = ({ covered }) => (covered === undefined ? '' : `, ${percentText(covered, 1)}`);

function drawLabel(pen, projection, thing, place, colour, note = coverageNote(thing)) {
  const [x, y] = projection.point(place);
  const text = labelOf(thing).slice(0, 40) + note;
  const flipped = x + 12 + pen.measureText(text).width > Math.min(projection.width, projection.x(180));
  const textX = x + (flipped ? -12 : 12);
  Object.assign(pen, { strokeStyle: colours.card, lineWidth: 3, textAlign: flipped ? 'right' : 'left' });
  pen.strokeText(text, textX, y);
  writeText(pen, text, textX, y, pen.textAlign, colour);
}

function drawStations(pen, projection) {
  const { time } = state;
  const stations = state.plan.stations.map(station => ({ ...station, ...placeOf(station) }));
  drawMarks(pen, 'station', stations.map(projection.point), 6);
  for (const station of stations) {
    const isDown = station.outages.some(outage => !outage.antenna && outage.start <= time && time < (outage.end ?? Infinity));
    if (isDown) drawMarks(pen, 'crowded', [projection.point(station)], 7);
    if (isDown) drawLabel(pen, projection, station, station, colours.missed, ' (down)');
    else if (stations.length <= 16 || projection.pixelsPerDegree > 8) drawLabel(pen, projection, station, station, colours.text);
  }
}

function drawSelection(pen, projection) {
  const { selection: { satellite, target, station }, time } = state;
  const chosen = { colour: colours.chosen, width: 1.6 };
  const ring = (thing, place) => {
    strokePath(pen, { ...chosen, width: 2 }, () => traceCircle(pen, ...projection.point(place), 9));
    drawLabel(pen, projection, thing, place, colours.chosen);
  };
  const [site, overhead] = [target ?? station, satellite && groundPoint(satellite.track, time)];
  if (satellite) {
    strokePath(pen, chosen, () => tracePlaces(pen, projection, groundTrack(satellite.track, time - ORBIT_SHOWN_SECONDS, time, 15)));
    strokePath(pen, { ...chosen, dash: [4, 4] },
      () => tracePlaces(pen, projection, groundTrack(satellite.track, time, time + ORBIT_SHOWN_SECONDS, 15)));
  }
  if (overhead) drawMarks(pen, 'satellite', [projection.point(overhead)], 5.5, colours.chosen);
  if (site?.area) strokePath(pen, { ...chosen, width: 2 }, () => traceRings(pen, projection, site.area));
  if (site) ring(site, placeOf(site) ?? site);
  else if (overhead) ring(satellite, overhead);
}
