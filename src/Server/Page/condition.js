// The fields of a condition on a track. They change it in place, in the shape that it has in a rules file.

const WEEK = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];

/** The places are the camera's zones, lines and masks. */
function conditionFields(condition, places, onChange) {
  const set = (key, value) => {
    if (value) {
      condition[key] = value;
    } else {
      delete condition[key];
    }
    onChange();
  };
  const field = (text, control) => element("label", {}, text, control);
  const input = (name, properties, onInput) =>
    element("input", { name, ...properties, oninput: ({ target }) => onInput(target.value) });
  const choice = (name, options, onChoose = (value) => set(name, value)) => {
    const select = element("select", { name, onchange: () => onChoose(select.value) });
    select.append(...options.map((option) => new Option(...option)));
    return Object.assign(select, { value: condition[name] ?? "" });
  };
  const named = (sort) => places.filter((place) => place.sort === sort).map(({ name }) => [name, name]);

  const direction = field(
    "Direction", choice("direction", [["Either way", ""], ["With the arrow", "right"], ["Against the arrow", "left"]]));
  direction.hidden = !condition.crosses;
  const crosses = choice("crosses", [["No line", ""], ...named("line")], (line) => {
    direction.hidden = !line;
    condition.direction = line ? direction.control.value || undefined : undefined;
    set("crosses", line);
  });

  // Hours with one end missing run from or to midnight.
  const setHours = () =>
    set("between", hours.some(({ value }) => value) && hours.map(({ value }) => value || "00:00"));
  const hours =
    ["from", "to"].map((name, end) => input(name, { type: "time", value: condition.between?.[end] ?? "" }, setHours));
  const days = WEEK.map((day) => element("input", {
    type: "checkbox", name: day, checked: condition.days?.includes(day) ?? true,
    onchange: ({ target }) => {
      // No days at all would mean every day.
      target.checked ||= !days.some(({ checked }) => checked);
      set("days", days.some(({ checked }) => !checked) && WEEK.filter((name, i) => days[i].checked));
    },
  }));
  const labels = (text) => text.split(",").map((label) => label.trim()).filter(Boolean);

  return element(
    "div",
    { className: "fields" },
    field("In the zone", choice("in", [["Anywhere", ""], ...named("zone")])),
    field("Crossing", crosses),
    direction,
    field("Labels", input(
      "label",
      { placeholder: "Anything", value: [condition.label ?? []].flat().join(", ") },
      (text) => set("label", labels(text).length && labels(text)))),
    field("At least, in seconds", input(
      "min_seconds",
      { type: "number", min: 0, step: "any", placeholder: "0", value: condition.min_seconds ?? "" },
      (text) => set("min_seconds", Number(text)))),
    element("div", { className: "hours" }, field("From", hours[0]), field("Until", hours[1])),
    element("div", { className: "week" }, ...days.map((box) =>
      element("label", { className: "check" }, box, box.name[0].toUpperCase() + box.name.slice(1)))));
}
