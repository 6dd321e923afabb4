const TYPE_PREFIX = 'orbitflow.';
const NAMES_IN_SUMMARY = 3;

/**
 * The things that an event lists, by name if they are few.
 * @param {string} kind @param {string} noun @param {(Labelled | string)[]} [things] Absent where the list was too long to fetch.
 */
function listText(kind, noun, things) {
  if (!things) return `many ${noun}s`;
  return things.length > NAMES_IN_SUMMARY
    ? countText(things.length, noun)
    : `${noun}${things.length > 1 ? 's' : ''} ${things.map(each => (typeof each === 'string' ? nameOf(kind, each) : (each.name ?? nameOf(kind, each.id)))).join(', ')}`;
}

/** @param {EventData} data */
function namedActivityText({ activity = '' }) {
  const known = desk.activities.get(activity);
  return known ? activityText(known) : `activity ${activity}`;
}

/** @param {EventData} data */
const antennaText = ({ station, antenna }) => `${nameOf('station', station)}${antenna ? ` antenna ${antenna}` : ''}`;

/** @param {EventData} data */
const passText = data =>
  `${nameOf('station', data.station)}${data.satellite ? ` for ${nameOf('satellite', data.satellite)}` : ''} ${spanText(data)}`;

/** @type {Record<string, (data: EventData, event: Draft | CloudEvent) => string>} */
const EVENT_TEXTS = {
  'mission.submitted': () => 'Submit the mission',
  'clock.moved': (_, { time = '' }) => `Move the clock to ${stampText(time)}`,
  'horizon.moved': ({ start = '', end = '' }) => `Roll the horizon to ${stampText(start)} – ${stampText(end)}`,
  'targets.added': data => `Add ${listText('target', 'order', data.targets)}`,
  'targets.changed': data => `Change ${listText('target', 'order', data.targets)}`,
  'targets.cancelled': data => `Cancel ${listText('target', 'order', data.ids)}`,
  'station.down': data => `Take ${antennaText(data)} out of service ${spanText(data)}`,
  'station.up': data => `Return ${antennaText(data)} to service ${spanText(data)}`,
  'satellite.down': data =>
    `Take ${nameOf('satellite', data.satellite)} out of service ${data.safeMode ? 'in safe mode ' : ''}${spanText(data)}`,
  'satellite.up': data => `Return ${nameOf('satellite', data.satellite)} to service ${spanText(data)}`,
  'satellite.reported': data => `Report telemetry of ${nameOf('satellite', data.satellite)}`,
  'orbit.updated': data => `Update the orbit of ${nameOf('satellite', data.satellite)}`,
  'satellites.added': data => `Add or change ${listText('satellite', 'satellite', data.satellites)}`,
  'satellites.removed': data => `Remove ${listText('satellite', 'satellite', data.ids)}`,
  'stations.added': data => `Add or change ${listText('station', 'station', data.stations)}`,
  'stations.removed': data => `Remove ${listText('station', 'station', data.ids)}`,
  'zones.added': data => `Add or change ${listText('zone', 'zone', data.zones)}`,
  'zones.removed': data => `Remove ${listText('zone', 'zone', data.ids)}`,
  'tasks.added': data => `Add or change ${listText('task', 'task', data.tasks)}`,
  'tasks.cancelled': data => `Cancel ${listText('task', 'task', data.ids)}`,
  'customers.added': data => `Add or change ${listText('customer', 'customer', data.customers)}`,
  'clouds.updated': () => 'Update the cloud forecast',
  'activity.pinned': data => `Pin ${ruleText(data)}`,
  'activity.forbidden': data => `Ban ${ruleText(data)}`,
  'activity.released': data => `Release ${ruleText(data)}`,
  'activity.failed': data => `Report ${namedActivityText(data)} as failed`,
  'activity.reported': data => `Report ${namedActivityText(data)} as flown`,
  'upload.failed': data => `Report the upload in ${namedActivityText(data)} as failed`,
  'image.rejected': data => `Reject ${namedActivityText(data)}`,
  'booking.confirmed': data => `Confirm the booking of ${passText(data)}`,
  'booking.refused': data => `Record the refusal of ${passText(data)}`,
  'booking.cancelled': data => `Cancel the booking of ${passText(data)}`,
  'offers.updated': data => `Update the offers of ${nameOf('station', data.station)}`,
  'event.withdrawn': () => 'Undo an earlier event',
  'plan.improved': () => 'Orbitflow found a better plan',
  'request.lapsed': () => 'A request was not answered in time',
};

/**
 * What an event does, as an order to do it.
 * @param {Draft | CloudEvent} event
 */
function eventText(event) {
  const type = event.type.replace(TYPE_PREFIX, '');
  return (EVENT_TEXTS[type]?.(event.data ?? {}, event) ?? sentenceCase(type.replace('.', ' '))).trim();
}
