// The usual arrivals in each hour of the week, as a table of shades.

function showHours(hours) {
  byId("hours").hidden = !hours;
  if (!hours) {
    return;
  }

  const { rates, quiet, zone } = hours;
  const most = Math.max(1, ...rates.map((rate) => rate ?? 0));
  const twoDigits = (hour) => String(hour).padStart(2, "0");
  const cell = (day, index) => {
    const rate = rates[index];
    const amount =
      rate === null ? "not seen" : `${Number(rate.toPrecision(2))} an hour${quiet[index] ? ", quiet" : ""}`;
    const title = `${day} ${twoDigits(index % 24)}:00: ${amount}`;
    const className = rate === null ? "unseen" : quiet[index] ? "quiet" : "";
    const made = element("td", { title, ariaLabel: title, className });
    made.style.setProperty("--share", `${Math.round(100 * Math.sqrt((rate ?? 0) / most))}%`);
    return made;
  };
  const range = (length) => [...Array(length).keys()];
  byId("hours-table").replaceChildren(
    element("tr", {}, element("th"), ...range(8).map((i) => element("th", { colSpan: 3 }, twoDigits(3 * i)))),
    ...["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"].map((day, row) =>
      element("tr", {}, element("th", { scope: "row" }, day), ...range(24).map((hour) => cell(day, 24 * row + hour)))));
  byId("hours-key").textContent = `The strongest shade is ${Number(most.toPrecision(2))} arrivals an hour. ` +
    `A dot marks a quiet hour, when an arrival is abnormal. Times are ${zone ? `in ${zone}` : "the recorder's own"}.`;
}
