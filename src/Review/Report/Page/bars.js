// A bar for each incident above the plot. Those that overlap in time get rows of their own, so each can be chosen.

class Bars {
  // In pixels.
  static #ROW = 19;

  // More than this could not be told apart, and the plot shades them all.
  static #MOST = 300;

  #view;
  #rows = new Map();

  constructor(view) {
    this.#view = view;
  }

  load({ listed }) {
    const ends = [];
    this.#rows = new Map(listed.toSorted((a, b) => a.start - b.start).map((incident) => {
      const free = ends.findIndex((end) => end < incident.start);
      const row = free < 0 ? ends.length : free;
      ends[row] = incident.end;
      return [incident, row];
    }));
    byId("bars").style.height = `${Bars.#ROW * Math.max(1, ends.length)}px`;
  }

  draw() {
    const { from, to, chosen } = this.#view;
    const inView = [...this.#rows.keys()].filter(({ start, end }) => end >= from && start <= to);
    const shown = inView.length <= Bars.#MOST ? inView : inView.filter((each) => each === chosen || each.isUnder);
    byId("bars").replaceChildren(...shown.map((incident) => this.#bar(incident)));
  }

  #bar(incident) {
    const { from, to, chosen, threshold, onPick } = this.#view;
    const [left, right] = [Math.max(incident.start, from), Math.min(incident.end, to)]
      .map((time) => (100 * (time - from)) / (to - from));
    const title = `${incidentTitle(incident)}: ${incident.reason}`;
    const bar = element("button", {
      type: "button", className: "bar", title, ariaLabel: title, ariaPressed: String(incident === chosen), tabIndex: -1,
      onclick: () => onPick(incident),
    }, right - left > 4 ? `${incident.number} · ${incident.reason}` : "");
    bar.classList.toggle("moment", incident.isUnder);
    bar.classList.toggle("dropped", !incident.isUnder && isBelow(incident, threshold));
    const top = Bars.#ROW * this.#rows.get(incident);
    Object.assign(bar.style, { left: `${left}%`, width: `${right - left}%`, top: `${top}px` });
    return bar;
  }
}
