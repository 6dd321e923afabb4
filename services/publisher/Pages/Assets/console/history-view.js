// Every event with who sent it, and every run with what it changed.
const CHANGES_LISTED = 100;

/** @param {EventEntry[]} entries */
const learnNamesIn = entries =>
  fetchDefinitions(
    entries.flatMap(({ event: { type, data = {} } }) =>
      [
        data.target ?? [],
        ...(type.includes('.targets.') ? (data.ids ?? data.targets?.map(({ id }) => id) ?? []).slice(0, NAMES_IN_SUMMARY) : []),
      ].flat(),
    ),
    entries.flatMap(({ event }) => event.data?.activity ?? []),
  );

/**
 * @param {EventEntry[]} entries Those to show, newest first.
 * @param {EventEntry[]} known These and all newer ones, which may have undone them.
 */
function eventTable(entries, known) {
  /** @param {{ source?: string, id?: string }} [event] */
  const keyOf = ({ source, id } = {}) => `${source} ${id}`;
  const withdrawals = known.map(({ event }) => event).filter(event => event.type.endsWith('event.withdrawn'));
  const undone = new Set(withdrawals.map(event => keyOf(event.data)));
  /** @param {CloudEvent} event */
  function text(event) {
    const earlier = withdrawals.includes(event) && known.find(entry => keyOf(entry.event) === keyOf(event.data))?.event;
    if (earlier) return `Undo “${eventText(earlier)}”`;
    return undone.has(keyOf(event)) ? [h('s', {}, eventText(event)), ' (undone)'] : eventText(event);
  }
  /** @param {CloudEvent} event */
  function undoButton(event) {
    const [label, open] = undoAction(event);
    return (
      canBeUndone(event) &&
      !undone.has(keyOf(event)) &&
      button('Undo', open, { 'aria-label': label, title: label, 'data-key': keyOf(event) })
    );
  }
  return recordTable(
    [
      { title: 'Event', cell: ({ event }) => text(event) },
      {
        title: 'Mission time',
        cell: ({ event }) => event.time && !withdrawals.includes(event) && !event.type.endsWith('submitted') && stampText(event.time),
      },
      { title: 'Received', cell: ({ receivedAt }) => stampText(receivedAt) },
      { title: 'Sent by', cell: ({ sentBy, event }) => sentBy ?? (event.source === EVENT_SOURCE ? 'the console' : event.source) },
      { title: '', cell: ({ event }) => undoButton(event) },
    ],
    entries,
  );
}

/** @param {Change} change */
function changeItem({ kind, before, after }) {
  const activity = /** @type {Activity} */ (after ?? before);
  const was = kind === 'moved' && before && `, from ${nameOf('satellite', before.satellite)} at ${nearTimeText(before.start)}`;
  return h('li', {}, h('b', {}, sentenceCase(kind)), ` ${activityText(activity)}`, was);
}

/** @param {Run} run */
const runStateText = ({ status, check }) =>
  status === 'failed'
    ? flagged('critical', 'Failed')
    : status === 'running'
      ? 'Planning…'
      : `Published, objective ${numberText(check?.objective ?? 0, 2)}`;

/** @param {string} number */
async function runCard(number) {
  const path = pathInMission(`runs/${encodeURIComponent(number)}`);
  /** @type {[Run, Listing<EventEntry>]} */
  const [run, events] = await Promise.all([getJson(path), getJson(`${path}/events`, { limit: ROWS_PER_PAGE })]);
  /** @type {Listing<Change>} */
  const changes =
    run.status === 'published' && run.frozenUntil ? await getJson(`${path}/changes`, { limit: CHANGES_LISTED }) : { items: [] };
  await Promise.all([
    learnNamesIn(events.items),
    fetchDefinitions(changes.items.flatMap(({ before, after }) => (after ?? before)?.target ?? [])),
  ]);
  const isCurrent = run.number === openMission().entry.publishedRun;
  return card(
    `Run ${run.number}`,
    linkTo('Close', { view: 'history' }),
    facts([
      ['State', runStateText(run)],
      run.failure && ['Why', plainText(run.failure.reason)],
      [
        'Stages',
        run.stages.map(stage => `${stage.stage} ${stage.seconds === undefined ? stage.state : durationText(stage.seconds)}`).join(', '),
      ],
      ...run.notes.map(note => /** @type {[string, string]} */ (['Note', note])),
    ]),
    run.status === 'published' &&
      actionButtons(
        [
          ['Show its plan', () => goTo({ view: 'plan', run: isCurrent ? undefined : number })],
          saveReportAction(run.number),
          ['Export', () => openExport(run.number)],
        ],
        'This run',
      ),
    h('h3', {}, 'It answers'),
    h(
      'ul',
      {},
      events.items.map(({ event }) => h('li', {}, eventText(event))),
      events.next && h('li', { class: 'muted' }, 'and more'),
    ),
    changes.items.length > 0 && [
      h('h3', {}, 'It changed'),
      h('ul', {}, changes.items.map(changeItem), changes.next && h('li', { class: 'muted' }, `These are the first ${CHANGES_LISTED}.`)),
    ],
  );
}

/** @type {View} */
const historyView = host => {
  let pages = 1;
  /** @param {Address} address */
  async function show(address) {
    const { revision } = openMission().entry;
    const limit = pages * ROWS_PER_PAGE;
    /** @type {[Listing<EventEntry>, Listing<Run>, Child]} */
    const [{ items }, runs, chosen] = await Promise.all([
      getJson(pathInMission('history'), { brief: true, cursor: Math.max(0, revision - limit + 1), limit }),
      getJson(pathInMission('runs'), { limit }),
      address.run && runCard(address.run).catch(error => h('p', { class: 'notice' }, problemText(error))),
    ]);
    await learnNamesIn(items);
    const older = () =>
      attempt(() => {
        pages++;
        return show(currentAddress());
      });
    fill(
      host,
      h(
        'div',
        { class: 'panes' },
        h('div', { class: 'detail' }, chosen),
        h(
          'div',
          { class: 'cards' },
          card('Events', false, eventTable(items.toReversed(), items)),
          card(
            'Runs',
            false,
            recordTable(
              [
                { title: 'Run', cell: run => linkTo(`Run ${run.number}`, { view: 'history', run: `${run.number}` }) },
                { title: 'State', cell: runStateText },
                { title: 'Mission time', cell: run => run.clock && stampText(run.clock) },
                { title: 'Begun', cell: run => stampText(run.createdAt) },
              ],
              runs.items,
              run => `${run.number}` === address.run,
            ),
          ),
          Boolean(runs.next || items[0]?.revision > 1) && h('div', {}, button('Show older', older, { 'data-key': 'older' })),
        ),
      ),
    );
  }
  return show;
};
