// What has been flown, as charts. Each bar states its figure, so that none is told by length or colour alone.
const BARS_SHOWN = 31;

/** @type {Record<FigureName, [title: string, text: (value: number) => string]>} */
const FIGURES = {
  images: ['Images', numberText],
  rejected: ['Rejected', numberText],
  score: ['Score', value => numberText(value, 1)],
  ordersDelivered: ['Orders delivered', numberText],
  ordersLate: ['Of them late', numberText],
  ordersExpired: ['Orders expired', numberText],
  medianLatencySeconds: ['Median latency', durationText],
  contacts: ['Contacts', numberText],
  contactSeconds: ['Contact time', durationText],
  megabytesSent: ['Data sent', sizeText],
  cost: ['Cost', value => numberText(value, 2)],
};

/** @type {[list: Exclude<keyof Results, 'total'>, kind: string, figures: FigureName[]][]} */
const RESULT_CHARTS = [
  ['days', 'day', ['score', 'images', 'ordersDelivered', 'ordersExpired', 'medianLatencySeconds', 'cost']],
  ['customers', 'customer', ['score', 'ordersDelivered', 'ordersLate']],
  ['tiers', 'tier', ['score', 'medianLatencySeconds']],
  ['satellites', 'satellite', ['images', 'megabytesSent']],
  ['stations', 'station', ['megabytesSent', 'cost']],
];

/**
 * Days stand in their order, and everything else largest first. A figure that is nothing throughout gets no chart.
 * @param {Figures[]} entries @param {string} kind @param {FigureName} figure
 */
function barChart(entries, kind, figure) {
  const [title, text] = FIGURES[figure];
  /** @param {Figures} entry */
  const valueOf = entry => entry[figure] ?? 0;
  const most = greatest(entries, valueOf);
  const shown = kind === 'day' ? entries.slice(-BARS_SHOWN) : entries.toSorted((a, b) => valueOf(b) - valueOf(a)).slice(0, BARS_SHOWN);
  const note =
    shown.length < entries.length &&
    h('p', { class: 'muted' }, `${kind === 'day' ? 'Last' : 'Largest'} ${shown.length} of ${numberText(entries.length)}`);
  return (
    most > 0 &&
    card(
      `${title} by ${kind}`,
      note,
      h(
        'dl',
        { class: 'bar-chart' },
        shown.map(entry => [
          h('dt', {}, nameOf(kind, entry.id)),
          h('dd', {}, h('i', { style: { width: `${(80 * valueOf(entry)) / most}%` } }), text(valueOf(entry))),
        ]),
      ),
    )
  );
}

/** @type {View} */
const resultsView = host => {
  const charts = h('div', { class: 'cards' });

  /** The last day counts whole. */
  function span() {
    const { from, to } = currentAddress();
    return { from: from && `${from}T00:00:00Z`, to: to && timeAfter(`${to}T00:00:00Z`, 86400) };
  }

  const save = () =>
    download(
      withQuery(pathInMission('stats'), { ...span(), format: 'csv', excel: true }),
      [openMission().entry.id, 'results', currentAddress().from, currentAddress().to],
      'csv',
    );
  fill(
    host,
    h(
      'div',
      { class: 'actions' },
      h('label', {}, 'First day ', boundToAddress('from', h('input', { type: 'date' }))),
      h('label', {}, 'Last day ', boundToAddress('to', h('input', { type: 'date' }))),
      actionButtons([['Save as CSV', save]]),
    ),
    charts,
  );
  return async () => {
    /** @type {Results} */
    const results = await getJson(pathInMission('stats'), span());
    const totals = /** @type {FigureName[]} */ (Object.keys(FIGURES)).map(name => ({ name, value: results.total[name] }));
    fill(
      charts,
      results.days.length === 0
        ? h('p', { class: 'notice' }, "Nothing was flown in these days. An activity counts once the mission's clock has passed its start.")
        : [
            h(
              'dl',
              { class: 'headline' },
              totals.map(({ name, value }) =>
                h(
                  'div',
                  {},
                  h('dt', {}, FIGURES[name][0]),
                  h('dd', { class: 'value' }, value === undefined ? '–' : FIGURES[name][1](value)),
                ),
              ),
            ),
            h(
              'div',
              { class: 'charts' },
              RESULT_CHARTS.map(([list, kind, figures]) => figures.map(figure => barChart(results[list], kind, figure))),
            ),
          ],
    );
  };
};
