// Marks. A mark is previewed and confirmed before it changes a model, and the last one can be undone.

class Teach {
  static #BATCH = 3;
  static #MOST_TRIED = 30;

  #dialog = byId("teach");
  #latest = new Latest();
  #onChange;
  #undo = null;

  /** onChange takes an incident as it now is. */
  constructor(onChange) {
    this.#onChange = onChange;
    this.#dialog.onclose = () => this.#dialog.open || this.#latest.next();
    byId("teach-cancel").onclick = () => this.#dialog.close();
  }

  /** Offers a mark, or takes it back if the incident has it. */
  async toggle(item, mark) {
    if (item.mark === mark) {
      return this.#apply(item, null);
    }

    byId("teach-title").textContent = `Mark as ${mark}?`;
    byId("teach-subject").textContent = `${item.reason} · ${item.camera}`;
    byId("teach-findings").replaceChildren();
    byId("teach-silenced").replaceChildren();
    byId("teach-confirm").onclick = () => {
      this.#dialog.close();
      this.#latest.next();
      return this.#apply(item, mark);
    };
    this.#dialog.showModal();
    await this.#preview(item, mark, this.#latest.next());
  }

  undo() {
    return this.#undo?.();
  }

  // Judging footage again takes time, so the others are tried a few at once, and the user need not wait for all.
  async #preview(item, mark, signal) {
    const preview = (compare, skip) =>
      ask("POST", `/api/incidents/${item.id}/mark/preview`, { mark, compare, skip }, signal);
    try {
      byId("teach-busy").textContent = "Watching its footage again…";
      const found = await preview(0, 0);
      const most = mark === "normal" && found.learns ? Math.min(found.others, Teach.#MOST_TRIED) : 0;
      for (let isMore = most > 0; isMore; ) {
        this.#describe(item, mark, found, false);
        byId("teach-busy").textContent = `Trying it on this camera's other incidents: ${found.compared} of ${most}…`;
        const { silenced, compared } = await preview(Teach.#BATCH, found.compared);
        const isNew = ({ incident }) => !found.silenced.some((known) => known.incident.id === incident.id);
        found.silenced.push(...silenced.filter(isNew));
        found.compared += compared;
        isMore = compared > 0 && found.compared < most;
      }
      this.#describe(item, mark, found, true);
    } catch (failure) {
      if (signal.aborted) {
        return;
      }
      byId("teach-findings").append(element("p", { className: "fault" }, failure.message));
    }
    byId("teach-busy").textContent = "";
  }

  #describe(item, mark, { silenced, compared, others, learns, weakens, notes }, isFinal) {
    const rest = silenced.filter(({ incident }) => incident.id !== item.id);
    const own = silenced.find(({ incident }) => incident.id === item.id);
    const tried =
      isFinal && compared < others ? ` It was tried on ${compared} of this camera's ${count(others, "other")}.` : "";
    const lines = mark === "abnormal"
      ? [
        "Things like this go on raising alarms.",
        weakens > 0 && `It takes from ${count(weakens, "earlier normal mark")} whatever would have silenced it.`,
      ]
      : [
        learns && `The model of ${item.camera} will take things like this as normal.`,
        own?.partly && "This incident would still raise a shorter alarm.",
        learns && isFinal && !rest.length && `It would silence no other incident.${tried}`,
        rest.length > 0 && `It would also silence ${count(rest.length, "other incident")}.${tried}`,
      ];
    byId("teach-findings").replaceChildren(
      ...lines.filter(Boolean).map((line) => element("p", {}, line)),
      ...notes.map((note) => element("p", { className: "note" }, note)));
    byId("teach-silenced").replaceChildren(...rest.map(({ incident, partly }) => {
      const row = Object.assign(listedRow(incident), { tabIndex: -1 });
      row.querySelector(".tags").append(...(partly ? [element("span", {}, "Only in part")] : []));
      return row.parentElement;
    }));
  }

  async #apply(item, mark) {
    this.#undo = null;
    toast.show(mark ? `Marking it ${mark}…` : "Taking the mark back…", { seconds: 600 });
    try {
      const { incident } = await ask("PUT", `/api/incidents/${item.id}/mark`, { mark, replaces: item.mark });
      this.#undo = () => this.#apply(incident, item.mark);
      this.#onChange(incident);
      toast.show(mark ? `Marked ${mark}.` : "The mark was taken back.", { undo: this.#undo });
    } catch (failure) {
      if (failure.status === 409) {
        this.#onChange((await get(`/api/incidents/${item.id}`)).incident);
      }
      throw failure;
    }
  }
}
