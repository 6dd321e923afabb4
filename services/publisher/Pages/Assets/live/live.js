const POLL_MS = { busy: 300, idle: 1000 };
const RUNS_PER_PAGE = 20;

// What the operator has chosen, and what has been fetched for it. With no chosen run, the page follows the newest.
const live = {
  mission: new URLSearchParams(location.hash.slice(1)).get('mission'),
  chosenRun: null,
  runsWanted: RUNS_PER_PAGE,
  drawnRun: null,
  story: null,
  askedForKey: false,
  wake: () => {},
};

const lastSeen = new Map();

// Whether a value differs from the last one seen under its name, so that an idle page leaves the operator's place alone.
function hasChanged(name, value) {
  const [before, now] = [lastSeen.get(name), JSON.stringify(value)];
  lastSeen.set(name, now);
  return before !== now;
}

function choose(change) {
  Object.assign(live, change);
  live.wake();
}

async function drawRun(run) {
  if (run?.number === live.drawnRun?.number && run?.mission === live.drawnRun?.mission) return;
  const data = run && await getJson(`${runPath(run)}/view`);
  live.drawnRun = run;
  if (data) {
    showPlan(data);
    return;
  }
  state.plan = null;
  byId('plan').hidden = true;
  fill(byId('mission-name'), live.mission);
  fill(byId('mission-facts'), 'No schedule yet');
}

async function storyOf(run) {
  const key = `${runPath(run)} ${run.status}`;
  if (live.story?.key !== key) {
    const isReplan = run.status === 'published' && run.frozenUntil !== undefined;
    const [events, changes] =
      await Promise.all([getList(`${runPath(run)}/events`, EVENTS_LISTED), isReplan && getList(`${runPath(run)}/changes`)]);
    live.story = { key, events, changes };
    update({ changedIds: new Set((changes || []).map(change => change.after?.id).filter(Boolean)) });
  }
  return live.story;
}

async function refreshRuns(mission) {
  const { chosenRun, runsWanted } = live;
  const runs = await getList(runsPath(mission.id), runsWanted + 1);
  const shown = runs.find(run => run.number === chosenRun) ?? runs[0];
  byId('runs-card').hidden = !shown;
  const published = runs.find(run => run.number <= shown.number && run.status === 'published');
  await drawRun(published ?? (mission.publishedRun < shown?.number ? { mission: mission.id, number: mission.publishedRun } : null));
  if (!shown || !hasChanged('runs', [runs, chosenRun, runsWanted])) return;
  showRun(shown, await storyOf(shown), shown !== runs[0] && (() => choose({ chosenRun: null })));
  showRunList(runs.slice(0, runsWanted), shown, {
    choose: run => choose({ chosenRun: run === runs[0] ? null : run.number }),
    older: runs.length > runsWanted && (() => choose({ runsWanted: runsWanted + RUNS_PER_PAGE })),
  });
}

// Returns whether a run is under way.
async function refresh() {
  const missions = await getList('missions');
  const mission = missions.find(({ id }) => id === live.mission) ?? missions[0];
  const ids = missions.map(({ id }) => id);
  if (hasChanged('missions', ids)) {
    fill(byId('missions'), ids.map(id => h('option', { value: id, selected: id === mission.id ? '' : null }, id)));
  }
  byId('missions').hidden = !mission;
  if (mission) {
    live.mission = mission.id;
    if (hasChanged('mission', [mission, live.chosenRun, live.runsWanted]) || mission.busy) await refreshRuns(mission);
    if (hasChanged('orders', mission)) await showOrders({ mission: mission.id });
  } else {
    showMessage('There is no mission yet. Send one with “orbitflow submit”, and it will appear here.');
  }
  if (hasChanged('empty', !mission) && mission) showMessage('');
  byId('orders-card').hidden = !mission;
  for (const name of ['target', 'order', 'export']) byId(`open-${name}`).disabled = !state.plan;
  byId('open-outage').disabled = !state.plan?.stations.length;
  return mission?.busy;
}

function showConnection(text, isLost) {
  if (!hasChanged('connection', text)) return;
  Object.assign(byId('connection'), { textContent: text, className: `connection ${isLost ? 'lost' : ''}` });
}

function showFailure(error) {
  lastSeen.clear();
  showConnection(error.status === 401 ? 'Needs a key' : 'Not live', true);
  showMessage(error.status === 401 ? 'This service needs an API key.'
    : `What is shown may be out of date. Trying again. ${error.status ? error.message : 'The service cannot be reached.'}`);
  if (error.status === 401 && !live.askedForKey) byId('open-key').click();
  live.askedForKey ||= error.status === 401;
}

async function keepLive() {
  for (;;) {
    const woken = new Promise(resolve => { live.wake = resolve; });
    let isBusy = false;
    try {
      isBusy = await refresh();
      showConnection(isBusy ? 'Planning' : 'Live', false);
    } catch (error) {
      showFailure(error);
    }
    await Promise.race([woken, new Promise(resolve => setTimeout(resolve, POLL_MS[isBusy ? 'busy' : 'idle']))]);
  }
}

mountViews();
byId('masthead-tools').append(byId('live-tools'));
byId('live-tools').hidden = false;
byId('plan').before(byId('live'));
byId('missions').addEventListener('change', ({ target }) => {
  history.replaceState(null, '', `#${new URLSearchParams({ mission: target.value })}`);
  choose({ mission: target.value, chosenRun: null, runsWanted: RUNS_PER_PAGE });
});
inspectorExtras.push(({ target }) => target && explanationSection(live.drawnRun, target));
mountActions(() => choose({ chosenRun: null }));
mountDesk(() => choose({ chosenRun: null }));
mountOrders();
keepLive();
