// How times, things and the service's messages are put to an operator.
/** @param {string} time */
const stampText = time => new Date(time).toISOString().slice(0, 19).replace('T', ' ').replace(/:00$/, '');

/**
 * With no date if it is on the day of the mission's clock.
 * @param {string} time
 */
const nearTimeText = time =>
  stampText(time).slice(desk.open && stampText(missionClock()).startsWith(stampText(time).slice(0, 10)) ? 11 : 0);

/** @param {string} time @param {number} seconds */
const timeAfter = (time, seconds) => new Date(Date.parse(time) + 1000 * seconds).toISOString();

/** @param {{ start?: string, end?: string }} span */
const spanText = ({ start, end }) =>
  [start && `from ${nearTimeText(start)}`, end && `until ${nearTimeText(end)}`].filter(Boolean).join(' ');

/** @param {string} time */
function deadlineText(time) {
  const seconds = (Date.parse(time) - Date.parse(missionClock())) / 1000;
  return `${nearTimeText(time)}, ${seconds < 0 ? `${durationText(-seconds)} ago` : `in ${durationText(seconds)}`}`;
}

/** @param {Rule} rule */
function subjectText({ target, station, task }) {
  if (target !== undefined) return `image of ${nameOf('target', target)}`;
  if (station !== undefined) return `contact with ${nameOf('station', station)}`;
  return task === undefined ? 'any activity' : `task ${nameOf('task', task)}`;
}

/** @param {Activity} activity */
const activityText = activity =>
  `${subjectText(activity)} by ${nameOf('satellite', activity.satellite)} at ${nearTimeText(activity.start)}`;

/** @param {Rule} rule */
const ruleText = rule =>
  [subjectText(rule), rule.satellite && `by ${nameOf('satellite', rule.satellite)}`, spanText(rule)].filter(Boolean).join(' ');

/**
 * A sentence of the service's, with short times, and with names in place of ids. An id that is a plain number could be any figure, so it
 * stays unless it stands where only a satellite could.
 * @param {string} text
 */
const plainText = text =>
  text
    .replace(/ \(id [^)]+\)|, id [^)]+(?=\))/g, '')
    .replace(/\d{4}-\d\d-\d\dT[\d:.]+Z/g, nearTimeText)
    .replace(/(?<=(image of|order|[Tt]arget) )[^\s,:]+/g, id => nameOf('target', id))
    .replace(/(?<=(contact with|booking at|station) )[^\s,:]+/g, id => nameOf('station', id))
    .replace(/^[^\s']+(?='s | has )|(?<=satellite )[^\s,:]+/g, id => nameOf('satellite', id));

/**
 * A refusal, with the form's own labels in place of the fields' paths.
 * @param {unknown} error @param {Field[]} [fields]
 */
function problemText(error, fields = []) {
  /** @param {string} path */
  const labelAt = path => fields.find(field => field.name === path || field.name === path.split('.').at(-1))?.label.replace(/,.*/, '');
  const message = error instanceof Error ? error.message : `${error}`;
  return plainText(
    message
      .replace(/^subject = (".*") is not a known mission$/, 'There is no longer a mission $1.')
      .replace(
        /\b(?:data|the order)(?:: |\.)(?:\[\d+\]\.?)?(?:([A-Za-z][\w.]*)(?:\[\d+\])*(?=: | = | is | must | names ))?(?:: )?/g,
        (_, /** @type {string} */ path = '') => path && `${labelAt(path) ?? sentenceCase(path)}: `,
      )
      .replace(/: (?: |= )(?=\S)/g, ': ')
      .replace(/^the input has these problems:\s*/, '')
      .replace(/\b[a-z]+[A-Z]\w+/g, name => labelAt(name)?.toLowerCase() ?? name)
      .replace(/ \(order "[^"]*"\)/g, ''),
  );
}
