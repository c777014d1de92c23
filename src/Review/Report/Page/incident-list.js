// The incidents, most severe first, with their filters.

class IncidentList {
  #incidents;
  #shown;
  #rows = new Map();
  #filters = [];
  #current = null;
  #onChoose;

  constructor(incidents, cameras, onChoose) {
    this.#incidents = incidents.toSorted((a, b) => b.peak - a.peak);
    this.#onChoose = onChoose;
    for (const incident of this.#incidents) {
      this.#rows.set(incident, this.#row(incident));
      byId("events").append(this.#rows.get(incident).parentElement);
    }

    const names = cameras.map(({ name }) => name).filter(Boolean);
    this.#offer(byId("camera-filter"), (incident) => incident.recording.camera.name, names);
    this.#offer(byId("clip-filter"), (incident) => incident.recording.name);
    this.#offer(byId("reason-filter"), (incident) => incident.kind);
    byId("camera-filter").hidden = names.length === 0;

    // Each incident of a watch is a recording of its own.
    byId("clip-filter").hidden = incidents.some(({ recording }) => recording.isLive);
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
    this.#current = incident;
    this.#enableSteps();
    chooseRow(byId("events"), this.#rows.get(incident));
  }

  /** Shows the user's mark on an incident's row; undefined for none. */
  showMark(incident, mark) {
    showRowMark(this.#rows.get(incident), mark);
  }

  /** Fades the incidents that never reach a threshold. */
  setThreshold(threshold) {
    this.#rows.forEach((row, incident) => row.classList.toggle("dropped", isBelow(incident, threshold)));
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
    const picture = incident.thumbnail
      ? thumbnailOf(incident.thumbnail)
      : incident.recording.camera.routeMap.closeUp(incident.routes);
    const row = incidentRow(incident, picture, incidentText(incident));
    row.onclick = () => this.#onChoose(incident);
    return row;
  }

  #offer(select, keyOf, known = []) {
    const counts = new Map(known.map((key) => [key, 0]));
    this.#filters.push((incident) => !select.value || keyOf(incident) === select.value);
    this.#incidents.map(keyOf).filter(Boolean).forEach((key) => counts.set(key, (counts.get(key) ?? 0) + 1));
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
    const passes = (incident) => this.#filters.every((filter) => filter(incident));
    this.#rows.forEach((row, incident) => (row.parentElement.hidden = !passes(incident)));
    this.#shown = this.#incidents.filter(passes);
    const [shown, all] = [this.#shown, this.#incidents]
      .map((some) => some.filter(({ isUnder }) => !isUnder).length.toLocaleString("en"));
    const under = this.#shown.filter(({ isUnder }) => isUnder).length;
    const order = under ? `and ${count(under, "moment")} under the threshold` : "most severe first";
    byId("shown").textContent = this.first ? `${shown === all ? all : `${shown} of ${all}`}, ${order}` : "";
    byId("no-events").hidden = Boolean(this.first);
    byId("no-events").textContent = this.#incidents.length
      ? "No incident passes all the filters."
      : "Nothing passed the threshold. Lower it to see how near anything came.";
    this.#enableSteps();
  }
}
