const FLEET_SAMPLES = 240;

// One satellite's memory and battery, under the timeline and zoomed with it.
function mountResources() {
  const chooser = byId('resources-satellite');
  const shown = () => state.plan.satellites[chooser.selectedIndex];
  const limit = (name, value) => ({ name, curve: [0, value, state.plan.duration, value], colour: colours.missed, dash: [5, 4] });
  const chart = (title, linesOf) => mountChart(byId('resources'), {
    title,
    keys: ['selection', 'range'],
    leftMargin: TIMELINE.left - 12,
    describeChart: () => {
      const { most, lines } = linesOf(shown());
      return { range: state.range, left: [0, most * 1.04 || 1], lines };
    },
  });
  chart('On board, MB, against the capacity', ({ memory, memoryCapacity }) => ({
    most: memoryCapacity,
    lines: [{ name: 'On board', curve: memory, colour: colours.image, width: 1.5, area: true }, limit('Capacity', memoryCapacity)],
  }));
  const batteryChart = chart('Battery, Wh, against its minimum', ({ battery, batteryCapacity, batteryMinimum }) => ({
    most: batteryCapacity,
    lines: [{ name: 'Charge', curve: battery, colour: colours.contact, width: 1.5, area: true }, limit('Minimum', batteryMinimum)],
  }));

  chooser.addEventListener('change', () => select(shown()));
  listen(['plan'], ({ plan }) => {
    const kept = plan.find('satellite', chooser.value) ?? plan.satellites[0];
    fill(chooser, plan.satellites.map(satellite => h('option', { value: satellite.id }, labelOf(satellite))));
    chooser.value = kept.id;
  });
  listen(['selection'], ({ selection }) => {
    if (selection.satellite) chooser.value = selection.satellite.id;
    batteryChart.hidden = !shown().battery;
    byId('resources-note').textContent = shown().battery ? '' : 'This satellite has no battery limit.';
  });
}

// The running total of [seconds, amount] pairs, as a function of time.
function runningTotal(gains) {
  let total = 0;
  const totals = gains.sort((a, b) => a[0] - b[0]).map(([, amount]) => (total += amount));
  return seconds => totals[firstIndex(gains.length, index => gains[index][0] > seconds) - 1] ?? 0;
}

// The four plots of Figure 13 in Cox et al. (2022).
const FLEET_PLOTS = {
  'Utility: image and downlink scores': ({ activities }) => runningTotal(activities.map(activity => [activity.end, activity.earns])),
  'Targets collected': ({ activities }) => runningTotal(activities.filter(activity => activity.isImage).map(image => [image.start, 1])),
  'Targets downlinked': ({ activities }) =>
    runningTotal(activities.filter(activity => activity.delivered !== undefined).map(image => [image.delivered, 1])),
  'On board, GB': ({ memory }) => seconds => valueAt(memory, seconds) / 1000,
};

function mountFleetPlots() {
  for (const [title, measure] of Object.entries(FLEET_PLOTS)) {
    let [curves, fleet] = [new Map(), []];
    listen(['plan'], ({ plan }) => {
      const times = Array.from({ length: FLEET_SAMPLES + 1 }, (_, sample) => plan.duration * sample / FLEET_SAMPLES);
      const sample = valueAtTime => {
        const curve = new Float64Array(2 * times.length);
        times.forEach((time, index) => {
          curve[2 * index] = time;
          curve[2 * index + 1] = valueAtTime(time);
        });
        return curve;
      };
      curves = new Map(plan.satellites.map(satellite => [satellite, sample(measure(satellite))]));
      const all = [...curves.values()];
      fleet = all[0].map((time, index) => (index % 2 ? sum(all, curve => curve[index]) : time));
    });
    const peakOf = curve => curve.reduce((most, value, index) => (index % 2 ? Math.max(most, value) : most), 0);
    const describeChart = () => {
      const alpha = clamp(3.5 / Math.sqrt(curves.size), 0.1, 0.9);
      const lines = [...curves.values()].map(curve => ({ curve, onRight: true, colour: colours.quiet, alpha }));
      lines.push({ name: 'Fleet', curve: fleet, colour: colours.image, width: 2.2 });
      const [left, right] = [peakOf(fleet), greatest([...curves.values()], peakOf)].map(scaleUpTo);
      return { range: [0, state.plan.duration], left, right, lines };
    };
    const selectedLines = () => [state.selection.satellite].filter(Boolean).map(satellite =>
      ({ name: labelOf(satellite), curve: curves.get(satellite), onRight: true, colour: colours.chosen, width: 1.8, dash: [5, 3] }));
    mountChart(byId('fleet'), { title, describeChart, selectedLines });
  }
}

function mountProgress() {
  const stepsOf = (points, field) => points.flatMap((point, index) =>
    [point.seconds, point[field], (points[index + 1] ?? point).seconds, point[field]]);
  const describeChart = () => {
    const { progress, objective, bound = objective } = state.plan;
    const end = progress.at(-1).seconds * 1.03 || 1;
    const points = [...progress, { ...progress.at(-1), seconds: end }];
    const bounded = points.filter(point => point.bound !== undefined);
    // The first figures may be far off; the scale shows the approach, not those.
    const reach = Math.max(5 * (bound - objective), 0.03 * Math.abs(objective), 1);
    const low = Math.max(objective - reach, points.reduce((least, point) => Math.min(least, point.objective), objective));
    const high = Math.min(bound + reach, bounded.reduce((most, point) => Math.max(most, point.bound), bound));
    const margin = 0.08 * (high - low) || 1;
    const lines = [{ name: 'Best plan', curve: stepsOf(points, 'objective'), colour: colours.image, width: 2 }];
    if (bounded.length > 0) lines.push({ name: 'Bound', curve: stepsOf(bounded, 'bound'), colour: colours.missed, width: 2, dash: [6, 3] });
    return { range: [0, end], left: [low - margin, high + margin], lines };
  };
  const figure = mountChart(byId('progress'), { title: 'Against seconds of solving', missionTime: false, leftMargin: 56, describeChart });
  const none = byId('progress').appendChild(h('p', { class: 'empty' }, 'The solver recorded no progress for this plan.'));
  listen(['plan'], ({ plan }) => {
    figure.hidden = plan.progress.length === 0;
    none.hidden = !figure.hidden;
  });
}
