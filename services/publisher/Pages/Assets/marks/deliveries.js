const ROLE_TEXTS = { call: 'A call: it carries an upload and no data', pinned: 'Pinned', promised: 'Promised to its customer' };

/**
 * When an image is on the ground, and when all of its order is. A time after the clock is only planned, and says so.
 * @param {DrawnActivity} activity
 * @returns {[string, string][]}
 */
function deliveryFacts({ site, start, delivered }) {
  if (site.kind !== 'target') return [];
  /** @param {number | undefined} seconds */
  const text = seconds =>
    seconds === undefined || seconds === Infinity
      ? 'Not within this horizon'
      : `${seconds <= (drawnPlan().clock ?? 0) ? 'Since' : 'Planned for'} ${timeText(seconds)}`;
  const own = text(delivered) + (delivered === undefined ? '' : `, after ${durationText(delivered - start)}`);
  return site.images.length > 1
    ? [
        ['Whole order down', text(greatest(site.images, image => image.delivered ?? Infinity))],
        ['This image down', own],
      ]
    : [['On the ground', own]];
}
