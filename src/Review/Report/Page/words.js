// Quantities and names as the page writes them.

const STATISTICS = {
  score: { label: "Score", meaning: "The highest of the statistics below" },
  ell: { label: "ELL", meaning: "Expected log-likelihood: the state is far from normal. Finds slow changes" },
  ol: { label: "OL", meaning: "Observation likelihood: this frame is a surprise. Finds sudden changes" },
  te: { label: "TE", meaning: "Tracking error: the distance from what was predicted" },
  burst: { label: "Burst", meaning: "Arrivals have left their usual rhythm" },
};

const count = (number, noun) => `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;

const scoreText = (score) => score.toFixed(score < 10 ? 2 : score < 100 ? 1 : 0);

function clockText(seconds, decimals = 1) {
  const rounded = Number(Math.max(0, seconds).toFixed(decimals));
  const [hours, minutes] = [Math.floor(rounded / 3600), Math.floor(rounded / 60) % 60];
  const rest = (rounded % 60).toFixed(decimals).padStart(decimals ? 3 + decimals : 2, "0");
  return hours ? `${hours}:${String(minutes).padStart(2, "0")}:${rest}` : `${minutes}:${rest}`;
}

function durationText(seconds) {
  const [size, unit] = seconds < 90 ? [1, "s"] : seconds < 5400 ? [60, "min"] : [3600, "h"];
  return `${Number((seconds / size).toFixed(1))}\u00a0${unit}`;
}

function incidentText({ file, when, recording, start, end, isUnder }) {
  const length = isUnder ? "a moment" : end > start ? durationText(end - start) : "1\u00a0frame";
  return when ? `${when} · ${length} · ${file}` : `${recording.name} · ${clockText(start)} · ${length}`;
}
