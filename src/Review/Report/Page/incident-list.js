// The incidents, most severe first, with their filters.

class IncidentList {
  #incidents;
  #shown;
  #rows = new Map();
  #current = null;
  #onChoose;

  constructor(incidents, onChoose) {
    this.#incidents = incidents.toSorted((a, b) => b.peak - a.peak);
    this.#onChoose = onChoose;
    for (const incident of this.#incidents) {
      this.#rows.set(incident, this.#row(incident));
      byId("events").append(this.#rows.get(incident).parentElement);
    }

    this.#offer(byId("clip-filter"), (incident) => incident.recording.name);
    this.#offer(byId("reason-filter"), (incident) => incident.kind);
    byId("previous").onclick = () => this.step(-1);
    byId("next").onclick = () => this.step(1);
    this.#filter();
  }

  get first() {
    return this.#shown[0];
  }

  /** Chooses the next or the previous of the incidents that pass the filters. */
  step(direction) {
    const incident = this.#neighbour(direction);
    if (incident) {
      this.#onChoose(incident);
    }
  }

  mark(incident) {
    this.#rows.get(this.#current)?.removeAttribute("aria-current");
    this.#current = incident;
    this.#enableSteps();
    const row = this.#rows.get(incident);
    if (row) {
      row.ariaCurrent = "true";
      // Only the list scrolls: scrollIntoView would move the page as well.
      const [box, view] = [row.parentElement.getBoundingClientRect(), byId("events").getBoundingClientRect()];
      if (box.height) {
        byId("events").scrollTop += Math.min(0, box.top - view.top) + Math.max(0, box.bottom - view.bottom);
      }
    }
  }

  /** Shows the user's mark on an incident's row; undefined for none. */
  showMark(incident, mark) {
    const tag = this.#rows.get(incident).querySelector(".mark");
    Object.assign(tag, { className: `mark ${mark ?? ""}`, textContent: mark ?? "", hidden: !mark });
  }

  /** Fades the incidents that never reach a threshold. */
  setThreshold(threshold) {
    this.#rows.forEach((row, incident) => row.classList.toggle("dropped", incident.peak < threshold));
  }

  #neighbour(direction) {
    const position = this.#shown.indexOf(this.#current);
    return position < 0 ? this.first : this.#shown[position + direction];
  }

  #enableSteps() {
    byId("previous").disabled = !this.#neighbour(-1);
    byId("next").disabled = !this.#neighbour(1);
  }

  #row(incident) {
    const row = byId("event-row").content.cloneNode(true).querySelector(".event");
    row.querySelector(".thumbnail").append(incident.thumbnail
      ? element("img", { loading: "lazy", alt: "", src: incident.thumbnail })
      : incident.recording.camera.routeMap.closeUp(incident.routes));
    row.querySelector(".reason").textContent = incident.reason;
    row.querySelector(".when").textContent = incidentText(incident);
    row.querySelector(".peak").textContent =
      `Peak ${scoreText(incident.peak)}${incident.isUnder ? ", under the threshold" : ""}`;
    row.classList.toggle("under", incident.isUnder);
    for (const detector of incident.detectors) {
      const { label = detector, meaning = "" } = STATISTICS[detector] ?? {};
      row.querySelector(".tags").append(element("span", { title: meaning, style: `color: var(--${detector})` }, label));
    }
    row.onclick = () => this.#onChoose(incident);
    return row;
  }

  #offer(select, keyOf) {
    const counts = new Map();
    this.#incidents.map(keyOf).forEach((key) => counts.set(key, (counts.get(key) ?? 0) + 1));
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
    const [recording, kind] = [byId("clip-filter").value, byId("reason-filter").value];
    const passes = (incident) =>
      (!recording || incident.recording.name === recording) && (!kind || incident.kind === kind);
    this.#rows.forEach((row, incident) => (row.parentElement.hidden = !passes(incident)));
    this.#shown = this.#incidents.filter(passes);
    const [shown, all] = [this.#shown, this.#incidents]
      .map((some) => some.filter(({ isUnder }) => !isUnder).length.toLocaleString("en"));
    const under = this.#shown.filter(({ isUnder }) => isUnder).length;
    const order = under ? `and ${count(under, "moment")} under the threshold` : "most severe first";
    byId("shown").textContent = this.first ? `${shown === all ? all : `${shown} of ${all}`}, ${order}` : "";
    byId("no-events").hidden = Boolean(this.first);
    byId("no-events").textContent = this.#incidents.length
      ? "No incident passes both filters."
      : "Nothing passed the threshold. Lower it to see how near anything came.";
    this.#enableSteps();
  }
}
