// The parts that the views are made of.
const ROWS_PER_PAGE = 25;

/** @type {Record<AlertLevel, string>} */
const LEVEL_SIGNS = { critical: '✕', warning: '▲', due: '●' };

/** @type {Map<string, number>} The page that each list shows, by its name. */
const pageNumbers = new Map();

/**
 * Each cell carries its column's title, since a narrow screen stacks the cells.
 * @template Row
 * @param {Column<Row>[]} columns @param {Row[]} rows @param {(row: Row) => boolean} [isCurrent]
 */
const recordTable = (columns, rows, isCurrent = () => false) =>
  h(
    'table',
    { class: 'records' },
    h(
      'thead',
      {},
      h(
        'tr',
        {},
        columns.map(({ title, isNumeric }) => h('th', { scope: 'col', class: isNumeric ? 'number' : null }, title)),
      ),
    ),
    h(
      'tbody',
      {},
      rows.map(row =>
        h(
          'tr',
          { 'aria-current': isCurrent(row) },
          columns.map(({ title, isNumeric, cell }) => h('td', { class: isNumeric ? 'number' : null, 'data-title': title }, cell(row))),
        ),
      ),
    ),
  );

/**
 * A table of a list that the page holds whole, however long.
 * @template Row
 * @param {string} name @param {Column<Row>[]} columns @param {Row[]} rows @param {string} whenEmpty
 */
function pagedTable(name, columns, rows, whenEmpty) {
  const host = h('div');
  /** @param {number} wanted */
  function show(wanted) {
    const page = clamp(wanted, 0, Math.max(0, Math.ceil(rows.length / ROWS_PER_PAGE) - 1));
    const [first, end] = [page * ROWS_PER_PAGE, Math.min(rows.length, (page + 1) * ROWS_PER_PAGE)];
    pageNumbers.set(name, page);
    fill(
      host,
      rows.length === 0 ? h('p', { class: 'empty' }, whenEmpty) : recordTable(columns, rows.slice(first, end)),
      rows.length > ROWS_PER_PAGE &&
        pager(
          `${numberText(first + 1)}–${numberText(end)} of ${numberText(rows.length)}`,
          page > 0 && (() => show(page - 1)),
          end < rows.length && (() => show(page + 1)),
          name,
        ),
    );
  }
  show(pageNumbers.get(name) ?? 0);
  return host;
}

/** @param {string} text @param {false | (() => unknown)} back @param {false | (() => unknown)} on @param {string} name */
const pager = (text, back, on, name) =>
  h(
    'div',
    { class: 'pager' },
    h('span', { class: 'muted' }, text),
    button('Previous', back || (() => {}), { disabled: back ? null : '', 'data-key': `${name} back` }),
    button('Next', on || (() => {}), { disabled: on ? null : '', 'data-key': `${name} on` }),
  );

/**
 * @param {(Action | false | undefined | '')[]} actions
 * @param {string} subject Tells these buttons from those of the next row, for the focus and for a screen reader.
 */
const actionButtons = (actions, subject = '') =>
  h(
    'div',
    { class: 'actions', role: 'group', 'aria-label': subject || null },
    actions.map(action => action && button(action[0], () => attempt(action[1]), { 'data-key': `${subject} ${action[0]}` })),
  );

/** @param {string} title @param {Child} tools @param {...Child} content */
const card = (title, tools, ...content) =>
  h('section', { class: 'card', 'aria-label': title }, h('header', {}, h('h2', {}, title), tools), content);

/** @param {AlertLevel} level @param {Child} text */
const flagged = (level, text) =>
  h('span', { class: `flag ${level}` }, h('span', { role: 'img', 'aria-label': level }, LEVEL_SIGNS[level]), ' ', text);

/**
 * Whether a thing's name or id holds every word that was typed.
 * @param {string} typed @param {Labelled} thing
 */
const isFoundBy = (typed, { id, name }) =>
  typed
    .toLowerCase()
    .split(/\s+/)
    .every(word => `${id} ${name ?? ''}`.toLowerCase().includes(word));

/**
 * A control that keeps its value in the address.
 * @template {HTMLInputElement | HTMLSelectElement} Control
 * @param {string} name @param {Control} control
 */
function boundToAddress(name, control) {
  control.value = currentAddress()[name] ?? '';
  control.dataset.address = name;
  control.addEventListener('input', () => {
    amendAddress({ [name]: control.value, cursor: undefined });
    desk.wake();
  });
  return control;
}
