// An incident's row in a list.

/** The picture is an element, and the text says when and where it was. */
function incidentRow({ reason, peak, isUnder, label, rule }, picture, text) {
  const tag = (className, words) => element("span", { className }, words);
  const tags = [
    rule ? tag("rule", `Rule: ${rule}`)
      : tag("peak", `Score ${scoreText(peak)}${isUnder ? ", under the threshold" : ""}`),
    ...(label ? [tag("label", label)] : []),
    element("span", { className: "mark", hidden: true }),
  ];
  const row = element(
    "button",
    { type: "button", className: isUnder ? "event under" : "event" },
    element("span", { className: "thumbnail" }, picture),
    element(
      "span",
      { className: "details" },
      tag("reason", reason),
      tag("when muted", text),
      element("span", { className: "tags" }, ...tags)));
  element("li", {}, row);
  return row;
}

const thumbnailOf = (src) => element("img", { loading: "lazy", alt: "", src });

/** The mark is "normal", "abnormal" or nothing. */
function showRowMark(row, mark) {
  Object.assign(
    row.querySelector(".mark"), { className: `mark ${mark ?? ""}`, textContent: mark ?? "", hidden: !mark });
}

/** Makes a row the current one of its list, or none if there is no row. */
function chooseRow(list, row) {
  list.querySelector("[aria-current]")?.removeAttribute("aria-current");
  if (row) {
    row.ariaCurrent = "true";
    // Only the list scrolls: scrollIntoView would move the page as well.
    const [box, view] = [row.parentElement.getBoundingClientRect(), list.getBoundingClientRect()];
    if (box.height) {
      list.scrollTop += Math.min(0, box.top - view.top) + Math.max(0, box.bottom - view.bottom);
    }
  }
}
