const STAKES_LISTED = 50;

function stakeSection(title, orders) {
  return [
    h('h3', {}, `${title}: ${countText(orders.length, 'order')}, scoring ${numberText(sum(orders, order => order.score), 2)}`),
    h('ul', {}, orders.slice(0, STAKES_LISTED).map(({ target, name, score, reason }) =>
      h('li', {}, name ?? target, h('span', { class: 'muted' }, `, score ${numberText(score, 2)}${reason ? `, ${reason}` : ''}`)))),
  ];
}

function whatIfSection({ objective, previousObjective = 0, change, won, lost, warnings }) {
  const counts = ['added', 'removed', 'moved', 'cut'].map(kind => `${numberText(change[kind].length)} ${kind}`);
  return [
    h('p', {}, `The objective would go from ${numberText(previousObjective, 2)} to ${numberText(objective, 2)}: ${counts.join(', ')}.`),
    stakeSection('Lost', lost),
    stakeSection('Won', won),
    warnings.map(text => h('p', { class: 'notice' }, text)),
    h('p', { class: 'muted' }, 'Nothing has changed yet. Send it to confirm, or cancel to drop it.'),
  ];
}

const previewEvent = async event => whatIfSection(await postEvent(event, `${missionPath(event.subject)}/what-if`));
