// The list of incidents, which is fetched a page at a time and takes in new ones as they come.

/** A row for an incident as the API lists it. */
function listedRow(item) {
  const isUnder = item.incident === null;
  const length = item.open ? null : isUnder ? "a moment" : durationText(item.duration);
  const when = item.localTime?.slice(11) ?? `${item.clip} at ${clockText(item.start)}`;
  const picture = item.thumbnailUrl ? thumbnailOf(item.thumbnailUrl) : "";
  const row = incidentRow(
    { ...item, peak: item.peakScore, isUnder }, picture, [item.camera, when, length].filter(Boolean).join(" · "));
  const tags = row.querySelector(".tags");
  row.querySelector("img")?.addEventListener("error", (failure) => failure.target.remove());
  tags.prepend(...(item.open ? [element("span", { className: "open" }, "Now")] : []));
  tags.append(element("span", { className: "kept", hidden: !item.kept }, "Kept"));
  showRowMark(row, item.mark);
  return row;
}

class Feed {
  static #PAGE = 30;
  static #REACH = 10;

  #list = byId("events");
  #latest = new Latest();
  #signal;
  #query = {};
  #items = [];
  #rows = new Map();
  #next = null;
  #loading = null;
  #current = null;
  #onChoose;
  #end = new IntersectionObserver((seen) => seen.some((each) => each.isIntersecting) && this.#more());

  /** The library's version when the list was last fetched. */
  version = 0;

  constructor(onChoose) {
    this.#onChoose = onChoose;
  }

  get first() {
    return this.#items[0];
  }

  find(id) {
    return this.#items.find((item) => item.id === id);
  }

  async load(query) {
    [this.#query, this.#signal, this.#next] = [query, this.#latest.next(), null];
    const page = await this.#fetch(Feed.#PAGE);
    [this.#items, this.#next] = [page.incidents, page.next];
    this.#rows.clear();
    this.#list.replaceChildren();
    this.#draw();
  }

  /** Adds what is new. A row that no longer passes the filters stays, so that the list does not shift in use. */
  async refresh() {
    const page = await this.#fetch(Math.min(1000, this.#items.length + Feed.#PAGE));
    if (page.next && !page.incidents.some(({ id }) => this.find(id))) {
      return this.load(this.#query);
    }

    let place = 0;
    const lastKnown = this.#next ? page.incidents.findLastIndex(({ id }) => this.find(id)) : Infinity;
    for (const item of page.incidents.slice(0, lastKnown + 1)) {
      const known = this.#items.findIndex(({ id }) => id === item.id);
      if (known < 0) {
        this.#items.splice(place++, 0, item);
      } else {
        place = known + 1;
        this.#take(item, known);
      }
    }
    this.#next ??= page.next;
    this.#draw();
  }

  update(item) {
    const known = this.#items.findIndex(({ id }) => id === item.id);
    if (known >= 0) {
      this.#take(item, known);
      this.#draw();
    }
  }

  choose(id) {
    this.#current = id;
    chooseRow(this.#list, this.#rows.get(id));
    this.#enableSteps();
  }

  /** Fetches a few more pages if the chosen incident is not on the first, as when a link led to it. */
  async reach() {
    for (let pages = 0; pages < Feed.#REACH && this.#next && !this.find(this.#current); pages++) {
      await this.#more();
    }
    this.choose(this.#current);
  }

  async step(direction) {
    if (direction > 0 && !this.#neighbour(direction)) {
      await this.#more();
    }
    if (this.#neighbour(direction)) {
      this.#onChoose(this.#neighbour(direction));
    }
  }

  #neighbour(direction) {
    const position = this.#items.findIndex(({ id }) => id === this.#current);
    return position < 0 ? this.first : this.#items[position + direction];
  }

  #enableSteps() {
    byId("previous").disabled = !this.#neighbour(-1);
    byId("next").disabled = !this.#neighbour(1) && !this.#next;
  }

  async #fetch(limit) {
    const page = await get(withQuery("/api/incidents", { ...this.#query, limit }), this.#signal);
    const under = page.incidents.filter(({ incident }) => incident === null).length;
    this.version = page.version;
    byId("total").textContent = count(page.total - under, "incident") + (under ? `, ${under} under the threshold` : "");
    return page;
  }

  #more() {
    return (this.#loading ??= (async () => {
      if (this.#next) {
        const page = await get(this.#next, this.#signal);
        this.#items.push(...page.incidents.filter(({ id }) => !this.find(id)));
        this.#next = page.next;
        this.#draw();
      }
    })().finally(() => (this.#loading = null)));
  }

  // A row is made again only if its words have changed, since a new one would load its picture again.
  #take(item, position) {
    const words = ({ open, reason, duration, peakScore, incident }) =>
      [open, reason, duration, peakScore, incident].join();
    if (words(item) !== words(this.#items[position])) {
      this.#rows.delete(item.id);
    }
    this.#items[position] = item;
  }

  #draw() {
    const headings = new Map([...this.#list.querySelectorAll(".day-name")].map((each) => [each.dataset.day, each]));
    const wanted = this.#items.flatMap((item, i) => {
      const [day, before] = [item, this.#items[i - 1]].map((each) => each?.localTime?.slice(0, 10));
      const hasHeading = day && day !== before && !this.#query.order;
      const heading = hasHeading && (headings.get(day) ?? element("li", { className: "day-name" }, dayText(day)));
      headings.delete(day);
      if (heading) {
        heading.dataset.day = day;
      }
      return [...(heading ? [heading] : []), this.#row(item, !this.#query.order).parentElement];
    });
    const kept = new Set(wanted);
    [...this.#list.children].filter((child) => !kept.has(child)).forEach((child) => child.remove());
    wanted.forEach(
      (child, i) => this.#list.children[i] === child || this.#list.insertBefore(child, this.#list.children[i]));
    this.#end.disconnect();
    wanted.slice(-10).forEach((child) => this.#end.observe(child));
    this.#enableSteps();
  }

  #row(item, isUnderHeading) {
    if (!this.#rows.has(item.id)) {
      const made = listedRow(item);
      made.onclick = () => this.#onChoose(this.find(item.id));
      made.querySelector(".when").prepend(item.localTime && !isUnderHeading ? `${item.localTime.slice(0, 10)} · ` : "");
      this.#rows.set(item.id, made);
    }

    const row = this.#rows.get(item.id);
    row.ariaCurrent = item.id === this.#current ? "true" : null;
    row.classList.toggle("unreviewed", !item.reviewed);
    row.querySelector(".kept").hidden = !item.kept;
    showRowMark(row, item.mark);
    return row;
  }
}
