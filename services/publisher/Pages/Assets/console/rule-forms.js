// The forms for what limits a plan: pins, bans, zones, tasks, customers and the forecast.

/** @param {'pinned' | 'forbidden'} list @param {Rule} rule */
function openRule(list, rule) {
  const { satellites, stations } = openMission().setup.mission;
  const { target, task } = rule;
  const isPin = list === 'pinned';
  /** @type {Field[]} */
  const station = target || task ? [] : [{ name: 'station', label: 'Station', kind: 'choice', options: optionsOf(stations), blank: 'any' }];
  openForm({
    title: `${isPin ? 'Pin' : 'Ban'} ${target || task ? subjectText(rule) : 'contacts'}`,
    verb: isPin ? 'Pin it' : 'Ban it',
    note: isPin ? 'Every plan must then hold it.' : undefined,
    fields: [
      ...station,
      { name: 'satellite', label: 'Satellite', kind: 'choice', options: optionsOf(satellites), blank: 'any' },
      ...(isPin && station.length === 0 ? [] : spanFields(isPin ? '' : 'now', isPin ? '' : 'further notice')),
    ],
    start: rule,
    draft: values => ({ type: `activity.${list}`, data: { target, task, ...values } }),
  });
}

/**
 * @param {(rule: Rule) => boolean} isWanted @param {('pinned' | 'forbidden')[]} [lists]
 * @returns {Action[]}
 */
const releaseActions = (isWanted, lists = ['pinned', 'forbidden']) =>
  lists.flatMap(list =>
    openMission()
      .setup.mission[list].filter(isWanted)
      .map(
        rule =>
          /** @type {Action} */ ([
            `${list === 'pinned' ? 'Release pin' : 'Lift ban'}${rule.start ? ` from ${nearTimeText(rule.start)}` : ''}`,
            () => confirmEvent('Release it', { type: 'activity.released', data: rule }),
          ]),
      ),
  );

/**
 * A form for something that its event replaces whole, so that what the form does not show is sent as it was.
 * @param {'zone' | 'task' | 'customer'} kind @param {Partial<Labelled>} present With no id for a new one.
 * @param {Field[]} fields @param {Partial<Form> & { complete?: (values: Values) => Promise<Values> }} [more]
 */
function openWholeEntry(kind, present, fields, { complete, ...more } = {}) {
  const others = openMission().setup.mission[/** @type {const} */ (`${kind}s`)];
  openForm({
    title: present.id ? `Change ${kind} ${present.name ?? present.id}` : `Add a ${kind}`,
    verb: `${present.id ? 'Change' : 'Add'} the ${kind}`,
    fields: present.id ? fields : [ID_FIELD, ...fields],
    start: present,
    draft: async (values, changes) => {
      if (!present.id) requireNewId(values.id, others);
      const entry = present.id ? { ...present, ...requireChange(changes) } : values;
      return { type: `${kind}s.added`, data: { [`${kind}s`]: [(await complete?.(entry)) ?? entry] } };
    },
    ...more,
  });
}

/** @param {Partial<Zone>} [zone] */
const openZone = (zone = {}) =>
  openWholeEntry(
    'zone',
    zone,
    [
      {
        name: 'bans',
        label: 'It bans images',
        kind: 'choice',
        required: true,
        options: [
          ['ground', 'of its ground'],
          ['overflight', 'taken above it'],
        ],
      },
      ...OUTLINE_FIELDS,
      ...spanFields('always', 'always'),
      SATELLITES_FIELD,
    ],
    {
      extras: controls => shapeEditor('polygon', controls, zone.area),
      complete: async values => ({ ...withoutOutline(values), area: (await outlineIn(values)) ?? zone.area }),
    },
  );

/** @param {Partial<Task> & { satellites?: string[] }} [task] */
const openTask = (task = {}) =>
  openWholeEntry(
    'task',
    task,
    [
      { name: 'name', label: 'Name' },
      numberField('durationSeconds', 'Duration, s', { required: true }),
      { ...SATELLITES_FIELD, label: 'Satellites', blank: 'each of them' },
      ...spanFields('now', 'no limit'),
      numberField('score', 'Score', { blank: 'it is required' }),
      {
        name: 'pointing',
        label: 'Pointing',
        kind: 'choice',
        required: true,
        options: ['nadir', 'zenith', 'forward', 'backward', 'sun'].map(way => [way, way]),
      },
      {
        name: 'light',
        label: 'Light',
        kind: 'choice',
        blank: 'any',
        options: [
          ['sunlit', 'sunlit'],
          ['eclipse', 'eclipse'],
        ],
      },
      ...rare([numberField('watts', 'Extra load, W'), ...REPEAT_FIELDS]),
    ],
    { complete: async values => ({ ...values, done: undefined }) },
  );

/** @param {Partial<Customer>} [customer] */
const openCustomer = (customer = {}) =>
  openWholeEntry('customer', customer, [
    { name: 'name', label: 'Name' },
    numberField('maxImagesPerDay', 'Images a day', { blank: 'no limit' }),
    { name: 'tiers', label: 'Tiers it may choose', kind: 'list', blank: 'none' },
  ]);

function openForecast() {
  openForm({
    title: 'Update the cloud forecast',
    verb: 'Use this forecast',
    note: "A CSV table, or Open-Meteo's JSON. It replaces the last forecast.",
    fields: [{ name: 'files', label: 'File', kind: 'files', required: true }],
    draft: async ({ files }) => {
      if (!Array.isArray(files) || files.length > 1) throw new Error('Choose one file.');
      return { type: 'clouds.updated', data: /** @type {object} */ (withWarningsShown(await readFiles('forecast', files))) };
    },
  });
}
