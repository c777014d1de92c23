// Unpacks ScoreTrace.cs. A score s is charted at the height s / (1 + s), which puts the threshold halfway up.

const FULL_HEIGHT = 65534;

const heightOf = (score) => (FULL_HEIGHT * score) / (1 + score);

const scoreAt = (height) => height / Math.max(1, FULL_HEIGHT - height);

// A rule raises its alarm whatever the score.
const isBelow = ({ peak, rule }, threshold) => !rule && peak < threshold;

function unpack(base64, ArrayType) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) {
    bytes[i] = text.charCodeAt(i);
  }
  return new ArrayType(bytes.buffer);
}

const unpackTimes = (recording) => unpack(recording.trace.times, Float32Array);

const unpackHeights = (recording, statistic) => unpack(recording.trace.series[statistic], Uint16Array);
