const RADIANS = Math.PI / 180;
const EARTH_DEG_PER_SEC = 360.98564736629 / 86400;
const POLAR_TO_EQUATORIAL_SQUARED = 0.99330562;

// From hundredths of a degree of right ascension and declination to inertial unit vectors.
function decodeTrack(angles) {
  const track = [];
  for (let index = 0; index < angles.length; index += 2) {
    const [ascension, declination] = [angles[index] * RADIANS / 100, angles[index + 1] * RADIANS / 100];
    const across = Math.cos(declination);
    track.push(angles[index] === null ? null : [across * Math.cos(ascension), across * Math.sin(ascension), Math.sin(declination)]);
  }
  return track;
}

const wrapLongitude = degrees => degrees - 360 * Math.round(degrees / 360);

// The place under a track at a moment, or null where the orbit does not hold.
function groundPoint(track, seconds) {
  const { trackStep, spinDeg } = state.plan;
  const before = clamp(Math.floor(seconds / trackStep), 0, track.length - 2);
  const [from, to, share] = [track[before], track[before + 1], seconds / trackStep - before];
  if (!from || !to) return null;
  const angle = Math.max(1e-6, Math.acos(Math.min(1, from[0] * to[0] + from[1] * to[1] + from[2] * to[2])));
  const [early, late] = [Math.sin((1 - share) * angle), Math.sin(share * angle)];
  const [x, y, z] = [early * from[0] + late * to[0], early * from[1] + late * to[1], early * from[2] + late * to[2]];
  return {
    lat: Math.atan2(z, Math.hypot(x, y) * POLAR_TO_EQUATORIAL_SQUARED) / RADIANS,
    lon: wrapLongitude(Math.atan2(y, x) / RADIANS - spinDeg - EARTH_DEG_PER_SEC * seconds),
  };
}

function groundTrack(track, from, to, stepSeconds) {
  const [start, end] = [Math.max(0, from), Math.min(state.plan.duration, to)];
  const steps = Math.max(1, Math.ceil((end - start) / stepSeconds));
  return Array.from({ length: steps + 1 }, (_, step) => groundPoint(track, start + (end - start) * step / steps));
}
