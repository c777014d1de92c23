// Connects the list, the player, the timeline and the keys.

const content = JSON.parse(byId("content").textContent);
const { recordings, cameras } = content;
cameras.forEach((camera, index) => (camera.routeMap = new RouteMap(camera.normal, index)));
for (const recording of recordings) {
  recording.camera = cameras[recording.camera];
  recording.listed = [...recording.incidents, ...recording.moments];
  recording.listed.forEach((incident) => (incident.recording = recording));
}

const listed = recordings.flatMap((recording) => recording.listed);
const timeline = new Timeline(recordings, seek);
const player = new Player((time) => timeline.setTime(time));
const list = new IncidentList(listed, (incident) => {
  choose(incident, true);
  byId("viewer").scrollIntoView({ block: "nearest" });
});
const marks = new Marks(listed, cameras, (incident, mark) => list.showMark(incident, mark));
let shownCamera = null;

function choose(incident, plays) {
  timeline.showIncident(incident);
  player.showIncident(incident, plays);
  announce(incident.recording, incident);
}

function seek(recording, time, slack) {
  const distance = ({ start, end }) => Math.max(start - time, time - end, 0);
  const nearest = recording.listed
    .reduce((best, next) => (distance(next) < distance(best) ? next : best), recording.listed[0]);
  const isFilmed = nearest?.video?.shots.some(({ from, to }) => time >= from && time <= to);
  const incident = nearest && (distance(nearest) <= slack || isFilmed) ? nearest : null;
  timeline.showRecording(recording);
  // On a long timeline an incident is thinner than the pointer, so a click beside it means its start.
  player.show(recording, incident && !isFilmed && distance(incident) > 0 ? incident.start : time, incident);
  announce(recording, incident);
}

function announce(recording, incident) {
  list.mark(incident);
  marks.choose(incident);
  if (recording.camera !== shownCamera) {
    showModel((shownCamera = recording.camera));
  }

  const title = incident?.isUnder ? "Under the threshold" : `Incident ${incident?.number}`;
  const isLate = incident && incident.onset < incident.start - 0.05;
  const onset = isLate ? ` · began near ${timeText(recording, incident.onset)}` : "";
  byId("now-reason").textContent = incident?.reason ?? recording.name;
  byId("now-facts").textContent = incident
    ? `${title} · ${incidentText(incident)} · peak ${scoreText(incident.peak)}${onset}`
    : `${count(recording.incidents.length, "incident")} in ${durationText(recording.duration)}`;
}

function onKey(press) {
  if (press.ctrlKey || press.metaKey || press.altKey) {
    return;
  }

  // Arrows and the space bar belong to a control that has the focus. Letters work everywhere.
  const isFree = !press.target.matches("select, input, video");
  const arrows = isFree ? { arrowright: 1, arrowleft: -1 } : {};
  const direction = { n: 1, j: 1, p: -1, k: -1, ...arrows }[press.key.toLowerCase()];
  const mark = { o: "normal", a: "abnormal" }[press.key.toLowerCase()];
  if (mark && !press.repeat) {
    press.preventDefault();
    marks.toggle(mark);
  } else if (direction) {
    press.preventDefault();
    list.step(direction);
  } else if (press.key === " " && isFree && !press.target.matches("button:not([aria-current]), a")) {
    press.preventDefault();
    player.togglePlay();
  }
}

showTotals(recordings, content.heading);
showNotes(recordings, content.errors);
if (list.first) {
  choose(list.first, false);
} else {
  seek(recordings[0], 0, 0);
}
setUpThreshold(content, (threshold) => {
  list.setThreshold(threshold);
  timeline.setThreshold(threshold);
});
document.addEventListener("keydown", onKey);
