// The forms about a whole mission, and the key.
/** @type {[format: string, label: string, extension: string][]} */
const EXPORT_FORMATS = [
  ['commands', 'Commands, CSV', 'csv'],
  ['aem', 'Attitude, CCSDS AEM', 'aem'],
  ['contacts', 'Contacts, CSV', 'csv'],
  ['ics', 'Contacts, iCalendar', 'ics'],
  ['csv', 'All activities, CSV', 'csv'],
  ['geojson', 'Map, GeoJSON', 'geojson'],
  ['czml', 'Globe, CZML', 'czml'],
];

function openClockMove() {
  const { start, end } = openMission().setup.mission.horizon;
  const isLive = Date.parse(missionClock()) < Date.now() && Date.parse(start) < Date.now() && Date.now() < Date.parse(end);
  openForm({
    title: "Move the mission's clock",
    verb: 'Move the clock',
    note: 'Whatever starts before the new time counts as flown, and no replan can change it.',
    fields: [{ name: 'time', label: 'To, UTC', kind: 'time', required: true }],
    start: { time: isLive ? new Date().toISOString() : missionClock() },
    draft: ({ time }) => {
      if (Date.parse(`${time}`) <= Date.parse(missionClock()))
        throw new Error('The clock moves only forward. To go back, undo the last move.');
      return { type: 'clock.moved', data: {}, time: `${time}` };
    },
  });
}

function openRoll() {
  const { start, end } = openMission().setup.mission.horizon;
  openForm({
    title: 'Roll the horizon',
    verb: 'Roll it',
    note: 'The clock stays where it is. Until it reaches the new start, the plan still covers the hours before that.',
    fields: spanFields('', ''),
    start: { start: missionClock(), end: timeAfter(missionClock(), (Date.parse(end) - Date.parse(start)) / 1000) },
    draft: values => ({ type: 'horizon.moved', data: values }),
  });
}

/** @param {number | undefined} run */
function openExport(run) {
  const { id, satellites, stations } = openMission().setup.mission;
  openForm({
    title: `Export the plan of run ${run}`,
    verb: 'Save',
    fields: [
      {
        name: 'format',
        label: 'Format',
        kind: 'choice',
        required: true,
        options: EXPORT_FORMATS.map(([format, label]) => [format, label]),
      },
      { name: 'satellite', label: 'Satellite', kind: 'choice', options: optionsOf(satellites), blank: 'all' },
      { name: 'station', label: 'Station', kind: 'choice', options: optionsOf(stations), blank: 'all' },
      { name: 'from', label: 'From, UTC', kind: 'time', blank: 'the start' },
      { name: 'to', label: 'Until, UTC', kind: 'time', blank: 'the end' },
      numberField('since', 'Changes since revision', { blank: 'everything' }),
    ],
    start: { satellite: state.selection.satellite?.id },
    run: values =>
      download(
        withQuery(`${missionPath(id)}/export`, { ...values, run }),
        /** @type {string[]} */ ([
          id,
          values.satellite,
          values.station,
          values.format === 'csv' ? 'activities' : values.format,
          `run-${run}`,
        ]),
        EXPORT_FORMATS.find(([format]) => format === values.format)?.[2] ?? 'txt',
      ),
  });
}

/**
 * The mission's own file is the one that the others cannot be: JSON or YAML that states a horizon.
 * @param {File[]} files
 */
async function missionFileAmong(files) {
  const candidates = files.filter(({ name }) => /\.(json|ya?ml)$/i.test(name));
  const texts = await Promise.all(candidates.map(file => file.text()));
  const found = candidates.filter((_, index) => /\bhorizon"?\s*:/.test(texts[index]));
  if (found.length !== 1) throw new Error(`Choose one mission file, with the files that it names. ${found.length} of these are missions.`);
  return found[0].name;
}

/** @param {boolean} isExample */
function openNewMission(isExample) {
  // Taken now, so that sending the form again after a lost answer does not find its own mission in the way.
  const others = [...desk.missions];
  /** @type {Field[]} */
  const chooser = isExample ? [] : [{ name: 'files', label: 'Files', kind: 'files', required: true }];
  openForm({
    title: isExample ? 'Start the example mission' : 'Start a mission from files',
    verb: 'Start the mission',
    note: isExample
      ? 'Five satellites, three stations and some hundreds of cities, for six hours.'
      : 'Choose the mission and every file that it names.',
    fields: [...chooser, { name: 'id', label: 'Id', blank: 'as in its file' }],
    run: async (values, eventId) => {
      const files = /** @type {File[]} */ (values.files ?? []);
      /** @type {{ value: Mission, warnings: string[] }} */
      const { value, warnings } = await (isExample
        ? readFiles('example', [])
        : readFiles('mission', files, { main: await missionFileAmong(files) }));
      const id = `${values.id ?? value.id}`;
      requireNewId(id, others);
      const event = { specversion: '1.0', id: eventId, source: EVENT_SOURCE, type: `${TYPE_PREFIX}mission.submitted`, subject: id };
      await sendEvent({ ...event, data: { ...value, id } }, warnings);
      goTo({ mission: id, view: 'plan' });
    },
  });
}

/** @param {string} id */
function openMissionDeletion(id) {
  openForm({
    title: `Delete the mission ${id}`,
    verb: 'Delete it for good',
    note: 'Its plans, orders, results and history go with it. This cannot be undone.',
    fields: [{ name: 'id', label: 'Type its id', required: true }],
    run: async values => {
      if (values.id !== id) throw new Error(`That is not "${id}".`);
      await request(missionPath(id), { method: 'DELETE' });
      showNews({ text: `The mission ${id} is deleted.` });
      goTo({ mission: undefined, view: 'missions' });
    },
  });
}

function openKey() {
  openForm({
    title: 'API key',
    verb: 'Use this key',
    note: 'A read key shows plans, and a write key also sends events. It is kept until this tab closes.',
    fields: [{ name: 'key', label: 'Key', kind: 'secret', required: true }],
    run: async values => {
      const key = `${values.key}`;
      if (/[^ -~]/.test(key)) throw new Error('A key has only plain letters, digits and signs.');
      await request('missions?limit=1', { key }).catch(error => {
        throw error.status === 401 ? new Error('This key is not known. Any key that was in use still is.') : error;
      });
      sessionStorage.setItem(KEY_ITEM, key);
      desk.wake();
    },
  });
}
