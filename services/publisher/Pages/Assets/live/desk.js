const OPPORTUNITIES_LISTED = 50;

const EXPORT_EXTENSIONS = { csv: 'csv', contacts: 'csv', commands: 'csv', aem: 'aem', ics: 'ics' };

function opportunityTable({ features, 'orbitflow:trusted_until': trustedUntil }) {
  const columns = [
    { title: 'Opens, UTC', cell: pass => stampText(pass.datetime) },
    { title: 'Satellite', cell: pass => labelById('satellite', pass.platform) },
    { title: 'Off nadir, °', numeric: true, cell: pass => numberText(pass['view:off_nadir'], 1) },
  ];
  return [
    features.length ? table(columns, features.map(feature => feature.properties)) : h('p', {}, 'There is no opportunity.'),
    h('p', { class: 'muted' }, `The orbits are trusted until ${stampText(trustedUntil)}.`),
  ];
}

function mountDesk(onSent) {
  const postStapi = (collection, { product, lat, lon, start, end, name, score, size }, more) =>
    postJson(`${missionPath(state.plan.mission)}/stapi/products/${product}/${collection}`, {
      geometry: { type: 'Point', coordinates: [Number(lon), Number(lat)] },
      datetime: `${asEventTime(start) ?? '..'}/${asEventTime(end) ?? '..'}`,
      order_parameters: { name, score: score && Number(score), sizeMegabytes: size && Number(size) },
      ...more,
    });

  mountDialog('order', {
    prepare: fields => { fields.size.value = state.plan.typicalTarget.sizeMegabytes; },
    preview: async values => opportunityTable(await postStapi('opportunities', values, { limit: OPPORTUNITIES_LISTED })),
    submit: values => postStapi('orders', values).then(onSent),
  });

  mountDialog('export', {
    prepare: fields => {
      for (const [field, things] of [['satellite', state.plan.satellites], ['station', state.plan.stations]]) {
        fill(fields[field], h('option', { value: '' }, 'All'), optionsOf(things));
      }
    },
    submit: ({ from, to, ...values }) => {
      const { mission, number } = live.drawnRun;
      const query = Object.entries({ ...values, run: number, from: asEventTime(from), to: asEventTime(to) }).filter(([, value]) => value);
      const fileName = `${values.format}-run-${number}.${EXPORT_EXTENSIONS[values.format]}`;
      return download(`${missionPath(mission)}/export?${new URLSearchParams(query)}`, fileName);
    },
  });
}
