function mountLimits() {
  function showStations() {
    const stations = [...state.plan.stations].sort((a, b) => b.antennaValue - a.antennaValue);
    const dearest = greatest(stations, station => greatest(station.prices, price => price));
    const spark = ({ prices }) => h('div', { class: 'spark', 'aria-hidden': true },
      prices.map(price => h('i', { style: { height: `${100 * price / (dearest || 1)}%` } })));
    const peak = station => (station.peakAt === undefined ? '–' : `${numberText(station.peakValue, 2)} at ${timeText(station.peakAt)}`);
    fill(byId('limits-note'), dearest > 0
      ? 'What more station time would add to the objective, by the solver’s prices. They err high.'
      : 'The solver puts no price on station time: more antennas at these stations would add little.');
    fill(byId('limits'), stations.length === 0 ? h('p', { class: 'empty' }, 'The mission has no stations.') : table([
      { title: 'Station', cell: station => linkButton(labelOf(station), () => select(station), station.id) },
      { title: 'Antennas', numeric: true, cell: station => station.antennas },
      { title: 'Contacts', numeric: true, cell: station => numberText(station.activities.length) },
      { title: 'Busy', numeric: true, cell: station => percentText(station.busyShare) },
      { title: 'Another antenna', numeric: true, cell: station => `+${numberText(station.antennaValue, 1)}` },
      { title: 'Dearest minute', numeric: true, cell: peak },
      { title: 'Price through the horizon', cell: spark },
    ], stations, station => station === state.selection.station));
  }

  function showOutcomes() {
    const { outcomes, targets } = state.plan;
    const showInTable = outcome => {
      update({ outcomeFilter: outcome });
      byId('target-filter').focus();
      byId('targets').scrollIntoView({ block: 'center' });
    };
    fill(byId('outcomes'), outcomes.length === 0 && h('p', { class: 'empty' }, 'The mission has no targets.'),
      outcomes.map(({ outcome, group, count }) => button([
        markSwatch(group),
        h('span', {}, outcome),
        h('span', {}, numberText(count)),
        h('span', { class: 'bar' }, h('i', { style: { width: `${100 * count / targets.length}%`, background: colours[MARKS[group].colour] } })),
      ], () => showInTable(outcome), { 'data-key': outcome, title: 'List these targets' })));
  }

  listen(['plan', 'selection'], showStations);
  listen(['plan', 'theme'], showOutcomes);
}
