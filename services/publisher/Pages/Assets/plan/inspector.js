// The live page adds sections here; each is a function from the selection to elements.
const inspectorExtras = [];

function mountInspector() {
  const link = (thing, text = labelOf(thing)) => linkButton(text, () => select(thing), `${thing.kind} ${thing.id}`);
  const heading = (kind, thing) => h('header', {},
    h('div', {}, h('h3', {}, kind), h('h2', {}, labelOf(thing))),
    h('div', { class: 'tools' }, button('×', () => select(null), { 'aria-label': 'Clear the selection', title: 'Clear (Esc)' })));
  const activityList = (title, activities, otherOf) => activities.length > 0 && [
    h('h3', {}, title),
    h('ul', {}, activities.map(activity => h('li', {}, link(activity, `${timeText(activity.start)} ${labelOf(otherOf(activity))}`)))),
  ];
  const outageText = ({ start, end, antenna }) =>
    `${antenna ? `antenna ${antenna}, ` : ''}${timeText(start)} ${end === undefined ? 'onward' : `to ${timeText(end)}`}`;
  const outageFacts = ({ outages }) => outages.map(outage => ['Outage', outageText(outage)]);
  const uplinkText = ({ uplinkContact, heardAt }) => uplinkContact === undefined
    ? 'No contact is left to tell it of this plan'
    : link(state.plan.find('activity', uplinkContact), `Hears of this plan at ${timeText(heardAt)}`);
  const activityFacts = activity => [
    ['Satellite', link(activity.satellite)],
    ['Start', timeText(activity.start)],
    activity.end > activity.start && ['Lasts', durationText(activity.end - activity.start)],
    ['Slew before', `${numberText(activity.slewDeg, 1)}° in ${durationText(activity.slewSeconds)}`],
    !activity.isTask && [activity.isImage ? 'Size' : 'Sends', sizeText(activity.megabytes)],
    activity.mode !== undefined && ['Mode', activity.mode],
    ...deliveryFacts(activity),
    activity.role && ['Role', ROLE_TEXTS[activity.role]],
    activity.due !== undefined && ['Due by', timeText(activity.due)],
    activity.rollDeg !== undefined && ['Roll', `${numberText(activity.rollDeg, 2)}°`],
    activity.start < state.plan.clock && ['State', 'Flown'],
    activity.id === activity.satellite.uplinkContact && ['Uplink', 'Carries this plan up'],
    ['Activity id', activity.id],
  ];

  // A detail names each activity that displaced the target by its id.
  const rivalsOf = ({ detail = '' }) =>
    [...detail.matchAll(/\bid ([^)]+)\)/g)].map(match => state.plan.find('activity', match[1])).filter(Boolean);

  const ofTarget = target => [
    heading('Target', target),
    facts([
      ['Outcome', [markSwatch(target.group), ' ', target.outcome]],
      target.name && ['Id', target.id],
      ['Score', numberText(target.score, 2)],
      ['Place', placeText(target)],
      ['Asks for', target.asks],
      target.area && ['Covered', percentText(target.covered, 1)],
      ...(target.image ? activityFacts(target.images.find(image => image === state.selection.activity) ?? target.image) : []),
    ]),
    target.images.length > 1 && activityList(countText(target.images.length, 'image'), target.images, image => image.satellite),
    !target.image && h('p', {}, targetDetail(target)),
    activityList('Displaced by', rivalsOf(target), activity => activity.site),
  ];
  const ofContact = contact => [
    heading('Contact', contact.site),
    facts([
      ['Station', [link(contact.site), `, antenna ${contact.antenna}`]],
      ...activityFacts(contact),
      ['Earns', numberText(contact.earns, 2)],
      contact.booking && ['Booking', contact.booking],
    ]),
    activityList('Delivers',
      contact.satellite.activities.filter(image => image.delivered >= contact.start && image.delivered <= contact.end),
      image => image.site),
  ];
  const ofTask = task => [heading('Task', task.site), facts([...activityFacts(task), ['Earns', numberText(task.earns, 2)]])];
  const ofStation = station => [
    heading('Station', station),
    facts([
      ['Place', station.track ? 'A relay, in orbit' : placeText(station)],
      ['Antennas', `${station.antennas}, busy ${percentText(station.busyShare)} of the time`],
      ['Receives', sizeText(sum(station.activities, contact => contact.megabytes))],
      station.cost !== undefined && ['Costs', numberText(station.cost, 2)],
      station.prices.length > 0 && ['One more', `adds up to ${numberText(station.antennaValue, 1)}`],
      ...outageFacts(station),
    ]),
    activityList(countText(station.activities.length, 'contact'), station.activities, contact => contact.satellite),
  ];
  const ofSatellite = satellite => [
    heading('Satellite', satellite),
    facts([
      satellite.name && ['Id', satellite.id],
      ['Images', numberText(satellite.activities.filter(activity => activity.isImage).length)],
      ['Contacts', numberText(satellite.activities.filter(activity => activity.station !== undefined).length)],
      ['Earns', numberText(sum(satellite.activities, activity => activity.earns), 2)],
      ['Recorder', sizeText(satellite.memoryCapacity)],
      satellite.heardAt !== undefined && ['Uplink', uplinkText(satellite)],
      ...outageFacts(satellite),
    ]),
    activityList('Activities', satellite.activities, activity => activity.site),
  ];
  const ofNothing = () => [
    h('header', {}, h('h2', {}, 'Nothing selected')),
    h('p', { class: 'muted' }, 'Choose a target, station, satellite or activity in any view to see it in all of them.'),
  ];

  listen(['selection', 'theme'], () => {
    const { target, activity, station, satellite } = state.selection;
    const ofActivity = activity?.isTask ? ofTask : ofContact;
    const view = (target && ofTarget) ?? (activity && ofActivity) ?? (station && ofStation) ?? (satellite && ofSatellite) ?? ofNothing;
    fill(byId('inspector'), view(target ?? activity ?? station ?? satellite), inspectorExtras.map(extra => extra(state.selection)));
  });
  document.addEventListener('keydown', event => {
    if (event.key === 'Escape' && !event.target.closest('dialog, input')) select(null);
  });
}
