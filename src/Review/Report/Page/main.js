// Connects the report's list, viewer, marks and keys.

const content = JSON.parse(byId("content").textContent);
const { recordings, cameras } = content;
cameras.forEach((camera, index) => (camera.routeMap = new RouteMap(camera.normal, index)));
recordings.forEach((recording) => Viewer.adopt(recording, cameras[recording.camera]));

const listed = recordings.flatMap((recording) => recording.listed);
const viewer = new Viewer(follow);
const list = new IncidentList(listed, cameras, (incident) => {
  viewer.show(incident, true);
  byId("viewer").scrollIntoView({ block: byId("viewer").offsetHeight > innerHeight ? "start" : "nearest" });
});
const marks = new Marks(listed, cameras, (incident, mark) => list.showMark(incident, mark));
const chooser = byId("timeline-clip");
let shownCamera = null;

function follow(recording, incident) {
  list.mark(incident);
  marks.choose(incident);
  chooser.selectedIndex = recordings.indexOf(recording);
  if (recording.camera !== shownCamera) {
    showModel((shownCamera = recording.camera));
  }
}

recordings.forEach((recording) => chooser.append(new Option(recording.name)));
chooser.hidden = recordings[0].isLive;
chooser.onchange = () => viewer.seek(recordings[chooser.selectedIndex], 0, 0);
showTotals(recordings, content.heading);
showNotes(recordings, content.errors);
if (list.first) {
  viewer.show(list.first, false);
} else {
  viewer.seek(recordings[0], 0, 0);
}
setUpThreshold(content, (threshold) => {
  list.setThreshold(threshold);
  viewer.setThreshold(threshold);
});
const keys = reviewKeys(viewer, (direction) => list.step(direction), (mark) => marks.toggle(mark));
listenToKeys(() => keys);
