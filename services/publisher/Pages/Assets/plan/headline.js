const STOP_TEXTS = { Gap: 'the solver finished', Time: 'stopped short of the gap', Stalled: 'stalled', Cancel: 'stopped early' };

function mountHeadline() {
  const figure = (name, value, note) =>
    h('div', {}, h('dt', {}, name), h('dd', { class: 'value' }, value), h('dd', { class: 'note' }, note));

  const notice = (title, lines) => lines.length > 0 && h('details', { class: 'notice', open: lines.length <= 3 ? '' : null },
    h('summary', {}, title), h('ul', {}, lines.map(line => h('li', {}, withShortTimes(line)))));

  listen(['plan'], ({ plan }) => {
    const delivered = plan.images.filter(image => image.delivered !== undefined).length;
    const [proven, timed] = [plan.bound !== undefined, plan.medianLatency !== undefined];
    const carriedOver = plan.satellites.flatMap(satellite => satellite.carriedOver.map(({ target, delivered }) =>
      `${target}, on ${labelOf(satellite)}: `,
      delivered === undefined ? 'still on board at the end' : `delivered at ${timeText(delivered)}`));
    document.title = `${plan.mission} · Orbitflow`;
    fill(byId('mission-name'), plan.mission);
    fill(byId('mission-facts'), [
      `Revision ${plan.revision}`,
      `${dateTimeText(0).slice(0, 16)} UTC for ${durationText(plan.duration)}`,
      plan.clock > 0 && `flown until ${timeText(plan.clock)}`,
      countText(plan.satellites.length, 'satellite'),
      countText(plan.stations.length, 'station'),
    ].filter(Boolean).join('  ·  '));
    fill(byId('headline'),
      figure('Objective', numberText(plan.objective, 2), proven ? `no plan beats ${numberText(plan.bound, 2)}` : 'no proven bound'),
      figure('Proven gap', proven ? percentText(plan.gap, 2) : '–', STOP_TEXTS[plan.stoppedBy]),
      figure('Targets imaged', numberText(new Set(plan.images.map(image => image.site)).size),
        `of ${numberText(plan.targets.length)} requested`),
      figure('Down by the end', numberText(delivered), `${numberText(plan.images.length - delivered)} still on board`),
      figure('Downlinked', sizeText(sum(plan.contacts, contact => contact.megabytes)), `in ${countText(plan.contacts.length, 'contact')}`),
      figure('Median latency', timed ? durationText(plan.medianLatency) : '–',
        timed ? `95% within ${durationText(plan.p95Latency)}` : 'nothing is delivered'),
      plan.cost !== undefined && figure('Cost', numberText(plan.cost, 2),
        plan.budgetPerDay === undefined ? 'with no budget' : `budget ${numberText(plan.budgetPerDay, 2)} a day`));
    const [wanted, unwanted] = ['wanted', 'unwanted'].map(wish => plan.bookings.filter(entry => entry.state === wish).map(entry =>
      `${entry.satellite} at ${entry.station}, ${timeText(entry.start)}${entry.reference ? `, reference ${entry.reference}` : ''}`));
    fill(byId('notices'),
      notice(countText(plan.warnings.length, 'warning'), plan.warnings),
      notice(`Passes to ask for: ${wanted.length}`, wanted),
      notice(`Bookings to give back: ${unwanted.length}`, unwanted),
      notice(`Images on board from before the horizon: ${carriedOver.length}`, carriedOver),
      notice(`Frozen activities cut or dropped: ${plan.frozenLosses.length}`, plan.frozenLosses));
  });
}
