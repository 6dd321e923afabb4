// What the views share. None knows another: each changes this state, and listens to the parts that it shows.
const state = {
  plan: null,
  time: 0,
  range: [0, 1],
  selection: {}, // any of activity, satellite, target and station
  outcomeFilter: '',
  changedIds: new Set(),
  theme: 0,
};

const listeners = [];

const listen = (keys, listener) => listeners.push({ keys, listener });

function update(change) {
  Object.assign(state, change);
  for (const { keys, listener } of listeners) {
    if (state.plan && keys.some(key => key in change)) listener(change);
  }
}

// Selects a satellite, station, target or activity, with whatever it implies. An activity also brings the clock to itself.
function select(thing) {
  const activity = thing?.kind === 'activity' ? thing : thing?.image;
  if (!activity) {
    update({ selection: thing ? { [thing.kind]: thing } : {} });
    return;
  }
  const selection = { activity, satellite: activity.satellite, [activity.site.kind]: activity.site };
  const [from, to] = state.range;
  const range = activity.start >= from && activity.start <= to ? state.range : rangeOf(activity.start - (to - from) / 2, to - from);
  update({ selection, time: activity.start, range });
}

function rangeOf(start, length) {
  const { duration, step } = state.plan;
  const kept = clamp(length, Math.min(duration, 6 * step), duration);
  const from = clamp(start, 0, duration - kept);
  return [from, from + kept];
}

// Shows a new plan. Within one mission the clock, the zoom and the selection stay where they were.
function showPlan(data) {
  const { plan: old, selection, time, range } = state;
  const plan = state.plan = linkPlan(data);
  if (old?.mission !== plan.mission) {
    const start = clamp(plan.frozenUntil ?? Math.round(plan.duration / 2 / plan.step) * plan.step, 0, plan.duration);
    update({ plan, time: start, range: [0, plan.duration], selection: {}, outcomeFilter: '' });
    return;
  }
  const shift = (old.epochMs - plan.epochMs) / 1000;
  const kept = [selection.target, selection.activity, selection.station, selection.satellite]
    .map(thing => thing && plan.find(thing.kind, thing.id)).find(Boolean);
  const whole = range[1] - range[0] >= old.duration;
  update({
    plan,
    selection: {},
    range: whole ? [0, plan.duration] : rangeOf(range[0] + shift, range[1] - range[0]),
    time: clamp(time + shift, 0, plan.duration),
  });
  if (kept) select(kept);
}
