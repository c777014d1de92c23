// Connects the list, the player, the timeline and the keys.

const content = JSON.parse(byId("content").textContent);
const { clips } = content;
clips.forEach((clip) => clip.events.forEach((event) => (event.clip = clip)));

const routeMap = new RouteMap(content.normal);
const timeline = new Timeline(clips, seek);
const player = new Player(routeMap, (time) => timeline.setTime(time));
const list = new EventList(clips, routeMap, (event) => {
  choose(event, true);
  byId("viewer").scrollIntoView({ block: "nearest" });
});

function choose(event, plays) {
  timeline.showEvent(event);
  player.showEvent(event, plays);
  announce(event.clip, event);
}

function seek(clip, time, slack) {
  const distance = ({ start, end }) => Math.max(start - time, time - end, 0);
  const nearest = clip.events
    .reduce((best, event) => (distance(event) < distance(best) ? event : best), clip.events[0]);
  const isFilmed = nearest?.video && time >= nearest.video.from && time <= nearest.video.to;
  const event = nearest && (distance(nearest) <= slack || isFilmed) ? nearest : null;
  timeline.showClip(clip);
  // On a long timeline an event is thinner than the pointer, so a click beside it means its start.
  player.show(clip, event && !isFilmed && distance(event) > 0 ? event.start : time, event);
  announce(clip, event);
}

function announce(clip, event) {
  list.mark(event);
  const onset = event && event.onset < event.start - 0.05 ? ` · began near ${clockText(event.onset)}` : "";
  byId("now-reason").textContent = event?.reason ?? `Clip ${clip.name}`;
  byId("now-facts").textContent = event
    ? `${eventText(event)} · peak ${scoreText(event.peak)}${onset}`
    : `${count(clip.events.length, "event")} in ${durationText(clip.duration)}`;
}

function onKey(press) {
  if (press.ctrlKey || press.metaKey || press.altKey) {
    return;
  }

  // Arrows and the space bar belong to a control that has the focus. Letters work everywhere.
  const isFree = !press.target.matches("select, input, video");
  const arrows = isFree ? { arrowright: 1, arrowleft: -1 } : {};
  const direction = { n: 1, j: 1, p: -1, k: -1, ...arrows }[press.key.toLowerCase()];
  if (direction) {
    press.preventDefault();
    list.step(direction);
  } else if (press.key === " " && isFree && !press.target.matches("button:not([aria-current]), a")) {
    press.preventDefault();
    player.togglePlay();
  }
}

showTotals(clips);
showModel(content.model, content.normal);
showNotes(clips, content.errors);
if (list.first) {
  choose(list.first, false);
} else {
  seek(clips[0], 0, 0);
}
setUpThreshold(content, (threshold) => {
  list.setThreshold(threshold);
  timeline.setThreshold(threshold);
});
document.addEventListener("keydown", onKey);
