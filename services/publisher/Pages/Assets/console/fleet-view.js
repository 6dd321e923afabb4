// Everything in a mission that is not an order, each with its actions.

/** @param {Satellite | Station} thing */
function serviceText(thing) {
  const outages = standingOutages(thing).map(({ antenna, ...span }) => `${antenna ? `Antenna ${antenna} down` : 'Down'} ${spanText(span)}`);
  return thing.removedAt ? 'Removed' : outages.length > 0 ? flagged('warning', outages.join('; ')) : 'In service';
}

/** @param {FleetKind} kind @param {(Satellite | Station)[]} things */
const fleetCard = (kind, things) =>
  card(
    `${sentenceCase(kind)}s`,
    actionButtons([[`Add a ${kind}`, () => openFleetAddition(kind)]]),
    pagedTable(
      kind,
      [
        { title: 'Name', cell: thing => linkTo(labelOf(thing), addressInPlan(kind, thing.id)) },
        { title: 'State', cell: serviceText },
        { title: '', cell: thing => actionButtons(fleetActions(kind, thing.id), labelOf(thing)) },
      ],
      things,
      'None.',
    ),
  );

/** @param {Setup} setup */
function rulesCard({ mission: { pinned, forbidden }, suspendedPins }) {
  /** @param {Rule} rule */
  const suspension = rule => suspendedPins.find(({ pin }) => JSON.stringify(pin) === JSON.stringify(rule))?.reason;
  /** @param {Rule} rule */
  const kindText = rule =>
    !pinned.includes(rule) ? 'Ban' : suspension(rule) ? flagged('warning', `Pin, suspended: ${suspension(rule)}`) : 'Pin';
  return card(
    'Pins and bans',
    actionButtons([
      ['Pin a contact', () => openRule('pinned', {})],
      ['Ban contacts', () => openRule('forbidden', {})],
    ]),
    pagedTable(
      'rules',
      [
        { title: 'Of', cell: rule => ruleText(rule) },
        { title: 'Kind', cell: kindText },
        {
          title: '',
          cell: rule =>
            actionButtons(
              releaseActions(each => each === rule),
              ruleText(rule),
            ),
        },
      ],
      [...pinned, ...forbidden],
      'None.',
    ),
  );
}

/** @param {Task[]} tasks */
const tasksCard = tasks =>
  card(
    'Tasks',
    actionButtons([['Add a task', () => openTask()]]),
    pagedTable(
      'tasks',
      [
        { title: 'Task', cell: task => labelOf(task) },
        { title: 'When', cell: task => `${durationText(task.durationSeconds)} ${spanText(task)}` },
        { title: 'Score', cell: ({ score }) => (score === undefined ? 'Required' : numberText(score, 2)) },
        {
          title: '',
          cell: task =>
            actionButtons(
              [
                ['Change', () => openTask(task)],
                ['Cancel task', () => confirmEvent('Cancel the task', { type: 'tasks.cancelled', data: { ids: [task.id] } })],
              ],
              labelOf(task),
            ),
        },
      ],
      tasks.filter(task => !task.cancelledAt),
      'None.',
    ),
  );

/** @param {Zone[]} zones */
const zonesCard = zones =>
  card(
    'Zones and cloud',
    actionButtons([
      ['Add a zone', () => openZone()],
      ['Update the forecast', openForecast],
    ]),
    pagedTable(
      'zones',
      [
        { title: 'Zone', cell: zone => zone.id },
        { title: 'Bans', cell: zone => `Images ${zone.bans === 'ground' ? 'of its ground' : 'taken above it'} ${spanText(zone)}` },
        {
          title: '',
          cell: zone =>
            actionButtons(
              [
                ['Change', () => openZone(zone)],
                ['Remove', () => confirmEvent('Remove the zone', { type: 'zones.removed', data: { ids: [zone.id] } })],
              ],
              zone.id,
            ),
        },
      ],
      zones,
      'No zone.',
    ),
  );

/** @param {Customer[]} customers */
const customersCard = customers =>
  card(
    'Customers',
    actionButtons([['Add a customer', () => openCustomer()]]),
    pagedTable(
      'customers',
      [
        { title: 'Customer', cell: customer => linkTo(labelOf(customer), { view: 'orders', customer: customer.id }) },
        { title: 'Images a day', cell: customer => customer.maxImagesPerDay ?? 'No limit' },
        { title: '', cell: customer => actionButtons([['Change', () => openCustomer(customer)]], labelOf(customer)) },
      ],
      customers,
      'None is listed.',
    ),
  );

/** @type {View} */
const fleetView = host => {
  const cards = h('div', { class: 'cards' });
  fill(
    host,
    h('div', {}, boundToAddress('q', h('input', { type: 'search', placeholder: 'Find by name or id', 'aria-label': 'Find in the fleet' }))),
    cards,
  );
  return async ({ q = '' }) => {
    const { setup } = openMission();
    const { satellites, stations, tasks = [], zones = [], customers = [], pinned, forbidden } = setup.mission;
    /** @template {Labelled} Thing @param {Thing[]} things */
    const found = things => things.filter(thing => isFoundBy(q, thing));
    await fetchDefinitions([...pinned, ...forbidden].flatMap(rule => rule.target ?? []).slice(0, 10 * IDS_PER_REQUEST));
    fill(
      cards,
      fleetCard('satellite', found(satellites)),
      fleetCard('station', found(stations)),
      rulesCard(setup),
      tasksCard(found(tasks)),
      zonesCard(found(zones)),
      customersCard(found(customers)),
    );
  };
};
