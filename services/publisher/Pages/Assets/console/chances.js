// Lists when an order that is being placed could be taken, and lets the operator pick one of those chances.
const CHANCES_PER_PAGE = 20;

/** @type {[field: string, queryable: string, operator: string][]} */
const CHANCE_LIMITS = [
  ['minElevationDeg', 'grazingAngleDegrees', '>='],
  ['minSunElevationDeg', 'view:sun_elevation', '>='],
  ['maxCloudPercent', 'eo:cloud_cover', '<='],
];

/** @param {Values} order */
function searchFor(order) {
  const { lat, lon, area, start = '..', end = '..', satellites, tier, sizeMegabytes, durationSeconds, stereo, widthKm } = order;
  const args = [
    ...CHANCE_LIMITS.filter(([field]) => field in order).map(([field, property, op]) => ({ op, args: [{ property }, order[field]] })),
    ...(satellites ? [{ op: 'in', args: [{ property: 'platform' }, satellites] }] : []),
  ];
  return {
    geometry: area ?? { type: 'Point', coordinates: [lon, lat] },
    datetime: `${start}/${end}`,
    filter: args.length > 1 ? { op: 'and', args } : args[0],
    order_parameters: { tier, ...(area ? { widthKm } : { sizeMegabytes, durationSeconds, stereo }) },
    limit: CHANCES_PER_PAGE,
  };
}

/** @param {OrderKind} kind @param {FormControls} controls */
function chanceFinder(kind, controls) {
  const list = h('div', { class: 'chances', role: 'status' });
  const path = pathInMission(`stapi/products/${kind === 'corridor' ? 'area' : kind}/opportunities`);

  /** @param {Chance} chance */
  function pick(chance) {
    // The form keeps whole seconds, so the chance is widened by one at each end.
    const [start, end] = chance.datetime.split('/');
    Object.entries({ start: timeAfter(start, -1), end: timeAfter(end, 1), satellites: chance['orbitflow:platforms'] }).forEach(
      ([name, value]) => controls.set(name, value),
    );
    controls.changed();
    fill(list, h('p', {}, `The order is now limited to ${nameOf('satellite', chance.platform)} at ${stampText(start)}.`));
  }

  /** @param {object} search @param {Chance[]} earlier */
  async function show(search, earlier) {
    /** @type {ChancePage} */
    const page = await postJson(path, search);
    const [chances, next] = [
      [...earlier, ...page.features.map(each => each.properties)],
      page.links.find(link => link.rel === 'next')?.body,
    ];
    fill(
      list,
      chances.length > 0 &&
        recordTable(
          [
            { title: 'Opens, UTC', cell: chance => stampText(chance.datetime.split('/')[0]) },
            { title: 'Satellite', cell: chance => nameOf('satellite', chance.platform) },
            { title: 'Off nadir, °', isNumeric: true, cell: chance => numberText(chance['view:off_nadir'], 1) },
            { title: '', cell: chance => linkButton('Pick', () => pick(chance), chance.datetime) },
          ],
          chances,
        ),
      h(
        'p',
        { class: 'muted' },
        next ? `These are the first ${chances.length}. ` : `${chances.length} in all. `,
        next && linkButton('Show more', () => show(next, chances).catch(controls.fail)),
        !next && `The orbits are trusted until ${stampText(page['orbitflow:trusted_until'])}.`,
      ),
    );
  }

  async function find() {
    const order = await newOrderIn(kind, controls.read());
    if (!order.area && (order.lat === undefined || order.lon === undefined)) throw new Error('Click the place, or type it, first.');
    await show(searchFor(order), []);
  }

  return h(
    'div',
    {},
    button('Find opportunities', () => find().catch(controls.fail)),
    list,
  );
}
