// The events, most severe first, with their filters.

class EventList {
  #events;
  #shown;
  #rows = new Map();
  #current = null;
  #onChoose;

  constructor(clips, routeMap, onChoose) {
    this.#events = clips.flatMap((clip) => clip.events).sort((a, b) => b.peak - a.peak);
    this.#onChoose = onChoose;
    for (const event of this.#events) {
      this.#rows.set(event, this.#row(event, routeMap));
      byId("events").append(this.#rows.get(event).parentElement);
    }

    this.#offer(byId("clip-filter"), (event) => event.clip.name);
    this.#offer(byId("reason-filter"), (event) => kindOf(event.reason));
    byId("previous").onclick = () => this.step(-1);
    byId("next").onclick = () => this.step(1);
    this.#filter();
  }

  get first() {
    return this.#shown[0];
  }

  /** Chooses the next or the previous of the events that pass the filters. */
  step(direction) {
    const event = this.#neighbour(direction);
    if (event) {
      this.#onChoose(event);
    }
  }

  mark(event) {
    this.#rows.get(this.#current)?.removeAttribute("aria-current");
    this.#current = event;
    this.#enableSteps();
    const row = this.#rows.get(event);
    if (row) {
      row.ariaCurrent = "true";
      // Only the list scrolls: scrollIntoView would move the page as well.
      const [box, view] = [row.parentElement.getBoundingClientRect(), byId("events").getBoundingClientRect()];
      if (box.height) {
        byId("events").scrollTop += Math.min(0, box.top - view.top) + Math.max(0, box.bottom - view.bottom);
      }
    }
  }

  /** Fades the events that never reach a threshold. */
  setThreshold(threshold) {
    this.#rows.forEach((row, event) => row.classList.toggle("dropped", event.peak < threshold));
  }

  #neighbour(direction) {
    const position = this.#shown.indexOf(this.#current);
    return position < 0 ? this.first : this.#shown[position + direction];
  }

  #enableSteps() {
    byId("previous").disabled = !this.#neighbour(-1);
    byId("next").disabled = !this.#neighbour(1);
  }

  #row(event, routeMap) {
    const row = byId("event-row").content.cloneNode(true).querySelector(".event");
    row.querySelector(".thumbnail").append(event.thumbnail
      ? element("img", { loading: "lazy", alt: "", src: event.thumbnail })
      : routeMap.closeUp(event.routes));
    row.querySelector(".reason").textContent = event.reason;
    row.querySelector(".when").textContent = eventText(event);
    row.querySelector(".peak").textContent = `Peak ${scoreText(event.peak)}`;
    for (const detector of event.detectors) {
      const { label = detector, meaning = "" } = STATISTICS[detector] ?? {};
      row.querySelector(".tags").append(element("span", { title: meaning, style: `color: var(--${detector})` }, label));
    }
    row.onclick = () => this.#onChoose(event);
    return row;
  }

  #offer(select, keyOf) {
    const counts = new Map();
    this.#events.map(keyOf).forEach((key) => counts.set(key, (counts.get(key) ?? 0) + 1));
    for (const key of [...counts.keys()].sort(new Intl.Collator("en", { numeric: true }).compare)) {
      select.append(new Option(`${key} (${counts.get(key)})`, key));
    }
    select.disabled = counts.size === 0;
    select.onchange = () => {
      this.#filter();
      if (this.first && !this.#shown.includes(this.#current)) {
        this.#onChoose(this.first);
      }
    };
  }

  #filter() {
    const [clip, kind] = [byId("clip-filter").value, byId("reason-filter").value];
    const passes = (event) => (!clip || event.clip.name === clip) && (!kind || kindOf(event.reason) === kind);
    this.#rows.forEach((row, event) => (row.parentElement.hidden = !passes(event)));
    this.#shown = this.#events.filter(passes);
    const [shown, all] = [this.#shown.length, this.#events.length].map((number) => number.toLocaleString("en"));
    byId("shown").textContent = this.first ? `${shown === all ? all : `${shown} of ${all}`}, most severe first` : "";
    byId("no-events").hidden = Boolean(this.first);
    byId("no-events").textContent = this.#events.length
      ? "No event passes both filters."
      : "Nothing passed the threshold. Lower it to see how near anything came.";
    this.#enableSteps();
  }
}
