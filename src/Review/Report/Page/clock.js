// The time of day in a recording. ReportRecording.cs states its clock anew wherever that jumps, as in summer time.

/** Seconds since 1970 on the wall's clock, or null if the recording has none. */
function wallSeconds({ clock }, time) {
  const stated = clock.findLast(({ at }) => at <= time) ?? clock[0];
  return stated ? stated.seconds + time - stated.at : null;
}

/** The time of day if there is a clock, or else the time from the start. */
function timeText(recording, time, decimals = 1) {
  const wall = wallSeconds(recording, time);
  return wall === null
    ? clockText(time, decimals)
    : new Date(Number(wall.toFixed(decimals)) * 1000).toISOString().slice(11, decimals ? 20 + decimals : 19);
}

const dateText = (recording, time) => new Date(wallSeconds(recording, time) * 1000).toISOString().slice(0, 10);

/** The times between two at which the clock shows a multiple of the step. */
function roundTimes(recording, from, to, step) {
  const shift = (wallSeconds(recording, from) ?? from) - from;
  const times = [];
  for (let tick = Math.ceil((from + shift) / step - 1e-6); tick * step - shift <= to + 1e-6; tick++) {
    times.push(tick * step - shift);
  }
  return times;
}

function tickText(recording, time, step) {
  const text = timeText(recording, time, step < 1 ? 1 : 0);
  if (!recording.clock.length || step < 60) {
    return text;
  }
  return text === "00:00:00" ? dateText(recording, time + 1).slice(5) : text.slice(0, 5);
}
