// The plan, drawn by the same scripts as the report, with actions on whatever is selected.
const WINDOWS_LISTED = 50;
const CHANGES_MARKED = 5000;

/** @type {{ mission: string, run: number } | null} */
let drawnRun = null;

const isCurrentPlanDrawn = () => !currentAddress().run || drawnRun?.run === desk.open?.entry.publishedRun;

/** @param {DrawnActivity} drawn @returns {Activity} */
const activityOf = ({ id, satellite, site, start, end, role, megabytes }) => ({
  id,
  satellite: satellite.id,
  [site.kind]: site.id,
  start: isoTime(start),
  end: isoTime(end),
  call: role === 'call',
  megabytes,
});

/** @param {DrawnSelection} selection */
function selectionActions({ activity, target, station, satellite }) {
  if (!desk.open || desk.open.entry.id !== drawnRun?.mission || !isCurrentPlanDrawn()) return false;
  const owner = activity || target ? undefined : (station ?? satellite);
  if (target) rememberNames('target', [target]);
  return [
    activity && actionButtons(activityActions(activityOf(activity)), 'This activity'),
    target &&
      actionButtons([...orderActions(target.id), ['Show its record', () => goTo({ view: 'orders', order: target.id })]], 'This order'),
    owner && actionButtons(fleetActions(owner.kind, owner.id), `This ${owner.kind}`),
  ];
}

/**
 * An order's windows, which only the service can work out.
 * @param {DrawnSelection} selection
 */
function windowsSection({ target }) {
  if (!target || !drawnRun) return false;
  const [title, list] = [h('h3', {}, 'Windows'), h('ul', { class: 'windows' }, h('li', { class: 'muted' }, 'Loading…'))];
  /** @type {Promise<Explanation>} */
  const explained = getJson(`${missionPath(drawnRun.mission)}/runs/${drawnRun.run}/explanation`, { target: target.id });
  explained.then(
    ({ windows, scoreToGetIn }) => {
      fill(
        title,
        countText(windows.length, 'window'),
        scoreToGetIn !== undefined && `; a score of about ${numberText(scoreToGetIn, 1)} gets it in`,
      );
      fill(
        list,
        windows
          .slice(0, WINDOWS_LISTED)
          .map(({ satellite, start, outcome, detail }) =>
            h(
              'li',
              { title: plainText(detail) },
              `${nearTimeText(start)} ${nameOf('satellite', satellite)}: `,
              h('span', { class: 'muted' }, outcome),
            ),
          ),
        windows.length > WINDOWS_LISTED && h('li', { class: 'muted' }, `and ${numberText(windows.length - WINDOWS_LISTED)} more`),
      );
    },
    error => fill(list, h('li', {}, problemText(error))),
  );
  return [title, list];
}

function selectionKey() {
  const { activity, target, station, satellite } = state.selection;
  const thing = activity ?? target ?? station ?? satellite;
  return thing && `${thing.kind}:${thing.id}`;
}

/** @param {string} mission @param {number} run */
async function drawRun(mission, run) {
  const path = `${missionPath(mission)}/runs/${run}`;
  /** @type {[unknown, Run]} */
  const [data, { frozenUntil }] = await Promise.all([getJson(`${path}/view`), getJson(path)]);
  /** @type {Change[]} */
  const changes = frozenUntil ? await getList(`${path}/changes`, CHANGES_MARKED) : [];
  drawnRun = { mission, run };
  showPlan(data);
  update({ changedIds: new Set(changes.flatMap(({ after }) => after?.id ?? [])) });
}

/** @type {View} */
const planView = host => {
  let followedKey = '';
  return async ({ run: asked, select: key = '' }) => {
    const { id, publishedRun, busy } = openMission().entry;
    const run = asked ? Number(asked) : publishedRun;
    if (!run) {
      fill(
        host,
        h(
          'p',
          { class: 'notice' },
          busy ? 'The first plan is being made.' : ['The mission has no plan. ', linkTo('See why.', { view: 'history' })],
        ),
      );
      return;
    }
    if (drawnRun?.mission !== id) fill(host, h('p', { class: 'muted' }, 'Loading the plan…'));
    if (drawnRun?.mission !== id || drawnRun.run !== run) await drawRun(id, run);
    fill(
      host,
      isCurrentPlanDrawn()
        ? actionButtons([
            ...newOrderActions().slice(0, -1),
            ['Roll the horizon', openRoll],
            ['Export', () => openExport(run)],
            saveReportAction(run),
          ])
        : h(
            'p',
            { class: 'notice' },
            `This is the old plan of run ${run}, and not what the fleet will fly. `,
            linkTo('Show the current plan', { view: 'plan' }),
          ),
    );
    const [kind, ...parts] = key.split(':');
    if (key !== followedKey && key !== selectionKey() && /^(activity|target|station|satellite)$/.test(kind)) {
      select(state.plan?.find(kind, parts.join(':')));
    } else {
      // The actions on the selection follow the mission, which may have changed without its plan.
      update({ selection: state.selection });
    }
    followedKey = key;
  };
};

/** @param {number} run @returns {Action} */
const saveReportAction = run => [
  'Save report',
  () => download(pathInMission(`runs/${run}/report.html`), [openMission().entry.id, 'report', `run-${run}`], 'html'),
];

function mountPlan() {
  mountViews();
  inspectorExtras.push(selectionActions, windowsSection);
  listen(['selection'], () => {
    document.body.classList.toggle('has-selection', Boolean(selectionKey()));
    if (document.body.dataset.view === 'plan') amendAddress({ select: selectionKey() });
  });
  listen(['plan'], showStatus);
}
