// The player, its caption and its timeline, which all show one incident or one time in a recording.

class Viewer {
  #timeline = new Timeline((...click) => this.seek(...click), (incident) => this.show(incident, true));
  #player = new Player((time) => this.#timeline.setTime(time));
  #chosen = null;
  #onChoose;

  /** onChoose takes a recording, and the incident that is now shown or null. */
  constructor(onChoose) {
    this.#onChoose = onChoose;
    byId("meanings").append(...Object.values(STATISTICS)
      .flatMap(({ label, meaning }) => [element("dt", {}, label), element("dd", {}, meaning)]));
  }

  /** Readies a recording as ReportRecording.cs gives it. */
  static adopt(recording, camera) {
    recording.camera = camera;
    recording.listed = [...recording.incidents, ...recording.moments];
    recording.listed.forEach((incident) => (incident.recording = recording));
  }

  show(incident, plays) {
    byId("timeline").hidden = false;
    this.#timeline.showIncident(incident);
    this.#player.showIncident(incident, plays);
    this.#announce(incident.recording, incident);
  }

  /** The slack is how many seconds off a click may well be. */
  seek(recording, time, slack) {
    const distance = ({ start, end }) => Math.max(start - time, time - end, 0);
    const isFilmed = (incident) => incident.video?.shots.some(({ from, to }) => time >= from && time <= to);
    const nearest = recording.listed.toSorted((a, b) => distance(a) - distance(b)).slice(0, 1);

    // The chosen incident stays chosen wherever it could be meant, so that a mark never moves to another unseen.
    const candidates = this.#chosen?.recording === recording ? [this.#chosen, ...nearest] : nearest;
    const incident = candidates.find((each) => distance(each) <= slack) ?? candidates.find(isFilmed) ?? null;
    this.#timeline.showRecording(recording);

    // On a long timeline an incident is thinner than the pointer, so a click beside it means its start.
    const isBeside = incident && !isFilmed(incident) && distance(incident) > 0;
    this.#player.show(recording, isBeside ? incident.start : time, incident);
    this.#announce(recording, incident);
  }

  /** Says why an incident cannot be shown, in place of the one before. */
  fail(reason, cause) {
    this.#chosen = null;
    this.#player.note(cause);
    this.#showNearest(null);
    byId("timeline").hidden = true;
    byId("now-reason").textContent = reason;
    byId("now-facts").textContent = "";
  }

  setThreshold(threshold) {
    this.#timeline.setThreshold(threshold);
  }

  togglePlay() {
    this.#player.togglePlay();
  }

  // The picture of something unfamiliar has the nearest normal thing beside it.
  #showNearest(incident) {
    byId("nearest").hidden = incident?.kind !== "unfamiliar" || incident.isUnder || !incident.thumbnail;
    if (!byId("nearest").hidden) {
      byId("nearest").src = incident.thumbnail;
    }
  }

  #announce(recording, incident) {
    this.#chosen = incident;
    this.#timeline.choose(incident);
    this.#showNearest(incident);
    const isLate = incident && incident.onset < incident.start - 0.05;
    byId("viewer").classList.toggle("plain", recording.isLive || recording.isTable || Boolean(incident?.isPlain));
    byId("now-reason").textContent = incident?.reason ?? recording.name;
    byId("now-facts").textContent = !incident
      ? `${count(recording.incidents.length, "incident")} in ${durationText(recording.duration - recording.start)}`
      : [
        incidentTitle(incident),
        incidentText(incident),
        incident.rule ? `rule: ${incident.rule}` : `score ${scoreText(incident.peak)}`,
        incident.label,
        isLate && `began near ${timeText(recording, incident.onset)}`,
      ].filter(Boolean).join(" · ");
    this.#onChoose(recording, incident);
  }
}
