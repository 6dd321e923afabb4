// The forms for satellites and stations.
/** @typedef {'satellite' | 'station'} FleetKind */

/** @type {Field} */
const TLE_FIELD = { name: 'tle', label: 'Two-line elements', kind: 'lines', required: true };

/** @type {Record<FleetKind, Field[]>} */
const FLEET_FIELDS = {
  satellite: [
    { name: 'name', label: 'Name' },
    numberField('maxSlewDegPerSec', 'Slew rate, °/s'),
    numberField('memoryMegabytes', 'Recorder, MB'),
    numberField('downlinkMbps', 'Downlink, Mbps'),
    numberField('maxOffNadirDeg', 'Most off nadir, °'),
    numberField('settleSeconds', 'Settling time, s'),
  ],
  station: [
    { name: 'name', label: 'Name' },
    numberField('lat', 'Latitude'),
    numberField('lon', 'Longitude'),
    numberField('antennas', 'Antennas'),
    numberField('minElevationDeg', 'Least elevation, °'),
    numberField('downlinkMbps', 'Downlink, Mbps'),
    ...rare([
      numberField('score', 'Score'),
      numberField('setupSeconds', 'Setup time, s'),
      numberField('cost.perContact', 'Cost per contact'),
      numberField('cost.perMinute', 'Cost per minute'),
      numberField('booking.leadSeconds', 'Book ahead by, min', { scale: 60 }),
      numberField('booking.cancelSeconds', 'Cancel ahead by, min', { scale: 60 }),
    ]),
  ],
};

/**
 * A name line before the two is passed over.
 * @param {unknown} text
 */
const tleLinesIn = text =>
  `${text}`
    .split('\n')
    .map(line => line.trim())
    .filter(Boolean)
    .slice(-2);

/**
 * The outages that an operator declared and that are not yet over.
 * @param {Satellite | Station} thing
 */
const standingOutages = ({ outages }) =>
  outages.filter(({ kind, end }) => !kind && !(end && Date.parse(end) <= Date.parse(missionClock())));

/** @param {Satellite | Station} thing @returns {Field[]} */
const antennaFields = thing => ('antennas' in thing && thing.antennas > 1 ? [numberField('antenna', 'Antenna', { blank: 'all' })] : []);

/** @param {FleetKind} kind @param {Satellite | Station} thing */
function openOutage(kind, thing) {
  /** @type {Field[]} */
  const safeMode = [
    { name: 'safeMode', label: 'It is in safe mode', kind: 'flag' },
    { name: 'recorderLost', label: 'Its recorder is lost', kind: 'flag' },
  ];
  openForm({
    title: `Take ${labelOf(thing)} out of service`,
    verb: 'Take out of service',
    fields: [...antennaFields(thing), ...spanFields('now', 'further notice'), ...(kind === 'satellite' ? safeMode : [])],
    draft: values => ({ type: `${kind}.down`, data: { [kind]: thing.id, ...values } }),
  });
}

/**
 * An outage that is still to begin is lifted for its own span, since a return "now" ends only those in force.
 * @param {FleetKind} kind @param {Satellite | Station} thing @param {Outage} outage
 */
function openReturn(kind, thing, { start, end, antenna, name }) {
  openForm({
    title: `Return ${labelOf(thing)} to service`,
    verb: 'Return to service',
    fields: [...antennaFields(thing), ...spanFields('now', 'for good')],
    start: Date.parse(start) > Date.parse(missionClock()) ? { antenna, start, end } : { antenna },
    draft: values => ({ type: `${kind}.up`, data: { [kind]: thing.id, outage: name, ...values } }),
  });
}

