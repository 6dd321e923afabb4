const OUTCOME_GROUPS = {
  delivered: 'Down by the end',
  onBoard: 'On board at the end',
  crowded: 'Crowded out',
  unreachable: 'No usable window',
};

const CROWDED_REASONS = ['displaced', 'memory', 'battery', 'duty', 'deadline', 'budget', 'booking', 'quota', 'marginal'];

// Turns the ids in the server's data into references, and gives each thing its kind.
function linkPlan(plan) {
  const indexes = {};
  const index = (kind, things) => {
    indexes[kind] = new Map(things.map(thing => [thing.id, Object.assign(thing, { kind })]));
  };
  plan.find = (kind, id) => indexes[kind].get(id);
  plan.activities = plan.satellites.flatMap(satellite => satellite.activities).sort((a, b) => a.start - b.start);
  index('satellite', plan.satellites);
  index('station', plan.stations);
  index('target', plan.targets);
  index('activity', plan.activities);

  for (const target of plan.targets) target.images = [];
  for (const relay of plan.stations.filter(station => station.track)) relay.track = decodeTrack(relay.track);
  for (const satellite of plan.satellites) {
    satellite.track = decodeTrack(satellite.track);
    for (const activity of satellite.activities) {
      activity.satellite = satellite;
      activity.isImage = activity.target !== undefined;
      activity.isTask = activity.task !== undefined;
      activity.site = activity.isTask ? { kind: 'task', id: activity.task, name: activity.taskName }
        : activity.isImage ? plan.find('target', activity.target) : plan.find('station', activity.station);
    }
  }
  plan.sun = decodeTrack(plan.sun);
  plan.images = plan.activities.filter(activity => activity.isImage);
  for (const image of plan.images.filter(({ earlierOrder, site }) => earlierOrder === undefined && site.reason === undefined)) {
    image.site.images.push(image);
    image.site.image ??= image;
  }
  plan.contacts = plan.activities.filter(activity => activity.station !== undefined);
  for (const station of plan.stations) station.activities = plan.contacts.filter(contact => contact.site === station);
  for (const target of plan.targets) Object.assign(target, outcomeOf(target));
  plan.outcomes = countOutcomes(plan.targets);
  return plan;
}

function outcomeOf({ image, images, reason = 'unscheduled' }) {
  if (!image) return { group: CROWDED_REASONS.includes(reason) ? 'crowded' : 'unreachable', outcome: sentenceCase(reason) };
  const group = images.some(({ delivered }) => delivered === undefined) ? 'onBoard' : 'delivered';
  return { group, outcome: OUTCOME_GROUPS[group] };
}

function countOutcomes(targets) {
  const counts = new Map();
  for (const { outcome, group } of targets) {
    if (!counts.has(outcome)) counts.set(outcome, { outcome, group, count: 0 });
    counts.get(outcome).count++;
  }
  const groups = Object.keys(OUTCOME_GROUPS);
  return [...counts.values()].sort((a, b) => groups.indexOf(a.group) - groups.indexOf(b.group) || b.count - a.count);
}

// The inspector links to the activities that a detail names, so their ids are left out.
function targetDetail({ image, images, covered, detail = '' }) {
  if (!image) return withShortTimes(detail).replace(/ \(id [^)]+\)|, id [^)]+(?=\))/g, '');
  if (covered !== undefined) return `${percentText(covered, 1)} covered by ${countText(images.length, 'sweep')}.`;
  if (images.length > 1) return `${countText(images.length, 'image')}, from ${timeText(image.start)} to ${timeText(images.at(-1).start)}.`;
  const delivery = image.delivered === undefined
    ? 'still on board at the end'
    : `down ${durationText(image.delivered - image.start)} later`;
  return `Imaged by ${labelOf(image.satellite)} at ${timeText(image.start)}, ${delivery}.`;
}

function describe(thing) {
  if (thing.area) return `${labelOf(thing)}\n${percentText(thing.covered, 1)} covered, score ${numberText(thing.score, 2)}`;
  if (thing.kind === 'target') return `${labelOf(thing)}\n${thing.outcome}, score ${numberText(thing.score, 2)}`;
  if (thing.kind !== 'activity') return `${labelOf(thing)}\n${sentenceCase(thing.kind)}`;
  const what = thing.isTask ? `Task ${labelOf(thing.site)}`
    : thing.isImage ? `Image of ${labelOf(thing.site)}` : `Contact with ${labelOf(thing.site)}, ${sizeText(thing.megabytes)}`;
  return `${what}\n${labelOf(thing.satellite)} at ${timeText(thing.start)}`;
}

// A relay is wherever its orbit has it now, or nowhere.
const placeOf = site => (site.track ? groundPoint(site.track, state.time) : site);

// The first index at which a test that is false and then true becomes true.
function firstIndex(count, isReached) {
  let [low, high] = [0, count];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (isReached(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

// A curve is a flat list of x and y, linear between its points.
function valueAt(curve, x) {
  const after = 2 * firstIndex(curve.length / 2, point => curve[2 * point] > x);
  if (after === 0 || after === curve.length) return curve[Math.max(after - 1, 1)];
  const share = (x - curve[after - 2]) / (curve[after] - curve[after - 2]);
  return curve[after - 1] + share * (curve[after + 1] - curve[after - 1]);
}
