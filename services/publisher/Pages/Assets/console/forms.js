// Shows one form at a time. A refusal stays in the form with its cause, and nothing that was typed is lost.

/**
 * What was read from files, with the readers' warnings shown in the open form.
 * @template Value
 * @param {{ value: Value, warnings: string[] }} reading
 */
function withWarningsShown({ value, warnings }) {
  readingWarnings = warnings;
  return value;
}

/** @type {string[]} */
let readingWarnings = [];

/** @param {Form} form */
function openForm({ title, verb, note, fields = [], start = {}, extras, draft, run }) {
  const dialog = /** @type {HTMLDialogElement} */ (byId('form-dialog'));
  const mounted = fields.map(field => mountField(field, start));
  const [problem, answer] = [h('p', { class: 'notice', role: 'alert', hidden: '' }), h('div', { class: 'answer', role: 'status' })];
  const buttons = [
    button('Cancel', () => dialog.close()),
    draft && h('button', { value: 'preview' }, 'Preview'),
    h('button', { class: 'primary' }, verb),
  ];

  // The form stays with its mission, and keeps one id until something is typed, so that sending it again is a harmless repeat.
  const mission = desk.open?.entry.id;
  let [id, asking] = [newId(), new AbortController()];

  const read = () => nestedValues(mounted.map(each => [each.field.name, each.read()]));

  /** @param {unknown} error */
  function fail(error) {
    const isUnanswered = !(error instanceof Refusal && error.status < 500) && /service|Tasking/.test(`${error}`);
    Object.assign(problem, { hidden: false, textContent: problemText(error, fields) + (isUnanswered ? ' It is safe to try again.' : '') });
    problem.scrollIntoView({ block: 'nearest' });
  }

  function changed() {
    asking.abort();
    [id, asking] = [newId(), new AbortController()];
    problem.hidden = true;
    answer.replaceChildren();
  }

  /** @param {boolean} isPreview */
  async function act(isPreview) {
    const [values, askedId, { signal }] = [read(), id, asking];
    const names = mounted.filter(each => each.hasChanged()).map(each => each.field.name.split('.')[0]);
    readingWarnings = [];
    if (draft && desk.open?.entry.id !== mission) throw new Error(`The mission ${mission} is no longer open, so nothing was sent.`);
    const drafted = await draft?.(values, Object.fromEntries(names.map(name => [name, values[name] ?? null])));
    if (drafted && isPreview) {
      fill(answer, h('p', { class: 'muted' }, 'Trying it on the plan…'));
      const shown = await previewOf(envelopeOf(drafted, askedId), readingWarnings, signal).catch(error => {
        answer.replaceChildren();
        if (!signal.aborted) throw error;
      });
      if (shown && !signal.aborted) fill(answer, shown).scrollIntoView({ block: 'start' });
      return;
    }
    await (drafted ? sendEvent(envelopeOf(drafted, askedId), readingWarnings) : run?.(values, askedId));
    if (element.isConnected) dialog.close();
  }

  /** @param {SubmitEvent} event */
  async function submit(event) {
    event.preventDefault();
    const pressed = /** @type {HTMLButtonElement} */ (event.submitter);
    if (pressed.ariaBusy) return;
    [pressed.ariaBusy, problem.hidden] = ['true', true];
    await act(pressed.value === 'preview').catch(fail);
    pressed.ariaBusy = null;
  }

  const [usual, seldom] = [false, true].map(isRare =>
    mounted.filter(each => Boolean(each.field.isRare) === isRare).map(each => each.element),
  );
  const element = h(
    'form',
    { onsubmit: submit, oninput: changed },
    h('h2', { id: 'form-title' }, title),
    h(
      'div',
      { class: 'body' },
      note && h('p', { class: 'muted' }, note),
      usual,
      seldom.length > 0 && h('details', {}, h('summary', {}, 'More'), seldom),
      extras?.({
        read,
        fail,
        set: (name, value) => mounted.find(each => each.field.name === name)?.set(value),
        changed: () => element.dispatchEvent(new Event('input')),
      }),
      draft && h('p', { class: 'muted' }, `"Now" is the mission's clock, ${stampText(missionClock())} UTC.`),
      problem,
      answer,
    ),
    h('div', { class: 'tools' }, buttons),
  );
  dialog.onclose = () => asking.abort();
  fill(dialog, element);
  if (!dialog.open) dialog.showModal();
}

/**
 * Opens a form that asks for nothing but a yes.
 * @param {string} verb @param {Draft} drafted @param {string} [note]
 */
const confirmEvent = (verb, drafted, note = undefined) => openForm({ title: eventText(drafted), verb, note, draft: () => drafted });

/**
 * An edit that changes nothing is a slip, and would only cause a replan.
 * @param {Values} changes
 */
function requireChange(changes) {
  if (Object.keys(changes).length === 0) throw new Error('Nothing has been changed.');
  return changes;
}
