// The Search section: the stored tracks that were in an area, crossed a line, or look like something.

class SearchSection {
  #form = byId("search-form");
  #camera = byId("search-camera");
  #sketch = new Sketch(byId("search-sketch"), "Green lines are the paths of what was found.", () => this.#search());
  #latest = new Latest();
  #shape = null;
  #like = {};
  #tracks = [];

  keys = {};

  constructor() {
    this.#camera.onchange = () => go(withQuery("/search", { camera: this.#camera.value }));
    byId("search-clear").onclick = this.#camera.onchange;
    byId("search-area").onclick = () => this.#draw("zone");
    byId("search-line").onclick = () => this.#draw("line");
    byId("search-more").onclick = () => this.#search(this.#tracks);
    this.#form.onchange = () => this.#search();
    this.#form.onsubmit = (submit) => submit.preventDefault();
  }

  async enter({ searchParams }) {
    const { camera, like, track, area, line, ...fields } = Object.fromEntries(searchParams);
    offer(this.#camera, (await get("/api/cameras")).cameras.map(({ name }) => name), camera);
    if (!this.#camera.value) {
      byId("search-total").textContent = "This folder has no cameras yet.";
      return;
    }

    const points = (area ?? line)?.split("_").map((point) => point.split("-").map(Number));
    this.#shape = points ? { sort: area ? "zone" : "line", name: "", points } : null;
    this.#like = { like, track };
    offer(this.#form.label, [], fields.label ?? "");
    [...this.#form.elements].forEach((field) => (field.value = fields[field.name] ?? ""));
    this.#sketch.showCamera(this.#camera.value);
    this.#sketch.showShapes(this.#shape ? [this.#shape] : []);
    await this.#search();
  }

  async #draw(sort) {
    this.#sketch.showShapes([]);
    const points = await this.#sketch.draw(sort);
    this.#shape = points ? { sort, name: "", points } : this.#shape;
    this.#sketch.showShapes(this.#shape ? [this.#shape] : []);
    if (points) {
      await this.#search();
    }
  }

  async #search(earlier = []) {
    const [camera, { like, track }, isLine] = [this.#camera.value, this.#like, this.#shape?.sort === "line"];
    const fields = Object.fromEntries([...new FormData(this.#form)]
      .filter(([name, value]) => value !== "" && (isLine || name !== "direction")));
    const [where, points] = [isLine ? "line" : "area", this.#shape?.points];
    const address = { camera, like, track, [where]: points?.map((point) => point.join("-")).join("_"), ...fields };
    history.replaceState(null, "", withQuery("/search", address));
    this.#form.direction.parentElement.hidden = !isLine;
    byId("search-total").textContent = "Searching…";
    const signal = this.#latest.next();
    try {
      this.#show(earlier, await ask("POST", "/api/tracks/search", {
        ...fields, camera, [where]: points, minSeconds: Number(fields.minSeconds ?? 0),
        likeIncident: like && Number(like), likeTrack: track, skip: earlier.length,
      }, signal));
    } catch (failure) {
      signal.throwIfAborted();
      this.#show([], { tracks: [], labels: [] });
      byId("search-total").textContent = failure.message;
    }
  }

  #show(earlier, { tracks, hasMore, labels }) {
    const { like, track } = this.#like;
    const order = like ? `, most like incident ${like} first` : track ? ", most alike first" : "";
    const drawPaths = (pointed) => this.#sketch.showPaths(trackPaths(this.#tracks, "caught", pointed));
    this.#tracks = [...earlier, ...tracks];
    offer(this.#form.label, labels);
    this.#form.label.parentElement.hidden = this.#form.label.length < 2;
    byId("search-total").textContent =
      this.#tracks.length
        ? `${hasMore ? "The first " : ""}${count(this.#tracks.length, "track")}${order}`
        : "Nothing was found.";
    byId("search-found").replaceChildren(...this.#tracks.map((each) => trackTile(each, drawPaths)));
    byId("search-more").hidden = !hasMore;
    drawPaths(null);
  }
}
