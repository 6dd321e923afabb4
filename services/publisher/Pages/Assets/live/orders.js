const ORDERS_PER_PAGE = 25;

// What the operator has chosen. The last cursor is that of the page that is shown.
const orderView = { mission: null, status: '', cursors: [], id: '', askedCount: 0 };

const timeOrBlank = iso => (iso ? stampText(iso) : '');

function orderTable(orders) {
  return table([
    { title: 'Order', cell: order => linkButton(order.name ?? order.target, () => showOrders({ id: order.target }), order.target) },
    { title: 'Score', numeric: true, cell: order => numberText(order.score, 2) },
    { title: 'Status', cell: order => order.status },
    { title: 'Image, UTC', cell: order => timeOrBlank(order.images.at(-1)?.start) },
    { title: 'Delivery, UTC', cell: order => timeOrBlank(order.images.at(-1)?.deliveredAt) },
    { title: 'Reason', cell: order => order.reason },
  ], orders, order => order.target === orderView.id);
}

function orderStory({ target, name, status, detail, coveredShare, images, history }) {
  const imageText = ({ satellite, start, deliveredAt }) =>
    `${labelById('satellite', satellite)} at ${stampText(start)}, ${deliveredAt ? `down at ${stampText(deliveredAt)}` : 'not yet down'}`;
  return [
    h('h3', {}, `${name ? `${name} (${target})` : target} is ${status}`),
    detail && h('p', {}, detail),
    coveredShare !== undefined && h('p', {}, `${percentText(coveredShare, 1)} is covered.`),
    h('ul', {}, history.map(step => h('li', {}, h('b', {}, sentenceCase(step.status)), ` ${stampText(step.time)}, rev. ${step.revision}${step.reason ? `: ${step.reason}` : ''}`))),
    h('ul', {}, images.map(image => h('li', { class: 'muted' }, imageText(image)))),
  ];
}

async function showOrders(change = {}) {
  const isSameMission = (change.mission ?? orderView.mission) === orderView.mission;
  const { mission, status, cursors, id } = Object.assign(orderView, isSameMission ? {} : { cursors: [], id: '' }, change);
  const [path, asked] = [missionPath(mission), ++orderView.askedCount];
  const query = { status, limit: ORDERS_PER_PAGE, ...(cursors.length && { cursor: cursors.at(-1) }) };
  const asNotice = error => h('p', { class: 'notice' }, error.message);
  const [counts, page, story] = await Promise.all([
    getJson(`${path}/order-counts`),
    byId('orders-card').open && getJson(`${path}/orders`, query),
    id && getJson(`${path}/orders/${encodeURIComponent(id)}`).then(orderStory, asNotice),
  ]);
  if (asked !== orderView.askedCount) return;
  const held = Object.entries(counts).filter(([, count]) => count);
  fill(byId('order-counts'), held.map(([name, count]) => `${numberText(count)} ${name}`).join(', '));
  fill(byId('order-story'), story);
  fill(byId('order-list'), page && [orderTable(page.items), h('div', { class: 'tools' },
    cursors.length > 0 && button('Earlier orders', () => showOrders({ cursors: cursors.slice(0, -1) }), { 'data-key': 'earlier' }),
    page.next && button('Later orders', () => showOrders({ cursors: [...cursors, page.next] }), { 'data-key': 'later' }))]);
}

function mountOrders() {
  const tell = error => showMessage(error.message);
  byId('orders-card').addEventListener('toggle', () => showOrders().catch(tell));
  byId('order-status').addEventListener('change', ({ target }) => showOrders({ status: target.value, cursors: [] }).catch(tell));
  byId('order-id').addEventListener('change', ({ target }) => showOrders({ id: target.value.trim() }).catch(tell));
  byId('save-orders').addEventListener('click', () => {
    const query = new URLSearchParams({ status: orderView.status, format: 'csv', excel: true });
    download(`${missionPath(orderView.mission)}/orders?${query}`, 'orders.csv').catch(tell);
  });
}
