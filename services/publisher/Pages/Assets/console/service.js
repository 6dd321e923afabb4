// Calls to the service. Paths are relative, so that the page also works behind a proxy's prefix.
const KEY_ITEM = 'orbitflow-key';
const USUAL_TIMEOUT_MS = 60000;

/** The service's own answer, as against none at all. */
class Refusal extends Error {
  /** @param {string} message @param {number} status */
  constructor(message, status) {
    super(message);
    this.status = status;
  }
}

/**
 * @param {string} path
 * @param {RequestInit & { headers?: Record<string, string>, key?: string, timeoutMs?: number }} [options]
 */
async function request(path, { key = sessionStorage.getItem(KEY_ITEM) ?? '', timeoutMs = USUAL_TIMEOUT_MS, signal, ...options } = {}) {
  const response = await fetch(path, {
    ...options,
    headers: { ...options.headers, ...(key && { Authorization: `Bearer ${key}` }) },
    cache: 'no-store',
    signal: AbortSignal.any([AbortSignal.timeout(timeoutMs), ...(signal ? [signal] : [])]),
  }).catch(error => {
    throw new Error(error.name === 'TimeoutError' ? 'The service does not answer.' : 'The service cannot be reached.');
  });
  if (response.ok) return response;
  const problem = await response.json().catch(() => ({}));
  const detail = Array.isArray(problem.detail) ? problem.detail[0].msg : problem.detail;
  throw new Refusal(detail ?? `The service answered ${response.status}.`, response.status);
}

/**
 * Leaves out what is empty, and repeats a name for each item of a list.
 * @param {string} path
 * @param {object} query
 */
const withQuery = (path, query) =>
  `${path}?${new URLSearchParams(
    Object.entries(query).flatMap(([name, value]) =>
      [value]
        .flat()
        .filter(each => each !== undefined && each !== '')
        .map(each => [name, `${each}`]),
    ),
  )}`;

/**
 * @template Answer
 * @param {string} path @param {object} [query] @param {number} [timeoutMs]
 * @returns {Promise<Answer>}
 */
const getJson = async (path, query = {}, timeoutMs = undefined) => (await request(withQuery(path, query), { timeoutMs })).json();

/**
 * Follows a list's cursor until it ends, or has given enough.
 * @template Item
 * @param {string} path @param {number} [most] @param {number} [timeoutMs]
 * @returns {Promise<Item[]>}
 */
async function getList(path, most = Infinity, timeoutMs = undefined) {
  /** @type {Item[]} */
  let items = [];
  /** @type {string | undefined} */
  let cursor;
  do {
    /** @type {Listing<Item>} */
    const page = await getJson(path, { limit: Math.min(most, 5000), cursor }, timeoutMs);
    [items, cursor] = [items.concat(page.items), page.next];
  } while (cursor !== undefined && items.length < most);
  return items;
}

/**
 * @template Answer
 * @param {string} path @param {object} body @param {AbortSignal} [signal]
 * @returns {Promise<Answer>}
 */
const postJson = async (path, body, signal = undefined) =>
  (await request(path, { method: 'POST', headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(body), signal })).json();

/**
 * Has the service read files, as it would from a mission's folder.
 * @template Value
 * @param {string} kind @param {File[]} files @param {object} [query]
 * @returns {Promise<{ value: Value, warnings: string[] }>}
 */
async function readFiles(kind, files, query = {}) {
  const body = new FormData();
  for (const file of files) body.append('files', file);
  return (await request(withQuery(`readings/${kind}`, query), { method: 'POST', body: files.length > 0 ? body : undefined })).json();
}

/** @param {string} mission */
const missionPath = mission => `missions/${encodeURIComponent(mission)}`;

const newId = () => [...crypto.getRandomValues(new Uint32Array(4))].map(part => part.toString(16).padStart(8, '0')).join('');

/**
 * A plain link could not carry the key.
 * @param {string} path @param {(string | undefined)[]} nameParts @param {string} extension
 */
async function download(path, nameParts, extension) {
  const url = URL.createObjectURL(await (await request(path)).blob());
  h('a', { href: url, download: `${nameParts.filter(Boolean).join('-')}.${extension}` }).click();
  setTimeout(() => URL.revokeObjectURL(url), USUAL_TIMEOUT_MS);
}
