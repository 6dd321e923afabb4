// Sends the operator's events, says what became of each, and undoes them.
const EVENT_SOURCE = '/orbitflow/live-page';
const DONE_TEXT = 'Done. The new plan is published.';

/** Bad news stays until it is dismissed. */
const GOOD_NEWS_MS = 30000;

/** @type {{ text: string, isProblem?: boolean, event?: CloudEvent, receipt?: Receipt, warnings?: string[] } | null} */
let lastNews = null;

let fadeTimer = 0;

/** @type {Receipt | null} The page knows of the revision that it has just made before the list of missions does. */
let lastReceipt = null;

/**
 * An event is dated at the mission's clock, so that it books nothing as flown. Events of one moment apply in the order of their sequence.
 * @param {Draft} draft @param {string} id
 * @returns {CloudEvent & { specversion: string, sequence: string }}
 */
function envelopeOf({ type, data, time }, id) {
  const { entry } = openMission();
  const revision = Math.max(entry.revision, lastReceipt?.mission === entry.id ? lastReceipt.revision : 0);
  return {
    specversion: '1.0',
    id,
    source: EVENT_SOURCE,
    type: TYPE_PREFIX + type,
    subject: entry.id,
    time: time ?? (followsWallClock() ? undefined : missionClock()),
    sequence: `${revision}`.padStart(10, '0'),
    data,
  };
}

/** @param {CloudEvent} event @param {string[]} [fileWarnings] */
async function sendEvent(event, fileWarnings = []) {
  /** @type {Receipt} */
  const receipt = await postJson('events', event);
  lastReceipt = receipt;
  rememberNames('target', event.data?.targets);
  const undone = event.type.endsWith('event.withdrawn') && undoTexts.get(event.data?.id ?? '');
  showNews({ text: undone || eventText(event), event, receipt, warnings: [...fileWarnings, ...receipt.warnings] });
  desk.wake();
}

/** @type {Map<string, string>} By the id of the event that is undone. */
const undoTexts = new Map();

/** @param {CloudEvent} event */
const canBeUndone = ({ type }) => !/\.(mission\.submitted|event\.withdrawn|plan\.improved|request\.lapsed)$/.test(type);

/**
 * The withdrawal is dated at the earliest moment that it can be, so that the clock goes back to where it would be without the event.
 * @param {CloudEvent} event
 * @returns {Action}
 */
function undoAction(event) {
  const title = `Undo “${eventText(event)}”`;
  undoTexts.set(event.id, title);
  const draft = () => ({ type: 'event.withdrawn', data: { source: event.source, id: event.id }, time: openMission().setup.recordSince });
  return [
    title,
    () => openForm({ title, verb: 'Undo it', note: 'The mission and its clock become what they would be without it.', draft }),
  ];
}

/** @param {Receipt} receipt */
function outcomeText({ mission, revision }) {
  const entry = desk.missions.find(({ id }) => id === mission);
  if (!entry || entry.revision < revision || entry.busy) return 'Accepted. Planning…';
  return entry.lastRun === entry.publishedRun ? DONE_TEXT : flagged('critical', 'Accepted, but the replan failed.');
}

/** @param {typeof lastNews} news */
function showNews(news = lastNews) {
  lastNews = news;
  const host = byId('news');
  host.hidden = !news;
  if (!news) return;
  const { text, isProblem, event, receipt, warnings = [] } = news;
  clearTimeout(fadeTimer);
  if (warnings.length === 0 && !isProblem && (!receipt || outcomeText(receipt) === DONE_TEXT)) {
    fadeTimer = setTimeout(() => host.matches(':hover, :focus-within') || showNews(null), GOOD_NEWS_MS);
  }
  fill(
    host,
    h('p', {}, isProblem ? flagged('critical', text) : h('b', {}, text)),
    receipt && h('p', {}, outcomeText(receipt)),
    warnings.map(warning => h('p', {}, flagged('warning', plainText(warning)))),
    actionButtons([
      event && event.subject === desk.open?.entry.id && canBeUndone(event) && undoAction(event),
      ['Dismiss', () => showNews(null)],
    ]),
  );
}

/**
 * Runs something that has no form to fail in. Its failure is news until the next thing is tried.
 * @param {() => unknown} work
 */
async function attempt(work) {
  if (lastNews?.isProblem) showNews(null);
  try {
    await work();
  } catch (error) {
    showNews({ text: problemText(error), isProblem: true });
  }
}
