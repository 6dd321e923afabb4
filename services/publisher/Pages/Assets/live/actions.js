// Shows a dialog's form from a button, and closes it once submit(values) succeeds; a refusal stays in the form, with its cause.
function mountDialog(name, { prepare, submit }) {
  const dialog = byId(`${name}-dialog`);
  const [form, problem, send] = ['form', '[role=alert]', '.primary'].map(selector => dialog.querySelector(selector));
  // One id for each thing typed, so that sending it again after a lost answer is a harmless repeat.
  let eventId;
  form.addEventListener('input', () => { eventId = newEventId(); });
  form.addEventListener('submit', async event => {
    event.preventDefault();
    send.disabled = true;
    try {
      await submit(
        Object.fromEntries([...new FormData(form)].map(([field, value]) => [field, value.trim()]).filter(([, value]) => value)), eventId);
      dialog.close();
    } catch (error) {
      Object.assign(problem, { hidden: false, textContent: error.message });
    }
    send.disabled = false;
  });
  dialog.querySelector('[data-close]').addEventListener('click', () => dialog.close());
  byId(`open-${name}`).addEventListener('click', () => {
    form.reset();
    problem.hidden = true;
    eventId = newEventId();
    prepare?.(form.elements);
    if (!dialog.open) dialog.showModal();
  });
}

// The clock's time if the horizon holds it or is still to come. For a horizon in the past, as in a rehearsal, the slider's.
function suggestedNow() {
  const wallSeconds = (Date.now() - state.plan.epochMs) / 1000;
  return dateTimeText(wallSeconds < state.plan.duration ? wallSeconds : state.time);
}

// Events carry RFC 3339. What is typed otherwise goes as it is, for the service to read or refuse.
const asEventTime = text =>
  text?.replace(/^(\d{4}-\d\d-\d\d)[ T](\d\d:\d\d)(:[\d.]+)?Z?$/, (_, day, minute, second) => `${day}T${minute}${second ?? ':00'}Z`);

function mountActions(onSent) {
  const send = async (type, id, time, data) => {
    await postEvent({ type, id, subject: state.plan.mission, time: asEventTime(time), data });
    onSent();
  };

  mountDialog('outage', {
    prepare: fields => {
      fill(fields.station, state.plan.stations.map(station => h('option', { value: station.id }, labelOf(station))));
      if (state.selection.station) fields.station.value = state.selection.station.id;
      fields.time.value = suggestedNow();
    },
    submit: ({ change, time, antenna, start, end }, id) => send(`station.${change}`, id, time, {
      station: byId('outage-dialog').querySelector('[name=station]').value,
      antenna: antenna && Number(antenna),
      start: asEventTime(start),
      end: asEventTime(end),
    }),
  });

  mountDialog('target', {
    prepare: fields => {
      const suggested = { ...state.plan.typicalTarget, score: Math.ceil(2 * greatest(state.plan.targets, target => target.score)) || 1 };
      for (const [field, value] of Object.entries({ ...suggested, time: suggestedNow() })) fields[field].value = value;
    },
    submit: ({ targetId, time, ...numbers }, id) => send('targets.added', id, time, {
      targets: [{ id: targetId, ...Object.fromEntries(Object.entries(numbers).map(([field, value]) => [field, Number(value)])) }],
    }),
  });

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
