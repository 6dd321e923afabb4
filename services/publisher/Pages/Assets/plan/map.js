const MOST_ZOOM = 256;

function mountMap() {
  const host = byId('map');
  const land = readCoastlines();
  const hidden = new Set();
  const view = { lon: 0, lat: 0, zoom: 1 };
  const shownTargets = () => state.plan.targets.filter(target => !hidden.has(target.group));
  const overhead = satellite => groundPoint(satellite.track, state.time);

  // Equirectangular, with the view held inside the world.
  function project() {
    const { clientWidth: width, clientHeight: height } = host;
    const pixelsPerDegree = view.zoom * Math.min(width / 360, height / 180);
    const [spareLon, spareLat] = [Math.max(0, 180 - width / 2 / pixelsPerDegree), Math.max(0, 90 - height / 2 / pixelsPerDegree)];
    Object.assign(view, { lon: clamp(view.lon, -spareLon, spareLon), lat: clamp(view.lat, -spareLat, spareLat) });
    const x = lon => width / 2 + (lon - view.lon) * pixelsPerDegree;
    const y = lat => height / 2 - (lat - view.lat) * pixelsPerDegree;
    return { x, y, point: place => [x(place.lon), y(place.lat)], pixelsPerDegree, width, height };
  }

  const redrawStill = canvasLayer(host, pen => {
    drawWorld(pen, project(), land);
    drawZones(pen, project());
    drawZoneNames(pen, project());
    drawAreas(pen, project(), shownTargets().filter(target => target.area));
    drawTargets(pen, project(), shownTargets());
    drawHeldOrders(pen, project());
  });
  const redrawMoving = canvasLayer(host, pen => {
    const projection = project();
    const { satellites } = state.plan;
    clipTo(pen, projection.x(-180), 0, 360 * projection.pixelsPerDegree, projection.height);
    drawNight(pen, projection);
    if (!hidden.has('satellite')) {
      drawTracks(pen, projection);
      drawLinks(pen, projection);
      drawSatelliteStates(pen, projection);
      drawMarks(pen, 'satellite', satellites.map(overhead).filter(Boolean).map(projection.point), satellites.length > 300 ? 2.2 : 3.4);
    }
    if (!hidden.has('station')) drawStations(pen, projection);
    drawSelection(pen, projection);
  });

  function redraw() {
    redrawStill();
    redrawMoving();
  }

  function pan(dx, dy) {
    const { pixelsPerDegree } = project();
    Object.assign(view, { lon: view.lon - dx / pixelsPerDegree, lat: view.lat + dy / pixelsPerDegree });
    redraw();
  }

  function zoom(factor, x = host.clientWidth / 2, y = host.clientHeight / 2) {
    const growth = clamp(view.zoom * factor, 1, MOST_ZOOM) / view.zoom;
    view.zoom *= growth;
    pan((host.clientWidth / 2 - x) * (growth - 1), (host.clientHeight / 2 - y) * (growth - 1));
  }

  function pick(x, y) {
    const projection = project();
    let [nearest, reach] = [null, 9];
    const offer = (kind, thing, place, headStart) => {
      const distance = place && !hidden.has(kind)
        ? Math.hypot(projection.x(place.lon) - x, projection.y(place.lat) - y) - headStart
        : reach;
      if (distance < reach) [nearest, reach] = [thing, distance];
    };
    for (const target of state.plan.targets) offer(target.group, target, target, 0);
    for (const satellite of state.plan.satellites) offer('satellite', satellite, overhead(satellite), 2);
    for (const station of state.plan.stations) offer('station', station, placeOf(station), 4);
    return nearest;
  }

  // Zooms so that a flat list of longitudes and latitudes fills about half of the map.
  function frame(degrees) {
    const [lons, lats] = [0, 1].map(axis => degrees.filter((_, index) => index % 2 === axis).sort((a, b) => a - b));
    const share = Math.max((lons.at(-1) - lons[0]) / 360, (lats.at(-1) - lats[0]) / 180);
    Object.assign(view, { lon: (lons[0] + lons.at(-1)) / 2, lat: (lats[0] + lats.at(-1)) / 2, zoom: clamp(0.55 / share, 1, MOST_ZOOM) });
    redraw();
  }

  function revealSelection() {
    const { target, station, satellite } = state.selection;
    const place = target ?? (station && placeOf(station)) ?? (satellite && overhead(satellite));
    if (!place) return;
    if (target?.area) frame(target.area.flat());
    const { point, width, height } = project();
    const [x, y] = point(place);
    if (x < 0 || y < 0 || x > width || y > height) pan(width / 2 - x, height / 2 - y);
  }

  function showLegend() {
    const toggle = name => {
      if (!hidden.delete(name)) hidden.add(name);
      showLegend();
      redraw();
    };
    fill(byId('map-legend'), Object.entries({ ...OUTCOME_GROUPS, station: 'Station', satellite: 'Satellite' }).map(([name, text]) =>
      button([markSwatch(name), text], () => toggle(name),
        { 'aria-pressed': !hidden.has(name), 'data-key': name, title: 'Show or hide' })));
  }

  addGestures(host, { pick, pan, zoom, miss: () => select(null) });
  addKeys(host, { ArrowLeft: () => pan(60, 0), ArrowRight: () => pan(-60, 0), ArrowUp: () => pan(0, 60), ArrowDown: () => pan(0, -60) });
  addZoomControls(byId('map-zoom'), host, 'map', zoom);
  listen(['plan', 'theme'], showLegend);
  listen(['time', 'selection'], redrawMoving);
  listen(['selection'], revealSelection);
}
