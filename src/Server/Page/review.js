// The Review section. Its address holds the filters and the chosen incident, so a link or a reload shows the same.

class ReviewSection {
  // In seconds. An incident that the user chose counts as reviewed once it has been on the screen for so long.
  static #GLANCE = 1.5;

  static #STATES = {
    unreviewed: { reviewed: false }, kept: { kept: true }, normal: { mark: "normal" }, abnormal: { mark: "abnormal" },
  };

  #form = byId("filters");
  #viewer = new Viewer((recording, incident) => this.#follow(incident));
  #feed = new Feed((item) => this.#open(item, true));
  #calendar = new Calendar((day, hour) => this.#filter({ day, hour }));
  #teach = new Teach((item) => this.#update(item));
  #opening = new Latest();
  #counting = new Latest();
  #routeMaps = new Map();
  #filters = null;
  #item = null;
  #glance = 0;

  keys = {
    ...reviewKeys(this.#viewer, (direction) => this.#feed.step(direction), (mark) => byId(`mark-${mark}`).click()),
    r: () => byId("reviewed").click(),
    s: () => byId("keep").hidden || byId("keep").click(),
    e: () => byId("export").click(),
    l: () => byId("like").click(),
    "[": () => this.#calendar.step(-1),
    "]": () => this.#calendar.step(1),
    "/": () => this.#form.camera.focus(),
  };

  constructor() {
    this.#form.onchange = ({ target }) => this.#filter({ [target.name]: target.value });
    byId("previous").onclick = () => this.#feed.step(-1);
    byId("next").onclick = () => this.#feed.step(1);
    byId("mark-normal").onclick = () => this.#teach.toggle(this.#item, "normal");
    byId("mark-abnormal").onclick = () => this.#teach.toggle(this.#item, "abnormal");
    byId("reviewed").onclick = () => this.#amend(this.#item, { reviewed: !this.#item.reviewed });
    byId("keep").onclick = () => this.#amend(this.#item, { kept: !this.#item.kept });
    byId("like").onclick = () => go(withQuery("/search", { camera: this.#item.camera, like: this.#item.incident }));
    byId("export").onclick = () => this.#export(this.#item);
    byId("review-all").onclick = () => this.#reviewAll();
    byId("back").onclick = () => (history.state?.isFromList ? history.back() : go(withQuery("/", this.#filters)));
  }

  get #query() {
    const { show, ...rest } = this.#filters;
    return { ...rest, ...ReviewSection.#STATES[show], moments: true };
  }

  async enter(url) {
    const [id, filters] = [url.pathname.split("/")[2], Object.fromEntries(url.searchParams)];
    const isSame = this.#filters && withQuery("", filters) === withQuery("", this.#filters);
    this.#filters = filters;
    byId("review").classList.toggle("opened", Boolean(id));
    const listing = isSame ? this.refresh() : this.#list();
    if (id) {
      try {
        await this.#open((await get(`/api/incidents/${id}`)).incident, false, true);
      } catch (failure) {
        byId("review").classList.remove("opened");
        throw failure;
      }
      await listing;
      await this.#feed.reach();
    } else {
      this.leave();
      await listing;
      this.#feed.choose(this.#item?.id);
      await this.#openFirst();
    }
  }

  undo() {
    return this.#teach.undo();
  }

  leave() {
    clearTimeout(this.#glance);
    byId("video").pause();
  }

  async refresh() {
    await Promise.all([this.#feed.refresh(), this.#count()]);
    this.#showEmpty();
    const item = this.#feed.find(this.#item?.id);
    if (item && this.#item.open && !item.open) {
      await this.#open(item, false);
    } else if (item) {
      this.#update(item);
    } else if (!this.#item && !byId("review").classList.contains("opened")) {
      await this.#openFirst();
    }
  }

  async #filter(change) {
    this.#filters = { ...this.#filters, ...change };
    history.replaceState(null, "", withQuery("/", this.#filters));
    byId("review").classList.remove("opened");
    await this.#list();
    await this.#openFirst();
  }

  async #list() {
    for (const select of this.#form.elements) {
      const value = this.#filters[select.name] ?? "";
      if (value && ![...select.options].some((option) => option.value === value)) {
        select.append(new Option(value, value));
      }
      select.value = value;
      select.classList.toggle("set", value !== "");
    }
    await Promise.all([this.#feed.load(this.#query), this.#count()]);
    this.#showEmpty();
  }

  async #count() {
    const overview = await get(withQuery("/api/overview", this.#query), this.#counting.next());
    for (const name of ["camera", "kind", "label", "rule"]) {
      const select = this.#form.elements[name];
      offer(select, overview[`${name}s`]);
      select.hidden = select.length < 2 && (name === "label" || name === "rule");
    }
    this.#calendar.show(overview, this.#filters.day, this.#filters.hour);
  }

  #showEmpty() {
    const { order, show, ...narrowing } = this.#filters;
    byId("no-events").hidden = Boolean(this.#feed.first);
    byId("review-all").hidden = !this.#feed.first;
    byId("no-events").textContent = Object.values(narrowing).some(Boolean) || (show && show !== "unreviewed")
      ? "No incident passes these filters."
      : show ? "Everything has been reviewed." : "There are no incidents yet. New ones appear here by themselves.";
  }

  // A phone shows only the list until an incident is chosen, so there nothing is fetched for the player.
  async #openFirst() {
    const { first } = this.#feed;
    byId("detail").classList.toggle("vacant", !first);
    if (!first) {
      this.#select(null);
      this.leave();
    } else if (!this.#feed.find(this.#item?.id) && byId("detail").checkVisibility()) {
      await this.#open(first, false);
    }
  }

  /**
   * @param isChosen Whether the user picked it just now.
   * @param isLinked Whether they came by a link to it.
   */
  async #open(item, isChosen, isLinked = false) {
    const signal = this.#opening.next();
    this.leave();
    this.#select(item);
    byId("detail").classList.remove("vacant");
    if (isChosen) {
      this.#link(item);
    }

    try {
      const recording = await get(`/api/incidents/${item.id}/timeline`, signal);
      Viewer.adopt(recording, { routeMap: recording.isTable ? await this.#routeMap(item.camera) : null });
      signal.throwIfAborted();
      const shown = recording.listed.find(({ id }) => id === item.id);
      shown.note ??= recording.isTable && !recording.camera.routeMap ? "A table of tracks has no video." : null;
      this.#viewer.show(shown, isChosen || isLinked);

      // Its scores are saved when it ends.
      byId("timeline").hidden = item.open;
    } catch (failure) {
      signal.throwIfAborted();
      this.#viewer.fail(item.reason, failure.message);
    }

    if ((isChosen || isLinked) && !item.reviewed) {
      this.#glance =
        setTimeout(() => document.hidden || this.#amend(item, { reviewed: true }), 1000 * ReviewSection.#GLANCE);
    }
  }

  #link(item) {
    const address = withQuery(item.url, this.#filters);
    if (byId("review").classList.contains("opened")) {
      history.replaceState(history.state, "", address);
    } else {
      history.pushState({ isFromList: true }, "", address);
      byId("review").classList.add("opened");
      scrollTo(0, 0);
    }
  }

  // A click on the plot may choose a neighbour, or nothing. The buttons must follow at once.
  async #follow(incident) {
    if (incident?.id !== this.#item?.id) {
      const signal = this.#opening.next();
      clearTimeout(this.#glance);
      this.#select(this.#feed.find(incident?.id) ?? null);
      if (incident) {
        this.#select(this.#item ?? (await get(`/api/incidents/${incident.id}`, signal)).incident);
        this.#link(this.#item);
      }
    }
  }

  async #routeMap(camera) {
    if (!this.#routeMaps.has(camera)) {
      const learned = await get(cameraPath(camera, "model")).catch(() => null);
      this.#routeMaps.set(camera, learned && new RouteMap(learned.normal, this.#routeMaps.size));
    }
    return this.#routeMaps.get(camera);
  }

  #select(item) {
    this.#item = item;
    this.#feed.choose(item?.id);
    this.#showButtons();
  }

  #update(item) {
    this.#feed.update(item);
    if (item.id === this.#item?.id) {
      this.#item = item;
      this.#showButtons();
    }
  }

  #showButtons() {
    const item = this.#item;
    const set = (id, isEnabled, isPressed = null) =>
      Object.assign(byId(id), { disabled: !isEnabled, ariaPressed: isPressed === null ? null : String(isPressed) });
    ["normal", "abnormal"].forEach((mark) => set(`mark-${mark}`, item && !item.open, item?.mark === mark));
    set("reviewed", item, Boolean(item?.reviewed));
    set("keep", item, Boolean(item?.kept)).hidden = !item?.live;
    set("like", item?.incident);
    set("export", item?.clipUrl && !item.open);
    byId("now-camera").textContent = item ? `${item.camera}${item.open ? " · going on now" : ""}` : "";
  }

  async #amend(item, change) {
    clearTimeout(this.#glance);
    this.#update((await ask("PATCH", `/api/incidents/${item.id}`, change)).incident);
  }

  async #reviewAll() {
    const done = await ask("POST", withQuery("/api/incidents/reviewed", this.#query), { version: this.#feed.version });
    toast.show(`Marked ${count(done.count, "incident")} as reviewed.`);
    await this.#filter({});
  }

  async #export({ id }) {
    toast.show("Cutting the footage…", { seconds: 600 });
    const answer = await request("GET", `/api/incidents/${id}/evidence.zip`);
    const download = decodeURIComponent(answer.headers.get("Content-Disposition").split("UTF-8''")[1]);
    const href = URL.createObjectURL(await answer.blob());
    element("a", { href, download }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
    toast.show(`Saved ${download}.`);
  }
}
