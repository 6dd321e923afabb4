// What an operator can say about one image, contact or task.

/** A ban starts as the whole pass, or the plan would only shift the activity by a step. */
const BAN_MARGIN_SECONDS = 600;

/** @param {Activity} activity */
function openReport(activity) {
  openForm({
    title: `Report the ${activityText(activity)} as flown`,
    verb: 'Report it',
    fields: activity.task ? [] : [numberField('megabytes', activity.station ? 'It sent, MB' : 'It stored, MB', { blank: 'as planned' })],
    start: activity,
    draft: values => ({ type: 'activity.reported', data: { activity: activity.id, ...values } }),
  });
}

/** @param {Activity} image @returns {Action} */
const rejectionAction = image => [
  'Reject image',
  () => {
    desk.activities.set(image.id, image);
    openForm({
      title: `Reject the ${activityText(image)}`,
      verb: 'Reject the image',
      note: 'It earns nothing, and its order is wanted again while its window is open.',
      fields: [{ name: 'reason', label: 'Reason', blank: 'such as cloud' }],
      draft: values => ({ type: 'image.rejected', data: { activity: image.id, ...values } }),
    });
  },
];

/** @param {Activity} contact @returns {Action} */
const uploadFailureAction = contact => [
  'Upload failed',
  () => {
    desk.activities.set(contact.id, contact);
    confirmEvent('Report it', { type: 'upload.failed', data: { activity: contact.id } }, 'The next contact will carry the commands.');
  },
];

/** @param {Activity} activity @returns {(Action | false)[]} */
function activityActions(activity) {
  const { id, satellite, target, station, task, start, end, call } = activity;
  const [subject, isFlown] = [{ satellite, target, station, task }, hasPassed(start)];
  const carriesUpload = Boolean(station) && Boolean(openMission().setup.mission.satellites.find(each => each.id === satellite)?.uplink);
  /** @param {Rule} rule */
  const isOwnPin = rule =>
    !target &&
    (rule.station ?? rule.task) === (station ?? task) &&
    (rule.satellite ?? satellite) === satellite &&
    Date.parse(rule.start ?? start) === Date.parse(start);
  desk.activities.set(id, activity);
  return [
    !isFlown &&
      !call && ['Pin here', () => confirmEvent('Pin it', { type: 'activity.pinned', data: { ...subject, start, end: station && end } })],
    !isFlown && [
      'Ban this pass',
      () => openRule('forbidden', { ...subject, start: timeAfter(start, -BAN_MARGIN_SECONDS), end: timeAfter(end, BAN_MARGIN_SECONDS) }),
    ],
    ...releaseActions(isOwnPin, ['pinned']),
    isFlown && ['Report as flown', () => openReport(activity)],
    ['Report as failed', () => confirmEvent('Report it', { type: 'activity.failed', data: { activity: id } })],
    isFlown && Boolean(target) && rejectionAction(activity),
    carriesUpload && uploadFailureAction(activity),
  ];
}
