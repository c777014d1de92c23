// The incidents over time: a column for each day, or for each hour of one day. What is not yet reviewed is red.

const DAY_NAMES = ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];
const MONTH_NAMES = "January February March April May June July August September October November December".split(" ");

/** The day is as 2026-03-09. The browser's own formats take long enough to be felt, with a hundred days to name. */
function dayText(day, isShort = false) {
  const date = new Date(day);
  const month = MONTH_NAMES[date.getUTCMonth()];
  return isShort
    ? `${date.getUTCDate()} ${month.slice(0, 3)}`
    : `${DAY_NAMES[date.getUTCDay()]}, ${date.getUTCDate()} ${month} ${date.getUTCFullYear()}`;
}

class Calendar {
  static #DAYS_SHOWN = 28;

  #days = [];
  #day = "";
  #onChoose;

  /** onChoose takes a day and an hour, either of which may be empty. */
  constructor(onChoose) {
    this.#onChoose = onChoose;
    byId("day").onchange = () => onChoose(byId("day").value, "");
    byId("day-before").onclick = () => this.step(-1);
    byId("day-after").onclick = () => this.step(1);
  }

  /** Goes to the nearest day that has incidents. After the last come all days. */
  step(direction) {
    const day = this.#neighbour(direction);
    if (day !== undefined) {
      this.#onChoose(day, "");
    }
  }

  show({ days, hours }, day = "", hour = "") {
    [this.#days, this.#day] = [Object.keys(days), day];
    byId("calendar").hidden = !this.#days.length && !day;
    offer(byId("day"), this.#days.toReversed(), day);
    for (const option of [...byId("day").options].slice(1).filter(({ text, value }) => text === value)) {
      option.text = dayText(option.value);
    }
    byId("day-before").disabled = this.#neighbour(-1) === undefined;
    byId("day-after").disabled = this.#neighbour(1) === undefined;
    this.#draw(day ? this.#hourColumns(hours, hour) : this.#dayColumns(days));
  }

  #neighbour(direction) {
    return direction < 0 ? this.#days.findLast((day) => !this.#day || day < this.#day)
      : this.#day ? this.#days.find((day) => day > this.#day) ?? ""
      : undefined;
  }

  #hourColumns(hours, chosen) {
    return hours.map((tally, hour) => {
      const [name, isChosen] = [`${String(hour).padStart(2, "0")}:00`, String(hour) === chosen];
      const choose = () => this.#onChoose(this.#day, isChosen ? "" : String(hour));
      return { ...tally, name, isChosen, choose, label: hour % 4 ? "" : name };
    });
  }

  #dayColumns(days) {
    const last = Date.parse(this.#days.at(-1));
    return [...Array(this.#days.length ? Calendar.#DAYS_SHOWN : 0).keys()].map((i) => {
      const day = new Date(last - 864e5 * (Calendar.#DAYS_SHOWN - 1 - i)).toISOString().slice(0, 10);
      const label = i % 7 ? "" : dayText(day, true);
      const choose = () => this.#onChoose(day, "");
      return { incidents: 0, unreviewed: 0, ...days[day], name: dayText(day), label, choose };
    });
  }

  #draw(columns) {
    const most = Math.max(1, ...columns.map(({ incidents }) => incidents));
    const part = (share) => element("i", { style: `height: ${share ? Math.max(6, (100 * share) / most) : 0}%` });
    byId("columns").replaceChildren(...columns.map(({ incidents, unreviewed, name, label, isChosen, choose }) => {
      const title = `${name}: ${count(incidents, "incident")}, ${unreviewed} not yet reviewed`;
      return element(
        "button",
        {
          type: "button", title, ariaLabel: title, ariaPressed: String(Boolean(isChosen)),
          disabled: !incidents && !isChosen, onclick: choose,
        },
        part(unreviewed), part(incidents - unreviewed), element("span", {}, label));
    }));
  }
}
