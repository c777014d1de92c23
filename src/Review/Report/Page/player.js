// Shows a moment of a recording from its overlays, or else from an incident's own clip, or else as routes on the map.

class Player {
  // Seconds shown before an alarm, so that the viewer sees it begin.
  static #LEAD = 1;

  #video = byId("video");
  #highlight = new Highlight(this.#video);
  #onTime;
  #address = null;
  // The stretches of the recording that the loaded video shows: where each is from, and at what time in the video.
  #shots = [];
  #playNext = null;
  #frame = 0;

  constructor(onTime) {
    this.#onTime = (time) => {
      this.#highlight.draw(time);
      onTime(time);
    };
    this.#video.onplay = this.#video.onseeking = () => this.#follow();
    this.#video.onended = () => this.#playNext?.();
    this.#video.onerror = () => {
      const advice = location.protocol === "file:" ? " Keep the report beside its clips' folders." : "";
      this.note(`${decodeURIComponent(this.#address)} cannot be played.${advice}`);
      this.#address = null;
    };
  }

  showIncident(incident, plays) {
    const { recording, video, start } = incident;
    const earliest = recording.overlays.length ? recording.start : video?.shots[0].from ?? start;
    this.show(recording, Math.max(earliest, start - Player.#LEAD), incident, plays);
  }

  /** The incident is the one at or around that time, if there is one. */
  show(recording, time, incident, plays = !this.#video.paused) {
    const { overlays } = recording;
    this.#playNext = null;
    this.#highlight.choose(incident);
    if (overlays.length) {
      const index = Math.max(0, overlays.findLastIndex(({ from }) => from <= time));
      const [{ address, from }, next] = overlays.slice(index, index + 2);
      this.#playNext = next && (() => this.show(recording, next.from, incident, true));
      this.#load(address, [{ from, at: 0 }], time, plays);
    } else if (incident?.video) {
      this.#load(incident.video.address, incident.video.shots, time, plays);
    } else if (incident?.note) {
      this.note(incident.note);
    } else if (incident) {
      byId("routes").replaceChildren(recording.camera.routeMap.overview(incident.routes));
      this.#reveal("routes");
    } else {
      this.note(recording.isTable
        ? "A table of tracks has no video. Choose an incident to see where its objects went."
        : "Only incidents have video here. Run detect with --overlay to watch all of the footage.");
    }
    this.#onTime(time);
  }

  togglePlay() {
    if (this.#video.paused && !this.#video.hidden) {
      this.#play();
    } else {
      this.#video.pause();
    }
  }

  #load(address, shots, time, plays) {
    this.#reveal("video");
    this.#shots = shots;
    if (address !== this.#address) {
      this.#video.src = this.#address = address;
    }
    const shot = shots.findLast(({ from }) => from <= time) ?? shots[0];
    this.#video.currentTime = shot.at + Math.max(0, Math.min(time, shot.to ?? time) - shot.from);
    if (plays) {
      this.#play();
    }
  }

  #play() {
    // A refusal means that another video took this one's place, or is a fault that onerror shows.
    this.#video.play().catch(() => {});
  }

  #follow() {
    cancelAnimationFrame(this.#frame);
    if (!this.#video.hidden) {
      const { currentTime } = this.#video;
      const shot = this.#shots.findLast(({ at }) => at <= currentTime + 0.001);
      this.#onTime(shot.from + currentTime - shot.at);
    }
    if (!this.#video.paused) {
      this.#frame = requestAnimationFrame(() => this.#follow());
    }
  }

  note(text) {
    byId("stage-note").textContent = text;
    this.#reveal("stage-note");
  }

  #reveal(id) {
    ["video", "routes", "stage-note"].forEach((other) => (byId(other).hidden = other !== id));
    if (id !== "video") {
      this.#video.pause();
      this.#highlight.draw(0);
    }
  }
}
