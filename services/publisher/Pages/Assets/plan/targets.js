const TARGETS_PER_PAGE = 12;

function mountTargets() {
  const [search, filter] = [byId('target-search'), byId('target-filter')];
  const byText = new Intl.Collator('en', { numeric: true }).compare;
  const orders = {
    Target: (a, b) => byText(labelOf(a), labelOf(b)),
    Score: (a, b) => a.score - b.score,
    Outcome: (a, b) => byText(a.outcome, b.outcome),
  };
  let [found, page, sortedBy, direction] = [[], 0, 'Score', -1];

  // Without accents or case, so that "sao" finds São Paulo.
  const fold = text => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
  const searchText = target => (target.searchText ??= fold(
    [target.id, target.name, target.outcome, target.detail, target.image?.satellite.id, target.image?.satellite.name].join(' ')));

  function find() {
    const words = fold(search.value).split(/\s+/).filter(Boolean);
    found = state.plan.targets
      .filter(target =>
        (!state.outcomeFilter || target.outcome === state.outcomeFilter) && words.every(word => searchText(target).includes(word)))
      .sort((a, b) => direction * orders[sortedBy](a, b));
    page = 0;
  }

  function sortable(name) {
    const sort = () => {
      [sortedBy, direction] = [name, sortedBy === name ? -direction : 1];
      find();
      show();
    };
    const isSorted = sortedBy === name;
    return {
      title: linkButton(isSorted ? `${name} ${direction > 0 ? '↑' : '↓'}` : name, sort, `sort ${name}`),
      sorted: isSorted ? (direction > 0 ? 'ascending' : 'descending') : null,
    };
  }

  function show() {
    const first = page * TARGETS_PER_PAGE;
    const rows = found.slice(first, first + TARGETS_PER_PAGE);
    const turn = (text, pages, possible) =>
      button(text, () => { page += pages; show(); }, { disabled: possible ? null : '', 'data-key': text });
    fill(byId('target-pages'),
      h('span', { class: 'muted', role: 'status' },
        rows.length > 0 && `${numberText(first + 1)}–${numberText(first + rows.length)} of ${numberText(found.length)}`),
      turn('Previous', -1, page > 0),
      turn('Next', 1, first + rows.length < found.length));
    fill(byId('targets'), rows.length === 0 ? h('p', { class: 'empty' }, 'No target matches.') : table([
      { ...sortable('Target'), cell: target => linkButton(labelOf(target), () => select(target), `target ${target.id}`) },
      { ...sortable('Score'), numeric: true, cell: target => numberText(target.score, 2) },
      { ...sortable('Outcome'), cell: target => [markSwatch(target.group), ' ', target.outcome] },
      { title: 'Detail', cell: targetDetail },
    ], rows, target => target === state.selection.target));
  }

  function revealSelection() {
    const { target } = state.selection;
    if (target && !found.includes(target)) {
      search.value = '';
      update({ outcomeFilter: '' });
    }
    if (target) page = Math.floor(found.indexOf(target) / TARGETS_PER_PAGE);
    show();
  }

  search.addEventListener('input', () => { find(); show(); });
  filter.addEventListener('change', () => update({ outcomeFilter: filter.value }));
  listen(['plan', 'outcomeFilter'], () => {
    const outcomes = new Set([...state.plan.outcomes.map(({ outcome }) => outcome), state.outcomeFilter].filter(Boolean));
    fill(filter, h('option', { value: '' }, 'All outcomes'), [...outcomes].map(outcome => h('option', {}, outcome)));
    filter.value = state.outcomeFilter;
    find();
    show();
  });
  listen(['selection', 'theme'], revealSelection);
}
