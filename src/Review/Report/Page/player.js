// Shows a moment of a clip from its overlay, or else from an event's own clip, or else as routes on the map.

class Player {
  // Seconds shown before an alarm, so that the viewer sees it begin.
  static #LEAD = 1;

  #video = byId("video");
  #routeMap;
  #onTime;
  #address = null;
  // The time in the recording at which the loaded video starts.
  #offset = 0;
  #frame = 0;

  constructor(routeMap, onTime) {
    this.#routeMap = routeMap;
    this.#onTime = onTime;
    this.#video.onplay = this.#video.onseeking = () => this.#follow();
    this.#video.onerror = () => {
      this.#note(`${decodeURIComponent(this.#address)} cannot be played. Keep the report beside its clips' folders.`);
      this.#address = null;
    };
  }

  showEvent(event, plays) {
    const hasVideo = event.clip.overlay || event.video;
    const earliest = event.clip.overlay ? 0 : event.video?.from;
    this.show(event.clip, hasVideo ? Math.max(earliest, event.start - Player.#LEAD) : event.start, event, plays);
  }

  /** The event is the one at or around that time, if there is one. */
  show(clip, time, event, plays = !this.#video.paused) {
    if (clip.overlay) {
      this.#load(clip.overlay, 0, time, plays);
    } else if (event?.video) {
      this.#load(event.video.address, event.video.from, time, plays);
    } else if (event) {
      byId("routes").replaceChildren(this.#routeMap.overview(event.routes));
      this.#reveal("routes");
    } else {
      this.#note(clip.isTable
        ? "A table of tracks has no video. Choose an event to see where its objects went."
        : "Only events have video here. Run detect with --overlay to watch all of the footage.");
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

  #load(address, offset, time, plays) {
    this.#reveal("video");
    this.#offset = offset;
    if (address !== this.#address) {
      this.#video.src = this.#address = address;
    }
    this.#video.currentTime = time - offset;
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
      this.#onTime(this.#offset + this.#video.currentTime);
    }
    if (!this.#video.paused) {
      this.#frame = requestAnimationFrame(() => this.#follow());
    }
  }

  #note(text) {
    byId("stage-note").textContent = text;
    this.#reveal("stage-note");
  }

  #reveal(id) {
    ["video", "routes", "stage-note"].forEach((other) => (byId(other).hidden = other !== id));
    if (id !== "video") {
      this.#video.pause();
    }
  }
}
