// Stored tracks, as tiles and one at a time.

const trackTitle = ({ label, id }) => label ?? `Object ${id}`;

function trackTime({ localTime, source, start }) {
  const day = localTime && `${dayText(localTime.slice(0, 10), true)} ${localTime.slice(11)}`;
  return day ?? `${source?.split(/[\\/]/).at(-1).replace(/\.\w+$/, "") ?? ""} at ${clockText(start, 0)}`;
}

/** Its thumbnail, or for a table its path. */
function trackPicture({ thumbnailUrl, path }) {
  return thumbnailUrl
    ? thumbnailOf(thumbnailUrl)
    : svgElement(
      "svg", { viewBox: "0 0 1 1", preserveAspectRatio: "none" }, svgElement("polyline", { points: path.join(" ") }));
}

/** onPoint takes the track while it is pointed at, and then null. */
function trackTile(track, onPoint) {
  const [point, leave] = [() => onPoint(track), () => onPoint(null)];
  return element("li", {}, element(
    "button",
    {
      type: "button", className: track.incidents.length ? "tile alarming" : "tile",
      onclick: () => showTrack(track), onpointerenter: point, onfocus: point, onpointerleave: leave, onblur: leave,
    },
    trackPicture(track),
    element("strong", {}, trackTitle(track)),
    element("span", { className: "muted" }, trackTime(track)),
    element("span", { className: "muted" }, `for ${durationText(track.end - track.start)}`)));
}

/** The paths to draw for some tracks, with the one that is pointed at on top. */
function trackPaths(tracks, className, pointed) {
  const paths = tracks.map(({ path }) => ({ points: path, className }));
  return pointed ? [...paths, { points: pointed.path, className: "pointed" }] : paths;
}

function showTrack(track) {
  const { camera, clipUrl: src, key } = track;
  byId("track-title").textContent = trackTitle(track);
  byId("track-facts").textContent = [
    camera, trackTime(track), durationText(track.end - track.start), `peak score ${scoreText(track.peakScore)}`,
  ].join(" · ");
  byId("track-stage").replaceChildren(
    src
      ? element("video", { src, controls: true, muted: true, autoplay: true, playsInline: true })
      : trackPicture(track));
  byId("track-incidents").replaceChildren(
    ...track.incidents.map((number) => element("a", { href: `/incidents/${number}` }, `Incident ${number}`)));
  byId("track-like").onclick = () => go(withQuery("/search", { camera, track: key }));
  byId("track").onclose = () => byId("track").open || byId("track-stage").replaceChildren();
  byId("track").showModal();
}
