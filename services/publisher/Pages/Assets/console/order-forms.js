// The forms that place, change and cancel orders.
/** @typedef {'point' | 'stereo' | 'area' | 'corridor'} OrderKind */

/** @type {Record<OrderKind, string>} */
const ORDER_KIND_TEXTS = { point: 'an image', stereo: 'a stereo set', area: 'an area', corridor: 'a corridor' };

/** @type {Field[]} */
const REPEAT_FIELDS = [
  numberField('repeat.everySeconds', 'Repeat every, h', { scale: 3600, blank: 'once' }),
  numberField('repeat.windowSeconds', 'Within the first, h', { scale: 3600, blank: 'the whole period' }),
];

/** @type {Field} */
const SATELLITES_FIELD = { name: 'satellites', label: 'Only these satellites', kind: 'satellites', blank: 'any' };

/** @param {OrderKind} kind @returns {Field[]} */
function orderFields(kind) {
  const { newTargetTiers } = openMission().setup.mission;
  const isSwept = kind === 'area' || kind === 'corridor';
  /** @type {Field[]} */
  const place = isSwept
    ? OUTLINE_FIELDS
    : [numberField('lat', 'Latitude', { required: true }), numberField('lon', 'Longitude', { required: true })];
  /** @type {Field[]} */
  const promise = [{ name: 'guaranteed', label: 'Guaranteed', kind: 'flag' }];
  return [
    { name: 'name', label: 'Name' },
    ...place,
    ...(kind === 'corridor' ? [numberField('widthKm', 'Width, km', { required: true })] : []),
    numberField('score', 'Score'),
    ...spanFields('now', 'no limit'),
    { name: 'customer', label: 'Customer' },
    { name: 'tier', label: 'Tier', ...(newTargetTiers && { kind: 'choice', options: Object.keys(newTargetTiers).map(id => [id, id]) }) },
    ...(isSwept ? [] : promise),
    ...rare([
      ...(kind === 'stereo'
        ? [
            numberField('stereo.views', 'Views', { blank: '2' }),
            numberField('stereo.minConvergenceDeg', 'Least convergence, °', { blank: '15' }),
            numberField('stereo.maxConvergenceDeg', 'Most convergence, °', { blank: '45' }),
          ]
        : []),
      ...(isSwept
        ? [numberField('maxImages', 'Most sweeps')]
        : [numberField('sizeMegabytes', 'Size, MB'), numberField('durationSeconds', 'Duration, s')]),
      numberField('minElevationDeg', 'Least elevation, °'),
      numberField('minSunElevationDeg', 'Least sun elevation, °'),
      numberField('maxCloudPercent', 'Most cloud, %'),
      numberField('deliverWithinSeconds', 'Down within, h', { scale: 3600 }),
      numberField('maxAttempts', 'Most attempts'),
      ...REPEAT_FIELDS,
      SATELLITES_FIELD,
    ]),
  ];
}

/**
 * What an order's values say, without the fields that only the form has.
 * @param {Values} values
 */
const withoutOutline = values =>
  Object.fromEntries(Object.entries(values).filter(([name]) => !OUTLINE_FIELDS.some(field => field.name === name)));

/**
 * A new order, less its id.
 * @param {OrderKind} kind @param {Values} values
 * @returns {Promise<Values>}
 */
async function newOrderIn(kind, values) {
  const order = { ...withoutOutline(values), start: values.start ?? (values.repeat && missionClock()) };
  if (kind === 'point' || kind === 'stereo') return { ...order, stereo: kind === 'stereo' ? (values.stereo ?? {}) : undefined };
  const area = await outlineIn(values, kind === 'corridor');
  if (!area) throw new Error('Click its corners on the map, type them, or choose a file.');
  return { ...order, area, widthKm: area.type === 'LineString' ? values.widthKm : undefined };
}

/** @param {OrderKind} kind */
function openNewOrder(kind) {
  const {
    newTargetDefaults = {},
    targets: [typical],
  } = openMission().setup.mission;

  // A mission with no default size lends that of a typical order.
  const defaultSize = newTargetDefaults.sizeMegabytes;

  // The id is made once, so that sending the form again, even after a change, can never make a second order.
  const id = `${kind}-${newId().slice(0, 8)}`;
  openForm({
    title: `Order ${ORDER_KIND_TEXTS[kind]}`,
    verb: 'Place the order',
    fields: orderFields(kind).map(field => ({ ...field, blank: textOfValue(field, newTargetDefaults[field.name]) || field.blank })),
    start: defaultSize === undefined ? { sizeMegabytes: typical?.sizeMegabytes, durationSeconds: typical?.durationSeconds } : {},
    extras: controls => [
      shapeEditor(kind === 'area' ? 'polygon' : kind === 'corridor' ? 'line' : 'point', controls),
      chanceFinder(kind, controls),
    ],
    draft: async values => ({ type: 'targets.added', data: { targets: [{ id, ...(await newOrderIn(kind, values)) }] } }),
  });
}

/**
 * Only the fields that were changed are sent, so the order keeps everything that the form does not show.
 * @param {string} id
 */
async function openOrderChange(id) {
  const [order] = await fetchDefinitions([id]);
  if (!order) throw new Error(`${nameOf('target', id)} has ended, so it can no longer be changed.`);
  openForm({
    title: `Change ${labelOf(order)}`,
    verb: 'Change the order',
    note: order.area && 'Leave the corners empty to keep its outline.',
    fields: orderFields(order.area ? 'area' : order.stereo ? 'stereo' : 'point'),
    start: order,
    extras: controls => shapeEditor(order.area ? 'polygon' : 'point', controls, order.area),
    draft: async (values, changes) => {
      const stereo = 'stereo' in changes ? { stereo: { ...order.stereo, .../** @type {object} */ (changes.stereo) } } : {};
      const change = { id, ...withoutOutline(requireChange(changes)), ...stereo, area: await outlineIn(values) };
      return { type: 'targets.changed', data: { targets: [change] } };
    },
  });
}

function openOrderImport() {
  openForm({
    title: 'Add orders from files',
    verb: 'Add the orders',
    note: 'CSV, Excel, GeoJSON, KML or a zipped shapefile. An order whose id is already in use is replaced.',
    fields: [{ name: 'files', label: 'Files', kind: 'files', required: true }],
    draft: async ({ files }) => {
      const reading = await readFiles('orders', /** @type {File[]} */ (files), { mission: openMission().entry.id });
      return { type: 'targets.added', data: { targets: withWarningsShown(reading) } };
    },
  });
}

/** @returns {Action[]} */
const newOrderActions = () => [
  .../** @type {OrderKind[]} */ (Object.keys(ORDER_KIND_TEXTS)).map(
    kind => /** @type {Action} */ ([`Order ${ORDER_KIND_TEXTS[kind]}`, () => openNewOrder(kind)]),
  ),
  ['Add orders from files', openOrderImport],
];

/** @param {string} id @returns {Action[]} */
const orderActions = id => [
  ['Change order', () => openOrderChange(id)],
  ['Cancel order', () => confirmEvent('Cancel the order', { type: 'targets.cancelled', data: { ids: [id] } })],
  ['Pin order', () => openRule('pinned', { target: id })],
  ['Ban order', () => openRule('forbidden', { target: id })],
  ...releaseActions(rule => rule.target === id),
];
