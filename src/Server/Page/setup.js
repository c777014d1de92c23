// The Set up section: a camera's zones, lines, masks and rules, tried on its stored tracks before they are saved.

class SetUpSection {
  // In seconds: how long after the last change the rules are tried.
  static #SETTLING = 0.3;

  #chooser = byId("setup-camera");
  #sketch = new Sketch(
    byId("setup-sketch"), "Drag a point to move it. White lines are recent paths, and green ones were caught.",
    () => this.#changed());

  #trying = new Latest();
  #camera = null;
  #stored = null;
  #places = [];
  #rules = [];
  #alarms = {};
  #recent = [];
  #caught = [];
  #isChanged = false;

  keys = {};

  constructor() {
    this.#chooser.onchange = () => go(withQuery("/setup", { camera: this.#chooser.value }));
    ["zone", "line", "mask"].forEach((sort) => (byId(`add-${sort}`).onclick = () => this.#addPlace(sort)));
    byId("add-rule").onclick = () => this.#addRule(null);
    byId("setup-save").onclick = () => this.#save();
    byId("setup-revert").onclick = () => this.#load();
    addEventListener("beforeunload", (leaving) => this.#isChanged && leaving.preventDefault());
  }

  /** Changes that are not yet saved stay while the user looks at other sections. */
  async enter({ searchParams }) {
    const names = (await get("/api/cameras")).cameras.map(({ name }) => name);
    offer(this.#chooser, names, searchParams.get("camera") ?? this.#camera);
    if (this.#isChanged
      && (this.#chooser.value === this.#camera || !confirm(`Discard the changes to ${this.#camera}?`))) {
      this.#chooser.value = this.#camera;
      history.replaceState(null, "", withQuery("/setup", { camera: this.#camera }));
    } else if (this.#chooser.value) {
      [this.#camera, this.#recent, this.#caught] = [this.#chooser.value, [], []];
      this.#sketch.showCamera(this.#camera);
      await this.#load();
      this.#recent = (await ask("POST", "/api/tracks/search", { camera: this.#camera, limit: 40 })).tracks;
      this.#drawPaths(null);
    }
  }

  /** The rules in the shape of their file, with whatever the file has that this page does not show. */
  get #draft() {
    const named = (...sorts) => this.#places.filter(({ sort }) => sorts.includes(sort));
    const mapping = (...sorts) => Object.fromEntries(named(...sorts).map(({ name, points }) => [name, points]));
    return {
      ...this.#stored.rules,
      zones: mapping("zone", "mask"),
      lines: mapping("line"),
      ignore: named("mask").map(({ name }) => name),
      alarms: Object.values(this.#alarms).some(Boolean) ? this.#alarms : undefined,
      rules: this.#rules,
    };
  }

  async #load() {
    try {
      this.#take(await get(cameraPath(this.#camera, "rules")));
    } catch (failure) {
      // A file that cannot be read is for its author to mend. It has no revision here, so it is not saved over.
      this.#take({ rules: {}, revision: "", path: "" });
      this.#trying.next();
      byId("setup-fault").textContent = failure.message;
    }
  }

  #take(stored) {
    const { zones = {}, lines = {}, ignore = [], alarms = {}, rules = [] } = structuredClone(stored.rules);
    [this.#stored, this.#rules, this.#alarms] = [stored, rules, alarms];
    this.#places = [
      ...Object.entries(zones)
      .map(([name, points]) => ({ name, points, sort: ignore.includes(name) ? "mask" : "zone" })),
      ...Object.entries(lines).map(([name, points]) => ({ name, points, sort: "line" })),
    ];
    byId("narrowing").open = "alarms" in stored.rules;
    byId("setup-file").textContent = stored.path;
    this.#draw();
    this.#changed(false);
  }

  static #freeName(stem, taken) {
    const isFree = (name) => !taken.some((each) => each.name.toLowerCase() === name.toLowerCase());
    return [stem, ...[...taken, 0].map((each, i) => `${stem} ${i + 2}`)].find(isFree);
  }

  async #addPlace(sort) {
    const points = await this.#sketch.draw(sort);
    if (points) {
      this.#places.push({ sort, points, name: SetUpSection.#freeName(sort, this.#places) });
      this.#draw();
      this.#changed();
      byId("places").querySelector("li:last-child input").select();
    }
  }

  #addRule(place) {
    const where = place ? { [place.sort === "line" ? "crosses" : "in"]: place.name } : {};
    const stem = !place ? "rule" : `${place.sort === "line" ? "crossed" : "in"} ${place.name}`;
    this.#rules.push({ name: SetUpSection.#freeName(stem, this.#rules), ...where });
    this.#draw();
    this.#changed();
    byId("rules").querySelector(":scope > li:last-child input").focus();
  }

  #usersOf({ sort, name }) {
    const key = sort === "line" ? "crosses" : "in";
    return { key, users: [...this.#rules, this.#alarms].filter((condition) => condition[key] === name) };
  }

  #rename(place, input) {
    const { key, users } = this.#usersOf(place);
    const others = this.#places.filter((each) => each !== place);
    place.name = input.value = SetUpSection.#freeName(input.value.trim() || place.sort, others);
    users.forEach((condition) => (condition[key] = place.name));
    this.#sketch.showShapes(this.#places);
    this.#drawRules();
    this.#changed();
  }

  // Without its zone a rule would hold everywhere, so the zone stays until the rule is changed.
  #remove(place) {
    const [user] = this.#usersOf(place).users;
    if (user) {
      toast.show(`${user.name ? `The rule "${user.name}" uses` : "The learned alarms use"} it.`, { isFailure: true });
    } else {
      this.#places.splice(this.#places.indexOf(place), 1);
      this.#draw();
      this.#changed();
    }
  }

  #draw() {
    const button = (text, onclick) => element("button", { type: "button", onclick }, text);
    this.#sketch.showShapes(this.#places);
    byId("places").replaceChildren(...this.#places.map((place) => element(
      "li",
      {},
      element("span", { className: "sort" }, place.sort[0].toUpperCase() + place.sort.slice(1)),
      element("input", {
        value: place.name, size: 6, ariaLabel: `The ${place.sort}'s name`,
        onchange: ({ target }) => this.#rename(place, target),
      }),
      place.sort === "mask" ? "" : button("Make a rule", () => this.#addRule(place)),
      button("Delete", () => this.#remove(place)))));
    this.#drawRules();
  }

  #drawRules() {
    const fields = (condition) => conditionFields(condition, this.#places, () => this.#changed());
    byId("alarms").replaceChildren(fields(this.#alarms));
    byId("rules").replaceChildren(...this.#rules.map((rule) => {
      const rename = ({ target }) => {
        rule.name = target.value;
        this.#changed();
      };
      const remove = () => {
        this.#rules.splice(this.#rules.indexOf(rule), 1);
        this.#drawRules();
        this.#changed();
      };
      return element(
        "li",
        {},
        element(
          "div",
          { className: "tools" },
          element(
            "input", { className: "name", value: rule.name, size: 6, ariaLabel: "The rule's name", oninput: rename }),
          element("button", { type: "button", onclick: remove }, "Delete")),
        fields(rule),
        element("strong", { className: "trial", role: "status" }),
        element("ol", { className: "tiles" }));
    }));
  }

  #drawPaths(pointed) {
    this.#sketch.showPaths([...trackPaths(this.#recent, ""), ...trackPaths(this.#caught, "caught", pointed)]);
  }

  async #changed(isChanged = true) {
    const signal = this.#trying.next();
    this.#isChanged = isChanged;
    byId("setup-save").disabled = byId("setup-revert").disabled = !isChanged;
    byId("setup-fault").textContent = "";
    byId("rules").querySelectorAll(".trial")
      .forEach((trial) => (trial.textContent = "Trying it on the stored tracks…"));
    await pause(SetUpSection.#SETTLING);
    try {
      this.#showTrials(
        (await ask("POST", cameraPath(this.#camera, "rules/preview"), { rules: this.#draft }, signal)).rules);
    } catch (failure) {
      signal.throwIfAborted();
      this.#showTrials([]);
      byId("setup-fault").textContent = failure.message;
    }
  }

  #showTrials(trials) {
    this.#caught = trials.flatMap(({ tracks }) => tracks);
    [...byId("rules").children].forEach((item, i) => {
      const { incidents, hasMore, tracks = [] } = trials[i] ?? {};
      item.querySelector(".trial").textContent =
        trials[i] ? `It would have raised ${hasMore ? "more than " : ""}${count(incidents, "incident")}.` : "";
      item.querySelector(".tiles")
        .replaceChildren(...tracks.map((track) => trackTile(track, (each) => this.#drawPaths(each))));
    });
    this.#drawPaths(null);
  }

  async #save() {
    try {
      this.#take(
        await ask("PUT", cameraPath(this.#camera, "rules"), { rules: this.#draft, revision: this.#stored.revision }));
      toast.show("Saved. A running watch takes it up in a few seconds, and so does the next run.");
    } catch (failure) {
      this.#trying.next();
      byId("setup-fault").textContent =
        failure.message + (failure.status === 409 ? " Discard your changes to see the file as it is now." : "");
    }
  }
}