/** @param {FleetKind} kind @param {Satellite | Station} thing */
function openFleetChange(kind, thing) {
  const isRelay = kind === 'station' && !('lat' in thing);
  openForm({
    title: `Change ${labelOf(thing)}`,
    verb: `Change the ${kind}`,
    fields: FLEET_FIELDS[kind].filter(({ name }) => !(isRelay && (name === 'lat' || name === 'lon'))),
    start: thing,
    draft: (_, changes) => ({ type: `${kind}s.added`, data: { [`${kind}s`]: [{ id: thing.id, ...requireChange(changes) }] } }),
  });
}

/**
 * Refuses an id that would replace something that the operator did not choose.
 * @param {unknown} id @param {Labelled[]} [things]
 */
function requireNewId(id, things = []) {
  if (things.some(thing => thing.id === id)) throw new Error(`Id: "${id}" is already in use.`);
}

/** @type {Field} */
const ID_FIELD = { name: 'id', label: 'Id', required: true };

/** @param {FleetKind} kind */
function openFleetAddition(kind) {
  const others = openMission().setup.mission[kind === 'satellite' ? 'satellites' : 'stations'].filter(thing => !thing.removedAt);
  openForm({
    title: `Add a ${kind}`,
    verb: `Add the ${kind}`,
    note: "What is left empty takes the mission's default.",
    fields: [ID_FIELD, ...(kind === 'satellite' ? [TLE_FIELD] : []), ...FLEET_FIELDS[kind]],
    extras: controls => kind === 'station' && shapeEditor('point', controls),
    draft: values => {
      requireNewId(values.id, others);
      return { type: `${kind}s.added`, data: { [`${kind}s`]: [{ ...values, tle: values.tle && tleLinesIn(values.tle) }] } };
    },
  });
}

/** @param {Satellite} satellite */
function openTelemetry(satellite) {
  openForm({
    title: `Report telemetry of ${labelOf(satellite)}`,
    verb: 'Report it',
    note: 'The readings replace the prediction as of now.',
    fields: [
      numberField('memoryMegabytes', 'Recorder in use, MB'),
      ...(satellite.power ? [numberField('batteryWattHours', 'Battery, Wh')] : []),
    ],
    draft: values => ({ type: 'satellite.reported', data: { satellite: satellite.id, ...values } }),
  });
}

/** @param {Satellite} satellite */
function openOrbitUpdate(satellite) {
  openForm({
    title: `Update the orbit of ${labelOf(satellite)}`,
    verb: 'Update the orbit',
    fields: [TLE_FIELD],
    start: satellite,
    draft: ({ tle }) => ({ type: 'orbit.updated', data: { satellite: satellite.id, tle: tleLinesIn(tle) } }),
  });
}

/** @param {FleetKind} kind @param {string} id @returns {Action[]} */
function fleetActions(kind, id) {
  const { satellites, stations } = openMission().setup.mission;
  const [satellite, station] = [
    kind === 'satellite' && satellites.find(each => each.id === id),
    kind === 'station' && stations.find(each => each.id === id),
  ];
  const thing = satellite || station;
  if (!thing || thing.removedAt) return [];
  const outages = standingOutages(thing);
  /** @type {Action[]} */
  const own = satellite
    ? [
        ['Report telemetry', () => openTelemetry(satellite)],
        ['Update orbit', () => openOrbitUpdate(satellite)],
        ['Add task', () => openTask({ satellites: [id] })],
      ]
    : [
        ['Update offers', () => openOffers(/** @type {Station} */ (thing))],
        ['Record a booking', () => openBookingConfirmation({ station: id })],
      ];
  return [
    ['Take out of service', () => openOutage(kind, thing)],
    ...outages.map(
      outage =>
        /** @type {Action} */ ([
          outages.length > 1 ? `End the outage ${spanText(outage)}` : 'Return to service',
          () => openReturn(kind, thing, outage),
        ]),
    ),
    ...own,
    ['Change', () => openFleetChange(kind, thing)],
    ['Remove', () => confirmEvent(`Remove the ${kind}`, { type: `${kind}s.removed`, data: { ids: [id] } })],
  ];
}
