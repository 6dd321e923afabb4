const KEY_ITEM = 'orbitflow-key';

// Paths are relative, so that the page also works behind a proxy's prefix. A refusal throws with its status and detail.
async function request(path, options = {}) {
  const key = sessionStorage.getItem(KEY_ITEM);
  const headers = { ...options.headers, ...(key && { Authorization: `Bearer ${key}` }) };
  const response = await fetch(path, { ...options, headers, cache: 'no-store', signal: AbortSignal.timeout(60000) });
  if (response.ok) return response;
  const problem = await response.json().catch(() => ({}));
  const detail = Array.isArray(problem.detail) ? problem.detail[0].msg : problem.detail;
  throw Object.assign(new Error(detail ?? `The service answered ${response.status}.`), { status: response.status });
}

const getJson = async (path, query = {}) => (await request(`${path}?${new URLSearchParams(query)}`)).json();

// Follows a list's cursor until it ends, or has given enough.
async function getList(path, most = Infinity) {
  let [items, query] = [[], { limit: Math.min(most, 5000) }];
  for (;;) {
    const page = await getJson(path, query);
    items = items.concat(page.items);
    if (page.next === undefined || items.length >= most) return items;
    query = { ...query, cursor: page.next };
  }
}

const missionPath = mission => `missions/${encodeURIComponent(mission)}`;

const runsPath = mission => `${missionPath(mission)}/runs`;

const runPath = run => `${runsPath(run.mission)}/${run.number}`;

const newEventId = () => [...crypto.getRandomValues(new Uint32Array(4))].map(part => part.toString(16).padStart(8, '0')).join('');

const postJson = async (path, body, type = 'application/json') =>
  (await request(path, { method: 'POST', headers: { 'Content-Type': type }, body: JSON.stringify(body) })).json();

function postEvent({ type, ...attributes }, path = 'events') {
  const envelope = { specversion: '1.0', source: '/orbitflow/live-page', type: `orbitflow.${type}`, ...attributes };
  return postJson(path, envelope, 'application/cloudevents+json');
}

// A plain link could not carry the key.
async function download(path, fileName) {
  const url = URL.createObjectURL(await (await request(path)).blob());
  h('a', { href: url, download: fileName }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60000);
}
