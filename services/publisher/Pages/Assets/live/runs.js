const CHANGES_LISTED = 200;
const EVENTS_LISTED = 200;
const STAGE_SIGNS = { waiting: '○', running: '◐', done: '✓', failed: '✕', skipped: '–' };

const stampText = iso => iso.slice(0, 19).replace('T', ' ');

const labelById = (kind, id) => state.plan?.find(kind, id)?.name ?? id;

function showRunList(runs, shown, { choose, older }) {
  const stateOf = ({ status, check }) => (status === 'published' && check ? `✓ ${numberText(check.objective, 2)}` : sentenceCase(status));
  fill(byId('runs'),
    runs.map(run => h('li', {}, button(
      [h('span', {}, `Run ${run.number}`, h('span', { class: 'muted' }, ` · rev. ${run.revision}`)), h('span', {}, stateOf(run))],
      () => choose(run),
      { 'aria-current': run.number === shown.number, 'data-key': run.number }))),
    older && h('li', {}, button('Older runs', older, { 'data-key': 'older' })));
}

function stageItem({ stage, state: stageState, seconds, batches, finishedBatches, reused }, progress) {
  let note = stageState === 'done' ? '' : stageState;
  if (seconds !== undefined) note = durationText(seconds) + (reused > 0 ? `, ${numberText(reused)} reused` : '');
  else if (stageState === 'running' && batches > 1) note = `${finishedBatches} of ${batches}`;
  else if (stageState === 'running' && stage === 'solve' && progress) note = `at ${numberText(progress.objective, 1)}`;
  return h('li', { class: stageState }, `${STAGE_SIGNS[stageState]} ${sentenceCase(stage)} `, h('span', { class: 'muted' }, note));
}

// A roll, a submission or Orbitflow's own event has no undo.
const canBeUndone = type => !/\.(mission\.submitted|horizon\.moved|event\.withdrawn|plan\.improved)$/.test(type);

function undoButton({ source, id, subject, time }) {
  const withdrawal = { type: 'event.withdrawn', id: newEventId(), subject, time, data: { source, id } };
  const undo = () => postEvent(withdrawal).then(() => choose({ chosenRun: null }), error => showMessage(error.message));
  return linkButton('Undo', undo, `undo ${source} ${id}`);
}

function eventItem({ event }) {
  const { type, time, source, data = {} } = event;
  const listText = list => (list.length > 3 ? `${list.length} of them` : list.map(item => item.id ?? item).join(', '));
  const details = Object.entries(data).filter(([name]) => !['tle', 'omm', 'kepler', 'ephemeris'].includes(name))
    .map(([name, value]) => `${type.includes(name) ? '' : `${name} `}${Array.isArray(value) ? listText(value) : value}`).join(', ');
  return h('li', {},
    h('b', {}, sentenceCase(type.replace('orbitflow.', '').replace('.', ' '))), ' ', state.plan ? withShortTimes(details) : details,
    h('div', { class: 'muted' }, `${stampText(time)} from ${source} `, canBeUndone(type) && undoButton(event)));
}

function changeItem({ kind, before, after }) {
  const when = activity => `${labelById('satellite', activity.satellite)} at ${activity.start.slice(11, 19)}`;
  const activity = after ?? before;
  const what = activity.task !== undefined ? `task ${activity.task}` : activity.target === undefined
    ? `contact with ${labelById('station', activity.station)}`
    : `image of ${labelById('target', activity.target)}`;
  const how = {
    moved: () => `${when(before)} → ${when(after)}`,
    cut: () => `${when(after)}, until ${after.end.slice(11, 19)}`,
    resized: () => `${when(after)}, ${sizeText(before.megabytes)} → ${sizeText(after.megabytes)}`,
  }[kind]?.() ?? when(activity);
  const reveal = () => select(
    (after && state.plan.find('activity', after.id)) ?? state.plan.find('target', activity.target)
      ?? state.plan.find('station', activity.station));
  return h('li', {}, h('b', {}, sentenceCase(kind)), ' ',
    linkButton(what, reveal, `${kind} ${activity.id}`), h('span', { class: 'muted' }, `, ${how}`));
}

function changeSection(run, changes) {
  if (!changes) {
    return h('div', {}, h('h3', {}, 'What changed'), run.status === 'published' ? 'This is a first plan.'
      : run.status === 'failed' ? 'Nothing: the schedule published before it still stands.' : 'Not known yet.');
  }
  const counts = Object.entries(Object.groupBy(changes, change => change.kind)).map(([kind, some]) => `${numberText(some.length)} ${kind}`);
  return h('div', {},
    h('h3', { id: 'change-summary' }, `What changed: ${counts.join(', ') || 'nothing'}`),
    h('ul', {}, changes.slice(0, CHANGES_LISTED).map(changeItem),
      changes.length > CHANGES_LISTED && h('li', { class: 'muted' }, `and ${numberText(changes.length - CHANGES_LISTED)} more`)));
}

const saveReport = run => download(`${runPath(run)}/report.html`, `report-run-${run.number}.html`);

function showRun(run, { events, changes }, followNewest) {
  fill(byId('run'),
    h('header', {},
      h('h2', {}, `Run ${run.number}: ${run.status}`),
      h('ol', { class: 'stages', 'aria-label': 'Stages' }, run.stages.map(stage => stageItem(stage, run.progress))),
      h('div', { class: 'tools' },
        followNewest && button('Follow the newest', followNewest, { 'data-key': 'follow' }),
        run.status === 'published'
          && button('Save report', () => saveReport(run).catch(error => showMessage(error.message)), { 'data-key': 'save' }))),
    [run.failure?.reason, ...run.notes].filter(Boolean).map(text => h('p', { class: 'notice' }, text)),
    h('div', { class: 'story' },
      h('div', {}, h('h3', {}, `Why: ${countText(run.revision - run.firstRevision + 1, 'event')}`), h('ul', {}, events.map(eventItem))),
      changeSection(run, changes)));
}

function showMessage(text) {
  byId('live-message').hidden = !text;
  byId('live-message').textContent = text;
}

// A target's windows, which only the service can work out.
function explanationSection(run, target) {
  const list = h('ul', { class: 'windows' }, h('li', { class: 'muted' }, 'Loading…'));
  const title = h('h3', {}, 'Windows');
  getJson(`${runPath(run)}/explanation`, { target: target.id }).then(({ windows, scoreToGetIn }) => {
    fill(title, countText(windows.length, 'window'),
      scoreToGetIn !== undefined && `; a score of about ${numberText(scoreToGetIn, 1)} gets it in`);
    fill(list, windows.slice(0, 100).map(({ satellite, start, outcome, detail }) =>
      h('li', { title: withShortTimes(detail) }, `${withShortTimes(start)} ${labelById('satellite', satellite)}: `,
        h('span', { class: 'muted' }, outcome))));
  }, error => fill(list, h('li', {}, error.message)));
  return [title, list];
}
