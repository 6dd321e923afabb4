// Turns a form's fields into controls, and what is typed into the service's values.
const TIME_FORMAT = 'YYYY-MM-DD HH:MM';

/** A bare time of day may lie this far before the clock. An earlier one means the next day's. */
const RECENT_SECONDS = 3 * 3600;

/** @param {string} text @param {string} label */
function parseTime(text, label) {
  const [, day, minute, second = ':00'] = /^(?:(\d{4}-\d\d-\d\d)[ T]?)?(\d\d?:\d\d)?(:\d\d(?:\.\d+)?)?Z?$/.exec(text) ?? [];
  const earliest = day || !desk.open ? '' : timeAfter(missionClock(), -RECENT_SECONDS);
  const stated = `${day ?? earliest.slice(0, 10)}T${(minute ?? '00:00').padStart(5, '0')}${second}Z`;
  if (!(day || minute) || Number.isNaN(Date.parse(stated)) || !new Date(stated).toISOString().startsWith(stated.slice(0, 10))) {
    throw new Error(`${label}: "${text}" is not a time. Write ${TIME_FORMAT} in UTC, or only HH:MM.`);
  }
  return Date.parse(stated) < Date.parse(earliest) ? timeAfter(stated, 86400) : stated;
}

/** @param {string} text */
function satelliteNamed(text) {
  const { satellites } = openMission().setup.mission;
  const found = satellites.find(({ id }) => id === text) ?? satellites.find(({ name }) => name?.toLowerCase() === text.toLowerCase());
  if (!found) throw new Error(`The mission has no satellite "${text}".`);
  return found.id;
}

/**
 * A change of unit leaves noise in the last digits: 1.1 h would be 3960.0000000000005 s.
 * @param {number} value
 */
const withoutNoise = value => Number(value.toPrecision(12));

/** @param {Field} field @param {unknown} value */
function textOfValue({ kind, scale = 1 }, value) {
  if (value === undefined || value === null) return '';
  if (Array.isArray(value)) return value.join(kind === 'lines' ? '\n' : ', ');
  return kind === 'time' ? stampText(`${value}`) : `${kind === 'number' ? withoutNoise(Number(value) / scale) : value}`;
}

/** @param {Field} field @param {string} text */
function valueOfText({ kind, scale = 1, label }, text) {
  const items = text
    .split(',')
    .map(item => item.trim())
    .filter(Boolean);
  switch (kind) {
    case 'number':
      return scale === 1 ? Number(text) : withoutNoise(Number(text) * scale);
    case 'time':
      return parseTime(text, label.replace(/,.*/, ''));
    case 'satellites':
      return items.map(satelliteNamed);
    case 'list':
      return items;
    default:
      return text;
  }
}

/** @param {Field} field */
function controlFor({ name, kind, required, blank, options = [] }) {
  const common = { name, required: required ? '' : null };
  switch (kind) {
    case 'choice':
      return h(
        'select',
        common,
        (required ? options : [['', blank ?? ''], ...options]).map(([value, label]) => h('option', { value }, label)),
      );
    case 'lines':
      return h('textarea', { ...common, placeholder: blank, rows: 3, spellcheck: 'false' });
    case 'flag':
      return h('input', { name, type: 'checkbox' });
    case 'files':
      return h('input', { ...common, type: 'file', multiple: '' });
    case 'secret':
      return h('input', { ...common, type: 'password', autocomplete: 'off' });
    case 'number':
      return h('input', { ...common, type: 'number', step: 'any', placeholder: blank });
    default:
      return h('input', { ...common, placeholder: blank ?? (kind === 'time' ? TIME_FORMAT : null), autocomplete: 'off' });
  }
}

/** @param {Field} field @param {object} start */
function mountField(field, start) {
  const control = controlFor(field);
  const input = /** @type {HTMLInputElement} */ (control);
  const typed = () => (field.kind === 'flag' ? `${input.checked || ''}` : control.value.trim());

  /** @param {unknown} value */
  function set(value) {
    if (field.kind === 'flag') input.checked = value === true;
    else if (field.kind !== 'files' && !(field.kind === 'choice' && value === undefined)) control.value = textOfValue(field, value);
  }

  /** @returns {unknown} Undefined if it is empty. */
  function read() {
    if (!typed()) return undefined;
    return field.kind === 'flag' || (field.kind === 'files' ? [...(input.files ?? [])] : valueOfText(field, typed()));
  }

  set(field.name.split('.').reduce((/** @type {unknown} */ owner, part) => /** @type {Values | undefined} */ (owner)?.[part], start));
  const first = typed();
  return { field, set, read, hasChanged: () => typed() !== first, element: h('label', {}, h('span', {}, field.label), control) };
}

/**
 * Puts the fields that have a dot in their names into objects, and leaves out those that are empty.
 * @param {[name: string, value: unknown][]} entries
 */
function nestedValues(entries) {
  /** @type {Values} */
  const values = {};
  for (const [[name, part], value] of entries.map(([path, each]) => /** @type {const} */ ([path.split('.'), each]))) {
    if (value !== undefined) values[name] = part ? { .../** @type {object} */ (values[name]), [part]: value } : value;
  }
  return values;
}

/** @param {Labelled[]} [things] @returns {[string, string][]} */
const optionsOf = (things = []) => things.map(thing => [thing.id, labelOf(thing)]);

/** @param {string} blankStart @param {string} blankEnd @returns {Field[]} */
const spanFields = (blankStart, blankEnd) => [
  { name: 'start', label: 'From, UTC', kind: 'time', blank: blankStart || undefined, required: !blankStart },
  { name: 'end', label: 'Until, UTC', kind: 'time', blank: blankEnd || undefined, required: !blankEnd },
];

/** @param {string} name @param {string} label @param {Partial<Field>} [more] @returns {Field} */
const numberField = (name, label, more = {}) => ({ name, label, kind: 'number', ...more });

/** @param {Field[]} fields @returns {Field[]} */
const rare = fields => fields.map(field => ({ ...field, isRare: true }));
