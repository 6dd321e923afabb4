// What the console knows of the mission that is open.
const ALERTS_FETCHED = 200;
const IDS_PER_REQUEST = 40;

const desk = {
  /** @type {MissionEntry[]} */
  missions: [],
  /** @type {{ entry: MissionEntry, setup: Setup } | null} */
  open: null,
  /** @type {Map<string, { stamp: string, alerts: Alert[] }>} */
  alertsByMission: new Map(),
  /** @type {Map<string, string>} By kind and id. */
  names: new Map(),
  /** @type {Map<string, Activity>} */
  activities: new Map(),
  wake: () => {},
};

/** Views and forms are opened only on a mission. */
function openMission() {
  if (!desk.open) throw new Error('The mission is no longer there.');
  return desk.open;
}

/** @param {string} [rest] */
const pathInMission = (rest = '') => `${missionPath(openMission().entry.id)}${rest && `/${rest}`}`;

/**
 * It changes whenever anything about a mission may have.
 * @param {MissionEntry} entry
 */
const stampOf = entry => JSON.stringify(entry);

/** The mission's own time, which only an event moves. One that follows the wall clock keeps up with that by itself. */
function missionClock() {
  const { entry, setup } = openMission();
  return followsWallClock() ? new Date().toISOString() : (entry.now ?? setup.mission.horizon.start);
}

/** The service leaves a mission alone whose horizon ended over a week ago. */
function followsWallClock() {
  const { setup } = openMission();
  return setup.followsWallClock && Date.now() - Date.parse(setup.mission.horizon.end) < 7 * 86400e3;
}

/** @param {string} time */
const hasPassed = time => Date.parse(time) < Date.parse(missionClock());

/** @param {string} kind @param {Labelled[]} [things] */
function rememberNames(kind, things = []) {
  for (const { id, name } of things) if (name) desk.names.set(`${kind} ${id}`, name);
}

/** @param {string} kind @param {string} [id] */
const nameOf = (kind, id = '') => desk.names.get(`${kind} ${id}`) ?? id;

/**
 * Fetches orders as the mission now has them, and learns the names that go with those and with some activities.
 * @param {string[]} targets @param {string[]} [activities]
 */
async function fetchDefinitions(targets, activities = []) {
  const asked = [...[...new Set(targets)].map(id => ['target', id]), ...[...new Set(activities)].map(id => ['activity', id])];
  /** @type {Promise<{ targets: Order[], activities: Activity[] }>[]} */
  const requests = Array.from({ length: Math.ceil(asked.length / IDS_PER_REQUEST) }, async (_, part) => {
    const query = new URLSearchParams(asked.slice(part * IDS_PER_REQUEST, (part + 1) * IDS_PER_REQUEST));
    return (await request(`${pathInMission('definitions')}?${query}`)).json();
  });
  const answers = await Promise.all(requests);
  const orders = answers.flatMap(answer => answer.targets);
  rememberNames('target', orders);
  for (const activity of answers.flatMap(answer => answer.activities)) desk.activities.set(activity.id, activity);
  return orders;
}

/** @param {MissionEntry} entry */
async function refreshAlerts(entry) {
  if (desk.alertsByMission.get(entry.id)?.stamp === stampOf(entry)) return;
  const alerts = await getList(`${missionPath(entry.id)}/alerts`, ALERTS_FETCHED);
  desk.alertsByMission.set(entry.id, { stamp: stampOf(entry), alerts });
}

/** @param {MissionEntry | undefined} entry */
async function refreshOpenMission(entry) {
  if (entry?.id !== desk.open?.entry.id) {
    desk.open = null;
    desk.names.clear();
    desk.activities.clear();
  }
  if (!entry || (desk.open && stampOf(desk.open.entry) === stampOf(entry))) return;
  /** @type {Setup} */
  const setup = await getJson(`${missionPath(entry.id)}/setup`);
  const { satellites, stations, tasks, customers } = setup.mission;
  Object.entries({ satellite: satellites, station: stations, task: tasks, customer: customers }).forEach(([kind, things]) =>
    rememberNames(kind, things),
  );
  await refreshAlerts(entry);
  desk.open = { entry, setup };
}
