// Shows a dialog's form from a button, and closes it once submit(values) succeeds; a refusal stays in the form, with its cause.
// A form with a preview button shows what preview(values) gives, until something else is typed.
function mountDialog(name, { prepare, submit, preview }) {
  const dialog = byId(`${name}-dialog`);
  const [form, problem, answer] = ['form', '[role=alert]', '.answer'].map(selector => dialog.querySelector(selector));
  const buttons = [...dialog.querySelectorAll('.primary, [data-preview]')];
  // One id for each thing typed, so that sending it again after a lost answer is a harmless repeat.
  let eventId;
  const startAfresh = () => {
    eventId = newEventId();
    answer?.replaceChildren();
  };
  form.addEventListener('input', startAfresh);
  form.addEventListener('submit', async event => {
    event.preventDefault();
    const typed = [...new FormData(form)].map(([field, value]) => [field, value.trim()]);
    const [values, askedId] = [Object.fromEntries(typed.filter(([, value]) => value)), eventId];
    for (const each of buttons) each.disabled = true;
    problem.hidden = true;
    try {
      if (event.submitter?.hasAttribute('data-preview')) {
        const shown = await preview(values, askedId);
        if (askedId === eventId) fill(answer, shown);
      } else {
        await submit(values, askedId);
        dialog.close();
      }
    } catch (error) {
      Object.assign(problem, { hidden: false, textContent: error.message });
    }
    for (const each of buttons) each.disabled = false;
  });
  dialog.querySelector('[data-close]').addEventListener('click', () => dialog.close());
  byId(`open-${name}`).addEventListener('click', () => {
    form.reset();
    problem.hidden = true;
    startAfresh();
    prepare?.(form.elements);
    if (!dialog.open) dialog.showModal();
  });
}

const optionsOf = things => things.map(thing => h('option', { value: thing.id }, labelOf(thing)));

// The clock's time if the horizon holds it or is still to come. For a horizon in the past, as in a rehearsal, the slider's.
function suggestedNow() {
  const wallSeconds = (Date.now() - state.plan.epochMs) / 1000;
  return dateTimeText(wallSeconds < state.plan.duration ? wallSeconds : state.time);
}

// Events carry RFC 3339. What is typed otherwise goes as it is, for the service to read or refuse.
const asEventTime = text =>
  text?.replace(/^(\d{4}-\d\d-\d\d)[ T](\d\d:\d\d)(:[\d.]+)?Z?$/, (_, day, minute, second) => `${day}T${minute}${second ?? ':00'}Z`);

function mountActions(onSent) {
  const mountEventDialog = (name, prepare, contentOf) => {
    const eventOf = ({ time, ...values }, id) => ({ id, subject: state.plan.mission, time: asEventTime(time), ...contentOf(values) });
    const submit = (values, id) => postEvent(eventOf(values, id)).then(onSent);
    mountDialog(name, { prepare, submit, preview: (values, id) => previewEvent(eventOf(values, id)) });
  };

  mountEventDialog('outage', fields => {
    fill(fields.station, optionsOf(state.plan.stations));
    if (state.selection.station) fields.station.value = state.selection.station.id;
    fields.time.value = suggestedNow();
  }, ({ change, antenna, start, end }) => ({
    type: `station.${change}`,
    data: {
      station: byId('outage-dialog').querySelector('[name=station]').value,
      antenna: antenna && Number(antenna),
      start: asEventTime(start),
      end: asEventTime(end),
    },
  }));

  mountEventDialog('target', fields => {
    const suggested = { ...state.plan.typicalTarget, score: Math.ceil(2 * greatest(state.plan.targets, target => target.score)) || 1 };
    for (const [field, value] of Object.entries({ ...suggested, time: suggestedNow() })) fields[field].value = value;
  }, ({ targetId, ...numbers }) => ({
    type: 'targets.added',
    data: { targets: [{ id: targetId, ...Object.fromEntries(Object.entries(numbers).map(([field, value]) => [field, Number(value)])) }] },
  }));

  mountDialog('key', {
    submit: async ({ key = '' }) => {
      sessionStorage.setItem(KEY_ITEM, key);
      await getJson('missions', { limit: 1 }).catch(error => {
        throw error.status === 401 ? new Error('The service does not know this key.') : error;
      });
      onSent();
    },
  });
}
