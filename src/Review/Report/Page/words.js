// Quantities and names as the page writes them.

// The gist stands on each lane, and the meaning in the key.
const STATISTICS = {
  score: {
    label: "Score",
    gist: "how abnormal; an alarm begins at 1",
    meaning: "The highest of the statistics below. Each is scaled so that 1, the dashed line, raises an alarm.",
  },
  ell: {
    label: "ELL",
    gist: "how far from normal",
    meaning: "Expected log-likelihood: how far a place, speed, shape or look is from normal. It finds slow changes.",
  },
  ol: {
    label: "OL",
    gist: "how surprising this frame is",
    meaning: "Observation likelihood: how surprising this frame is after the last. It finds sudden changes.",
  },
  te: {
    label: "TE",
    gist: "how far from the prediction",
    meaning: "Tracking error: how far things are from where they were predicted to be.",
  },
  burst: {
    label: "Burst",
    gist: "how unusual the arrivals are",
    meaning: "How far arrivals have left their usual rhythm.",
  },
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

const incidentTitle = ({ isUnder, number }) => (isUnder ? "Under the threshold" : `Incident ${number}`);

function incidentText({ file, when, recording, start, end, isUnder }) {
  const length = isUnder ? "a moment" : end > start ? durationText(end - start) : "1\u00a0frame";
  return when ? `${when} · ${length} · ${file}` : `${recording.name} · ${clockText(start)} · ${length}`;
}
