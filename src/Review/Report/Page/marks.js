// The user's marks. The browser keeps them between visits, and they are saved as the table that "update" reads.
class Marks {
  #incidents;
  #cameras;
  #onChange;
  #marks = new Map();
  #current = null;

  /** onChange takes an incident and its mark, which is "normal", "abnormal" or undefined. */
  constructor(incidents, cameras, onChange) {
    this.#incidents = incidents.filter(({ spans }) => spans.length);
    this.#cameras = cameras;
    this.#onChange = onChange;
    byId("mark-normal").onclick = () => this.toggle("normal");
    byId("mark-abnormal").onclick = () => this.toggle("abnormal");
    byId("save-marks").onclick = () => this.#save();

    // The same report may be open in another tab.
    window.onstorage = () => this.#recall();
    this.#recall();
  }

  choose(incident) {
    this.#current = incident?.spans.length ? incident : null;
    this.#showButtons();
  }

  /** Gives the chosen incident a mark, or takes it off if it has that one. */
  toggle(mark) {
    if (this.#current) {
      const now = this.#marks.get(this.#current) === mark ? undefined : mark;
      this.#set(this.#current, now);
      this.#withStorage((storage) =>
        (now ? storage.setItem(Marks.#key(this.#current), now) : storage.removeItem(Marks.#key(this.#current))));
      this.#show();
    }
  }

  // By its footage and not its number, so that a mark outlasts a new run that finds the same incident.
  static #key({ spans: [{ source, start }], events, kind }) {
    return `shapewatch mark ${JSON.stringify([source, start, events[0].start, kind])}`;
  }

  // As TableWriter.cs does: a spreadsheet must not run a name as a formula.
  static #field(text) {
    const safe = /^\s*[=+\-@]/.test(text) ? `'${text}` : text;
    return /[,;\t"\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
  }

  static #shellWord(text) {
    return /^[\w./:@%+,=-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
  }

  #withStorage(use) {
    try {
      use(localStorage);
    } catch {
      byId("marks-note").hidden = false;
    }
  }

  #recall() {
    this.#withStorage((storage) => {
      for (const incident of this.#incidents) {
        const stored = storage.getItem(Marks.#key(incident));
        this.#set(incident, ["normal", "abnormal"].find((mark) => mark === stored));
      }
    });
    this.#show();
  }

  #set(incident, mark) {
    if (mark !== this.#marks.get(incident)) {
      this.#marks.set(incident, mark);
      this.#onChange(incident, mark);
    }
  }

  get #marked() {
    return this.#incidents.filter((incident) => this.#marks.get(incident));
  }

  #showButtons() {
    for (const mark of ["normal", "abnormal"]) {
      byId(`mark-${mark}`).disabled = !this.#current;
      byId(`mark-${mark}`).ariaPressed = String(this.#marks.get(this.#current) === mark);
    }
  }

  #show() {
    const marked = this.#marked;
    const normal = marked.filter((incident) => this.#marks.get(incident) === "normal").length;
    const cameras = this.#cameras.filter((camera) => marked.some(({ recording }) => recording.camera === camera));
    byId("marks-count").textContent =
      marked.length ? `${normal} normal, ${marked.length - normal} abnormal` : "none yet";
    byId("save-marks").disabled = marked.length === 0;
    byId("marks-commands").replaceChildren(...(cameras.length ? cameras : this.#cameras.slice(0, 1)).map((camera) => {
      const model = Marks.#shellWord(camera.modelPath ?? "MODEL");
      const words =
        ["shapewatch update", model, "--marks marks.csv -o", model, ...camera.reading.map(Marks.#shellWord)];
      return element("code", {}, words.join(" "));
    }));
    this.#showButtons();
  }

  #save() {
    const rows = this.#marked.flatMap((incident) => incident.spans.map(({ source, start, end, target }) =>
      [Marks.#field(source), start, end, this.#marks.get(incident), target?.at, target?.x, target?.y].join(",")));
    const text = ["source,start,end,mark,at,x,y", ...rows, ""].join("\n");
    element("a", { download: "marks.csv", href: `data:text/csv;charset=utf-8,${encodeURIComponent(text)}` }).click();
  }
}
