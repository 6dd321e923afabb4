const clamp = (value, low, high) => Math.max(low, Math.min(high, value));

const sum = (items, valueOf) => items.reduce((total, item) => total + valueOf(item), 0);

const greatest = (items, valueOf) => items.reduce((most, item) => Math.max(most, valueOf(item)), 0);

const numberFormats = [0, 1, 2, 3].map(maximumFractionDigits => new Intl.NumberFormat('en-US', { maximumFractionDigits }));

const numberText = (value, decimals = 0) => numberFormats[decimals].format(value + 0);

const countText = (count, noun) => `${numberText(count)} ${noun}${count === 1 ? '' : 's'}`;

const percentText = (share, decimals = 0) => `${numberText(100 * share, decimals)}%`;

function sizeText(megabytes) {
  if (megabytes >= 1e6) return `${numberText(megabytes / 1e6, 2)} TB`;
  return megabytes >= 1e3 ? `${numberText(megabytes / 1e3, 1)} GB` : `${numberText(megabytes, 1)} MB`;
}

function durationText(seconds) {
  if (seconds < 120) return `${numberText(seconds, seconds < 10 ? 2 : 0)} s`;
  return seconds < 7200 ? `${numberText(seconds / 60, seconds < 600 ? 1 : 0)} min` : `${numberText(seconds / 3600, 1)} h`;
}

const isoTime = seconds => new Date(state.plan.epochMs + Math.round(seconds * 1000)).toISOString();

const dateTimeText = seconds => isoTime(seconds).slice(0, 19).replace('T', ' ');

// The date is left out only on the first day of a horizon that is too short for a time of day to repeat.
const timeText = seconds =>
  dateTimeText(seconds).slice(state.plan.duration > 86400 || isoTime(seconds).slice(0, 10) !== isoTime(0).slice(0, 10) ? 5 : 11);

// Shortens the full times in a sentence from the server to those used everywhere else on the page.
const withShortTimes = text => text.replace(/\d{4}-\d\d-\d\dT[\d:.]+Z/g, iso => {
  const seconds = (Date.parse(iso) - state.plan.epochMs) / 1000;
  return seconds >= 0 && seconds <= state.plan.duration ? timeText(seconds) : iso;
});

const placeText = ({ lat, lon }) =>
  `${numberText(Math.abs(lat), 2)}° ${lat < 0 ? 'S' : 'N'}, ${numberText(Math.abs(lon), 2)}° ${lon < 0 ? 'W' : 'E'}`;

const sentenceCase = text => text[0].toUpperCase() + text.slice(1).replaceAll('-', ' ');

const labelOf = thing => thing.name ?? thing.id;
