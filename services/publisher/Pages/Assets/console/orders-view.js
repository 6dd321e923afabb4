const ORDER_STATUSES = ['pending', 'planned', 'imaged', 'delivered', 'expired', 'cancelled'];

/** @param {Activity} image */
function deliveryText({ deliveredAt }) {
  if (!deliveredAt) return 'not within the plan';
  return `${hasPassed(deliveredAt) ? '' : 'planned for '}${nearTimeText(deliveredAt)}`;
}

/**
 * The image of an order that is the last to come down.
 * @param {OrderRecord} order
 */
const lastDown = ({ images }) =>
  images
    .filter(image => !image.rejected)
    .sort((a, b) => Date.parse(a.deliveredAt ?? '9999-01-01') - Date.parse(b.deliveredAt ?? '9999-01-01'))
    .at(-1);

/** @param {OrderRecord} order */
const statusText = ({ status, late, guarantee }) => [
  status,
  late && ', late',
  guarantee && [', ', guarantee === 'broken' ? flagged('critical', 'promise broken') : `guarantee ${guarantee}`],
];

/** @param {OrderRecord} order */
function orderCard(order) {
  const { target, name, status, customer, tier, periods, coveredShare, reason, detail, images, history } = order;
  const isOpen = status === 'pending' || status === 'planned';
  rememberNames('target', [{ id: target, name }]);
  return card(
    name ?? target,
    linkTo('Close', { ...currentAddress(), order: undefined }),
    facts([
      ['Status', statusText(order)],
      name && ['Id', target],
      ['Score', numberText(order.score, 2)],
      customer && ['Customer', nameOf('customer', customer)],
      tier && ['Tier', tier],
      periods && ['Periods', `${periods.served} served, ${periods.missed} missed`],
      coveredShare !== undefined && ['Covered', percentText(coveredShare, 1)],
      reason && ['Why not', `${sentenceCase(reason)}. ${plainText(detail ?? '')}`],
    ]),
    isOpen && actionButtons([...orderActions(target), ['Show on the plan', () => goTo(addressInPlan('target', target))]], 'This order'),
    images.length > 0 && [
      h('h3', {}, 'Images'),
      h(
        'ul',
        {},
        images.map(image =>
          h(
            'li',
            {},
            `${nameOf('satellite', image.satellite)} at ${nearTimeText(image.start)}. On the ground: ${deliveryText(image)}. `,
            image.rejected ? flagged('warning', 'rejected') : hasPassed(image.start) && actionButtons([rejectionAction(image)], image.id),
          ),
        ),
      ),
    ],
    h('h3', {}, 'History'),
    h(
      'ul',
      {},
      history.map(step =>
        h('li', {}, h('b', {}, sentenceCase(step.status)), ` ${stampText(step.time)}${step.reason ? `: ${step.reason}` : ''}`),
      ),
    ),
  );
}

/** @type {View} */
const ordersView = host => {
  const [counts, list, chosen] = [h('p', { class: 'muted' }), h('div'), h('div', { class: 'detail' })];
  const filters = () => (({ q, status, customer }) => ({ q, status, customer }))(currentAddress());
  const save = () =>
    download(
      withQuery(pathInMission('orders'), { ...filters(), format: 'csv', excel: true }),
      [openMission().entry.id, filters().customer, filters().status, 'orders'],
      'csv',
    );

  /** @type {(string | undefined)[]} The cursors of the pages before the one that is shown. */
  let earlier = [];
  fill(
    host,
    actionButtons([...newOrderActions(), ['Save as CSV', save]]),
    h(
      'div',
      { class: 'panes' },
      chosen,
      card(
        'Orders',
        [
          boundToAddress('q', h('input', { type: 'search', placeholder: 'Find by name or id', 'aria-label': 'Find an order' })),
          boundToAddress(
            'status',
            h(
              'select',
              { 'aria-label': 'Status' },
              h('option', { value: '' }, 'Any status'),
              ORDER_STATUSES.map(each => h('option', {}, each)),
            ),
          ),
          boundToAddress('customer', h('input', { type: 'search', placeholder: "Customer's id", 'aria-label': 'Customer' })),
          counts,
        ],
        list,
      ),
    ),
  );

  return async address => {
    const { cursor, order: id } = address;
    /** @type {[Record<string, number>, Listing<OrderRecord>, Child]} */
    const [byStatus, page, record] = await Promise.all([
      getJson(pathInMission('order-counts')),
      getJson(pathInMission('orders'), { ...filters(), cursor, limit: ROWS_PER_PAGE }),
      id &&
        /** @type {Promise<OrderRecord>} */ (getJson(pathInMission(`orders/${encodeURIComponent(id)}`))).then(orderCard, error =>
          h('p', { class: 'notice' }, problemText(error)),
        ),
    ]);
    /** @param {string | undefined} to @param {(string | undefined)[]} before */
    const turn = (to, before) => () => {
      earlier = before;
      goTo({ ...currentAddress(), cursor: to });
    };
    if (!cursor) earlier = [];
    fill(
      counts,
      Object.entries(byStatus)
        .filter(([, count]) => count)
        .map(([name, count]) => `${numberText(count)} ${name}`)
        .join(', '),
    );
    fill(chosen, record);
    fill(
      list,
      page.items.length === 0
        ? h('p', { class: 'empty' }, 'No order matches.')
        : recordTable(
            [
              { title: 'Order', cell: order => linkTo(order.name ?? order.target, { ...address, order: order.target }) },
              { title: 'Customer', cell: order => nameOf('customer', order.customer) },
              { title: 'Score', isNumeric: true, cell: order => numberText(order.score, 2) },
              { title: 'Status', cell: statusText },
              { title: 'On the ground', cell: order => (image => image && deliveryText(image))(lastDown(order)) },
              { title: 'Why not', cell: order => order.reason },
            ],
            page.items,
            order => order.target === id,
          ),
      Boolean(cursor || page.next) &&
        pager(
          '',
          Boolean(cursor) && turn(earlier.at(-1), earlier.slice(0, -1)),
          Boolean(page.next) && turn(page.next, [...earlier, cursor]),
          'orders',
        ),
    );
  };
};
