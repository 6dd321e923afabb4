const STAKES_LISTED = 20;

/** @param {string} title @param {OrderAtStake[]} orders */
const stakeSection = (title, orders) =>
  orders.length > 0 && [
    h(
      'h3',
      {},
      `${title}: ${countText(orders.length, 'order')}, scoring ${numberText(
        sum(orders, order => order.score),
        2,
      )}`,
    ),
    h(
      'ul',
      {},
      orders
        .slice(0, STAKES_LISTED)
        .map(({ target, name, score, reason }) =>
          h('li', {}, name ?? target, h('span', { class: 'muted' }, `, score ${numberText(score, 2)}${reason ? `, ${reason}` : ''}`)),
        ),
      orders.length > STAKES_LISTED && h('li', { class: 'muted' }, `and ${numberText(orders.length - STAKES_LISTED)} more`),
    ),
  ];

/**
 * What an event would bring, worst news first.
 * @param {CloudEvent} event @param {string[]} fileWarnings @param {AbortSignal} signal
 */
async function previewOf(event, fileWarnings, signal) {
  /** @type {WhatIf} */
  const trial = await postJson(`${missionPath(event.subject)}/what-if`, event, signal);
  const { objective, previousObjective = 0, cost, previousCost = 0, change, alerts, guarantees = [], clock } = trial;
  const others = [...fileWarnings, ...trial.warnings.filter(text => !alerts.some(alert => alert.text === text))];
  const counts = /** @type {const} */ (['added', 'removed', 'moved', 'cut']).map(kind => `${numberText(change[kind].length)} ${kind}`);
  const movesClock = clock && !followsWallClock() && Date.parse(clock) !== Date.parse(missionClock());
  /** @param {AlertLevel} level */
  const news = level => alerts.filter(alert => alert.level === level).map(({ text }) => h('p', {}, flagged(level, plainText(text))));
  rememberNames(
    'target',
    [...trial.won, ...trial.lost].map(({ target, name }) => ({ id: target, name })),
  );
  rememberNames('target', event.data?.targets);
  return [
    h('h3', {}, `Estimate for: ${eventText(event)}`),
    news('critical'),
    movesClock && h('p', {}, flagged('warning', `The clock would move to ${stampText(clock)}. What starts before it counts as flown.`)),
    others.map(text => h('p', {}, flagged('warning', plainText(text)))),
    guarantees
      .filter(each => each.state !== 'broken')
      .map(each => h('p', {}, `The guarantee of ${nameOf('target', each.target)} would be ${each.state}.`)),
    news('warning'),
    h('p', {}, `The objective would go from ${numberText(previousObjective, 2)} to ${numberText(objective, 2)}: ${counts.join(', ')}.`),
    cost !== undefined && h('p', {}, `The cost would go from ${numberText(previousCost, 2)} to ${numberText(cost, 2)}.`),
    news('due'),
    stakeSection('Lost', trial.lost),
    stakeSection('Won', trial.won),
    h('p', { class: 'muted' }, 'Nothing has changed yet. The real replan may differ a little.'),
  ];
}
