// The bar that is always in view: the mission, its clock, the connection, and what needs attention.
const SLOW_REPLAN_MS = 90000;

/** The share of the horizon that is left when the operator is asked to roll it. */
const ROLL_DUE_SHARE = 0.1;

/** @type {AlertLevel[]} */
const ALERT_LEVELS = ['critical', 'warning', 'due'];

const connection = {
  /** @type {unknown} Why the last look at the service failed. */
  failure: null,
  /** When the open mission last had nothing to plan, or finished a run. */
  progressMs: Date.now(),
};

const needsKey = () => connection.failure instanceof Refusal && connection.failure.status === 401;

/**
 * What only the page can know, with where each leads.
 * @returns {(Alert & { address?: Address })[]}
 */
function pageAlerts() {
  const { view = 'plan', run } = currentAddress();
  /** @type {(Alert | false)[]} */
  const alerts = [
    Boolean(connection.failure) && {
      level: 'critical',
      topic: view,
      text: needsKey() ? 'This service needs an API key.' : `${problemText(connection.failure)} What is shown may be out of date.`,
    },
  ];
  if (desk.open) {
    const {
      entry,
      setup: {
        mission: { horizon },
      },
    } = desk.open;
    const [waitedMs, endMs] = [Date.now() - connection.progressMs, Date.parse(horizon.end)];
    alerts.push(
      entry.busy &&
        waitedMs > SLOW_REPLAN_MS && {
          level: 'critical',
          topic: 'history',
          text: `No plan has come for ${Math.floor(waitedMs / 60000)} min. Is every service running?`,
        },
      view === 'plan' &&
        Boolean(run) &&
        Number(run) !== entry.publishedRun && {
          level: 'warning',
          topic: 'plan',
          text: `This is the old plan of run ${run}. Show the current one.`,
        },
      !followsWallClock() &&
        endMs - Date.parse(missionClock()) < ROLL_DUE_SHARE * (endMs - Date.parse(horizon.start)) && {
          level: 'due',
          topic: 'plan',
          text: `The plan ends at ${nearTimeText(horizon.end)}. Roll the horizon.`,
        },
    );
  }
  return alerts.filter(alert => alert !== false);
}

/** @param {Alert} alert @returns {Address} */
function causeOf({ topic, satellite, target, run }) {
  if (topic === 'plan' && satellite) return addressInPlan('satellite', satellite);
  return { view: topic, order: target, run: run?.toString() };
}

/** @param {string} [mission] */
const alertsOf = (mission = '') => desk.alertsByMission.get(mission)?.alerts ?? [];

/**
 * The worst sign and how many alerts there are. Empty if there is none.
 * @param {Alert[]} alerts Worst first.
 */
const alertBadge = alerts =>
  alerts.length === 0 ? '' : `${LEVEL_SIGNS[alerts[0].level]} ${alerts.length}${alerts.length >= ALERTS_FETCHED ? '+' : ''}`;

function connectionFlag() {
  if (connection.failure) return flagged('critical', needsKey() ? 'Needs a key' : 'Not connected');
  return h('span', { class: 'connected' }, desk.open?.entry.busy ? 'Planning…' : 'Connected');
}

/** @type {string | undefined} */
let shownStatus;

function showStatus() {
  const { mission = '', view = desk.open ? 'plan' : 'missions' } = currentAddress();
  const alerts = [...pageAlerts(), ...alertsOf(desk.open?.entry.id)].sort(
    (a, b) => ALERT_LEVELS.indexOf(a.level) - ALERT_LEVELS.indexOf(b.level),
  );
  const options = desk.missions.map(({ id }) => [id, `${id} ${alertBadge(alertsOf(id))}`.trim()]);
  const clock = desk.open && stampText(followsWallClock() ? `${missionClock().slice(0, 16)}Z` : missionClock());
  document.title = [alertBadge(alerts), desk.open?.entry.id, sentenceCase(view), 'Orbitflow'].filter(Boolean).join(' · ');

  // An idle page must leave an open menu, and a screen reader, alone.
  const status = JSON.stringify([alerts, options, clock, mission, view, desk.open?.entry.busy]);
  if (status === shownStatus) return;
  shownStatus = status;
  fill(
    byId('mission-choice'),
    h('option', { value: '' }, 'All missions…'),
    options.map(([id, text]) => h('option', { value: id, selected: id === desk.open?.entry.id ? '' : null }, text)),
  );
  fill(
    byId('mission-clock'),
    clock && [
      h('span', { class: 'muted' }, 'Clock '),
      h('b', {}, `${clock} UTC`),
      !followsWallClock() && button('Move', openClockMove, { 'aria-label': 'Move the clock', 'data-key': 'clock' }),
    ],
  );
  fill(byId('connection'), connectionFlag());
  byId('status-bar').dataset.level = alerts[0]?.level ?? '';
  fill(
    byId('worst-alert'),
    alerts.length === 0
      ? h('span', { class: 'muted' }, 'Nothing needs attention.')
      : linkTo(flagged(alerts[0].level, plainText(alerts[0].text)), causeOf(alerts[0])),
  );
  fill(byId('all-alerts'), `All ${alertBadge(alerts).slice(2)}`).hidden = alerts.length < 2;
  fill(
    byId('alerts'),
    alerts.map(alert => h('li', {}, linkTo(flagged(alert.level, plainText(alert.text)), causeOf(alert)))),
  );
  fill(
    byId('views'),
    desk.open &&
      Object.keys(MISSION_VIEWS).map(name => {
        const own = alerts.filter(alert => alert.topic === name);
        return h(
          'a',
          { href: hrefOf({ view: name }), 'aria-current': name === view ? 'page' : null, 'data-key': name },
          sentenceCase(name),
          own.length > 0 && h('span', { class: `flag ${own[0].level}` }, ` ${LEVEL_SIGNS[own[0].level]}`),
        );
      }),
  );
}

function mountStatusBar() {
  const choice = /** @type {HTMLSelectElement} */ (byId('mission-choice'));
  choice.addEventListener('change', () => goTo({ mission: choice.value, view: choice.value ? 'plan' : 'missions' }));
  byId('open-key').addEventListener('click', openKey);
  byId('alerts').addEventListener('click', () => byId('alerts').hidePopover());
  new ResizeObserver(() => document.documentElement.style.setProperty('--bar-height', `${byId('status-bar').offsetHeight}px`)).observe(
    byId('status-bar'),
  );
}
