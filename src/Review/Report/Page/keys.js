// The keyboard. A key that means something to the control that has the focus is left to it.

/** actionsNow gives what each key does at present, by its name in lower case. */
function listenToKeys(actionsNow) {
  // A clicked button would keep the focus, and the space bar would then press it again.
  document.addEventListener("click", (click) => {
    if (click.detail > 0) {
      click.target.closest("button, a, summary, [type=checkbox]")?.blur();
    }
  });

  document.addEventListener("keydown", (press) => {
    const key = press.key.toLowerCase();
    if (press.ctrlKey || press.metaKey || press.altKey || document.querySelector("dialog[open]")) {
      return;
    }

    if (press.target.matches("select, textarea, input:not([type=checkbox], [type=range])")) {
      if (key === "escape") {
        press.target.blur();
      }
      return;
    }

    const owners = key === " " || key === "enter" ? "button:not([aria-current]), a, summary, input, video"
      : key.startsWith("arrow") ? "input, video"
      : null;
    const action = owners && press.target.matches(owners) ? null : actionsNow()[key];
    if (action) {
      press.preventDefault();
      action(press);
    }
  });
}

/** The keys with which incidents are reviewed. step takes 1 or -1, and mark "normal" or "abnormal". */
function reviewKeys(viewer, step, mark) {
  const [next, previous] = [() => step(1), () => step(-1)];
  return {
    n: next, j: next, arrowright: next,
    p: previous, k: previous, arrowleft: previous,
    o: (press) => press.repeat || mark("normal"),
    a: (press) => press.repeat || mark("abnormal"),
    " ": () => viewer.togglePlay(),
  };
}
