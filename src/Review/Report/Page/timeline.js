// One recording's lanes, which zoom together and follow the player.

class Timeline {
  // In seconds: the closest zoom, and the least that is shown around an incident of a long recording.
  static #SHORTEST = 1;
  static #SURROUNDINGS = 120;

  #lanes = new Map();
  #bars;
  #view;

  /** onSeek takes a recording, a time, and how many seconds off a click may well be. onPick takes an incident. */
  constructor(onSeek, onPick) {
    const view = (this.#view = {
      recording: null, chosen: null, from: 0, to: 1, time: 0, threshold: 1, onPick,
      onClick: (time, slack) =>
        onSeek(view.recording, Math.max(view.recording.start, Math.min(time, view.recording.duration)), slack),
      onRange: (from, to) => this.#setRange(from, to - from),
      onZoom: (factor, about) => this.#zoom(factor, about),
    });
    this.#bars = new Bars(view);

    const focus = () => (this.#isInView(view.time) ? view.time : view.from + this.#span / 2);
    byId("zoom-in").onclick = () => this.#zoom(1 / 3, focus());
    byId("zoom-out").onclick = () => this.#zoom(3, focus());
    byId("zoom-all").onclick = () => this.#setRange(0, Infinity);
    byId("pan-left").onclick = () => this.#setRange(view.from - this.#span / 2, this.#span);
    byId("pan-right").onclick = () => this.#setRange(view.from + this.#span / 2, this.#span);
    matchMedia("(prefers-color-scheme: dark)").onchange = () => this.#lanes.forEach((lane) => lane.repaint());
  }

  showRecording(recording) {
    if (recording !== this.#view.recording) {
      this.#view.recording = recording;
      this.#bars.load(recording);
      byId("clock-source").hidden = !recording.clockSource;
      byId("clock-source").textContent =
        recording.clockSource && `From ${dateText(recording, recording.start)}. ${recording.clockSource}.`;
      for (const statistic of Object.keys(recording.trace.series).filter((name) => !this.#lanes.has(name))) {
        this.#lanes.set(statistic, new Lane(statistic, this.#view));
      }
      const times = unpackTimes(recording);
      this.#lanes.forEach((lane) => lane.load(recording, times));
      this.#setRange(0, Infinity);

      // A recording of the same length leaves the scale as it was, and would keep the last one's clock.
      this.#lanes.forEach((lane) => lane.repaint());
    }
  }

  /** Brings an incident into view, closing in on it if it would be too thin to see. */
  showIncident({ recording, start, end }) {
    this.showRecording(recording);
    const span = Math.min(this.#span, Math.max(Timeline.#SURROUNDINGS, 4 * (end - start)));
    if (span < this.#span || !this.#isInView(start)) {
      this.#setRange(start - span / 3, span);
    }
  }

  choose(incident) {
    this.#view.chosen = incident;
    this.#bars.draw();
  }

  setTime(time) {
    // The view turns its page when the playhead runs off it, but not when the user has looked away.
    const hasLeft = this.#isInView(this.#view.time) && !this.#isInView(time);
    this.#view.time = time;
    byId("clock").textContent = timeText(this.#view.recording, time);
    if (hasLeft) {
      this.#setRange(time - this.#span / 10, this.#span);
    }
    this.#lanes.forEach((lane) => lane.movePlayhead());
  }

  setThreshold(threshold) {
    this.#view.threshold = threshold;
    this.#bars.draw();
    this.#lanes.forEach((lane) => lane.repaint());
  }

  get #span() {
    return this.#view.to - this.#view.from;
  }

  #isInView(time) {
    return time >= this.#view.from && time <= this.#view.to;
  }

  #zoom(factor, about) {
    const span = Math.max(Timeline.#SHORTEST, this.#span * factor);
    this.#setRange(about - ((about - this.#view.from) * span) / this.#span, span);
  }

  #setRange(from, wantedSpan) {
    const view = this.#view;
    const { start, duration: end } = view.recording;
    const whole = Math.max(Timeline.#SHORTEST, end - start);
    const span = Math.min(whole, Math.max(Timeline.#SHORTEST, wantedSpan));
    view.from = Math.max(start, Math.min(from, start + whole - span));
    view.to = view.from + span;
    byId("zoom-out").disabled = byId("zoom-all").disabled = span === whole;
    byId("pan-left").disabled = view.from === start;
    byId("pan-right").disabled = view.from >= start + whole - span;
    this.#bars.draw();
    for (const lane of this.#lanes.values()) {
      lane.zoom();
      lane.movePlayhead();
    }
  }
}
