// What must go up to which satellite, and by when.

/** @param {string} satellite @param {'upload' | 'commands'} format @returns {Action} */
function saveCommandsAction(satellite, format) {
  const { id, publishedRun: run } = openMission().entry;
  return [
    format === 'upload' ? 'Save the upload' : 'Save all commands',
    () =>
      download(
        withQuery(pathInMission('export'), { format, satellite, run }),
        [id, satellite, format, `run-${run}`],
        format === 'upload' ? 'json' : 'csv',
      ),
  ];
}

/** @param {UploadDue[]} uploads */
const dueUploadsCard = uploads =>
  card(
    `To send up: ${uploads.length}`,
    false,
    pagedTable(
      'uploads',
      [
        {
          title: 'Satellite',
          cell: ({ uplink }) => linkTo(nameOf('satellite', uplink.satellite), addressInPlan('satellite', uplink.satellite)),
        },
        {
          title: 'Have it at the station by',
          cell: ({ contact }) =>
            contact ? h('b', {}, deadlineText(contact.start)) : flagged('critical', 'No contact is left to carry it'),
        },
        {
          title: 'Through',
          cell: ({ contact }) =>
            contact &&
            linkTo(`${nameOf('station', contact.station)}${contact.call ? ', by a call' : ''}`, addressInPlan('activity', contact.id)),
        },
        { title: 'Takes effect', cell: ({ uplink }) => uplink.heardAt && nearTimeText(uplink.heardAt) },
        {
          title: '',
          cell: ({ uplink, contact }) =>
            contact &&
            actionButtons(
              [saveCommandsAction(uplink.satellite, 'upload'), uploadFailureAction(contact)],
              nameOf('satellite', uplink.satellite),
            ),
        },
      ],
      uploads,
      'No upload is due.',
    ),
  );

/** @type {View} */
const uploadsView = host => async () => {
  const {
    entry,
    setup: { uploads, mission },
  } = openMission();
  /** @param {UploadDue} upload */
  const deadlineMs = ({ contact }) => (contact ? Date.parse(contact.start) : 0);
  const due = uploads.filter(({ uplink }) => !uplink.upToDate).sort((a, b) => deadlineMs(a) - deadlineMs(b));
  const waiting = new Set(due.map(({ uplink }) => uplink.satellite));
  /** @param {Satellite} satellite */
  const whyNone = ({ uplink }) =>
    !uplink
      ? 'It is assumed to take commands at any time.'
      : uploads.length === 0
        ? "A mission's first plan counts as on board."
        : 'It has the plan on board.';
  fill(
    host,
    dueUploadsCard(due),
    card(
      'Nothing due',
      false,
      pagedTable(
        'up to date',
        [
          { title: 'Satellite', cell: labelOf },
          { title: 'Why', cell: whyNone },
          {
            title: '',
            cell: satellite =>
              Boolean(entry.publishedRun) && actionButtons([saveCommandsAction(satellite.id, 'commands')], labelOf(satellite)),
          },
        ],
        mission.satellites.filter(({ id, removedAt }) => !waiting.has(id) && !removedAt),
        'Every satellite has an upload due.',
      ),
    ),
  );
};
