function mountLimits() {
  let markedStation;

  function showStations() {
    markedStation = state.selection.station;
    const stations = [...state.plan.stations].sort((a, b) => b.antennaValue - a.antennaValue);
    const dearest = greatest(stations, station => greatest(station.prices, price => price));
    const spark = ({ prices }) => h('div', { class: 'spark', 'aria-hidden': true },
      prices.map(price => h('i', { style: { height: `${100 * price / (dearest || 1)}%` } })));
    const peak = station => (station.peakAt === undefined ? '–' : `${numberText(station.peakValue, 2)} at ${timeText(station.peakAt)}`);
    const priced = stations.some(station => station.prices.length > 0);
    const priceColumns = [
      { title: 'Another antenna', numeric: true, cell: station => `+${numberText(station.antennaValue, 1)}` },
      { title: 'Dearest minute', numeric: true, cell: peak },
      { title: 'Price through the horizon', cell: spark },
    ];
    const costColumns = [
      { title: 'Cost', numeric: true, cell: station => numberText(station.cost ?? 0, 2) },
      priced && { title: 'A free minute', numeric: true, cell: station => `+${numberText(station.minuteValue ?? 0, 2)}` },
    ].filter(Boolean);
    const note = priced
      ? 'The solver’s prices estimate what more station time would add to the objective. They mean little while the gap is wide.'
      : 'This plan carries no prices for station time.';
    fill(byId('limits'), stations.length > 0 && [table([
      { title: 'Station', cell: station => linkButton(labelOf(station), () => select(station), station.id) },
      { title: 'Antennas', numeric: true, cell: station => station.antennas },
      { title: 'Contacts', numeric: true, cell: station => numberText(station.activities.length) },
      { title: 'Busy', numeric: true, cell: station => percentText(station.busyShare) },
      ...(state.plan.cost === undefined ? [] : costColumns),
      ...(priced ? priceColumns : []),
    ], stations, station => station === markedStation), h('p', { class: 'empty' }, note)]);
  }

  function showSatellites() {
    const { satellites } = state.plan;
    const reaches = (curve, isNearLimit) => curve?.some((value, index) => index % 2 === 1 && isNearLimit(value));
    const full = satellites.filter(({ memory, memoryCapacity }) => reaches(memory, megabytes => megabytes >= 0.95 * memoryCapacity));
    const flat = satellites.filter(({ battery, batteryCapacity, batteryMinimum }) =>
      reaches(battery, wattHours => wattHours <= batteryMinimum + 0.05 * batteryCapacity));
    fill(byId('limits-note'),
      `Within 5% of a limit at some time: the recorder on ${full.length} of ${countText(satellites.length, 'satellite')}`,
      satellites.some(({ battery }) => battery) ? `, the battery on ${flat.length}.` : '.');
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
        h('span', { class: 'bar' },
          h('i', { style: { width: `${100 * count / targets.length}%`, background: colours[MARKS[group].colour] } })),
      ], () => showInTable(outcome), { 'data-key': outcome, title: 'List these targets' })));
  }

  listen(['plan'], showSatellites);
  listen(['plan'], showStations);
  listen(['selection'], ({ selection }) => selection.station !== markedStation && showStations());
  listen(['plan', 'theme'], showOutcomes);
}
