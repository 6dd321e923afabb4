const byId = id => document.getElementById(id);

// Children become text nodes unless they are elements already. Nothing on these pages is ever parsed as markup.
function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith('on')) element.addEventListener(name.slice(2), value);
    else if (name === 'style') Object.assign(element.style, value);
    else if (value != null) element.setAttribute(name, value);
  }
  return fill(element, children);
}

// Replaces an element's children. If one of them had the focus, it goes to the new child with the same data-key.
function fill(element, ...children) {
  const focusedKey = element.contains(document.activeElement) ? document.activeElement.dataset.key : undefined;
  element.replaceChildren(...children.flat(Infinity).filter(child => child != null && child !== false));
  if (focusedKey !== undefined) {
    [...element.querySelectorAll('[data-key]')].find(child => child.dataset.key === focusedKey)?.focus({ preventScroll: true });
  }
  return element;
}

const button = (text, onclick, attributes = {}) => h('button', { type: 'button', onclick, ...attributes }, text);

const linkButton = (text, onclick, key = text) => button(text, onclick, { class: 'link', 'data-key': key });

const facts = pairs =>
  h('dl', { class: 'facts' }, pairs.filter(pair => pair && pair[1] != null).map(([name, value]) =>
    [h('dt', {}, name), h('dd', {}, value)]));

// Columns are { title, cell(row), numeric, sorted }.
function table(columns, rows, isCurrent = () => false) {
  const align = column => (column.numeric ? 'number' : null);
  return h('table', {},
    h('thead', {}, h('tr', {},
      columns.map(column => h('th', { scope: 'col', class: align(column), 'aria-sort': column.sorted }, column.title)))),
    h('tbody', {}, rows.map(row =>
      h('tr', { 'aria-current': isCurrent(row) }, columns.map(column => h('td', { class: align(column) }, column.cell(row)))))));
}

function showTooltip(pointer, text) {
  const tooltip = byId('tooltip');
  tooltip.hidden = !text;
  if (!text) return;
  tooltip.textContent = text;
  tooltip.style.left = `${Math.min(pointer.clientX + 14, innerWidth - tooltip.offsetWidth - 8)}px`;
  tooltip.style.top = `${Math.min(pointer.clientY + 14, innerHeight - tooltip.offsetHeight - 8)}px`;
}
