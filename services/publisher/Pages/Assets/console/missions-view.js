/** @param {MissionEntry} entry */
function missionStateText({ id, busy }) {
  const [worst, ...others] = alertsOf(id);
  const text = worst && `${plainText(worst.text)}${others.length > 0 ? ` And ${others.length} more.` : ''}`;
  return worst ? flagged(worst.level, text) : busy ? 'Planning…' : 'Nothing needs attention.';
}

/** @type {View} */
const missionsView =
  host =>
  async ({ mission }) => {
    const isUnknown = mission && !desk.missions.some(({ id }) => id === mission);
    fill(
      host,
      isUnknown && h('p', { class: 'notice', role: 'alert' }, `There is no mission "${mission}". It may have been deleted.`),
      card(
        'Missions',
        actionButtons([
          ['Start the example', () => openNewMission(true)],
          ['Start from files', () => openNewMission(false)],
        ]),
        pagedTable(
          'missions',
          [
            { title: 'Mission', cell: ({ id }) => linkTo(id, { mission: id, view: 'plan' }) },
            { title: 'Clock, UTC', cell: ({ now }) => (now ? stampText(now) : 'Not started') },
            { title: 'Attention', cell: missionStateText },
            { title: '', cell: ({ id }) => actionButtons([['Delete', () => openMissionDeletion(id)]], id) },
          ],
          desk.missions,
          'There is no mission yet. Start one here, or send one with “orbitflow submit”.',
        ),
      ),
    );
  };
