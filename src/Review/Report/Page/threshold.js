// The slider. Its counts come from SensitivityCurve.cs, which runs the detector's own alarm rule over every score.

function setUpThreshold({ steps, sensitivity: used, recordings }, onChange) {
  if (steps.length === 0) {
    byId("threshold-card").hidden = true;
    return;
  }

  const slider = byId("threshold");
  const incidents = recordings.flatMap((recording) => recording.incidents);
  const home = steps.findIndex((step) => step.sensitivity === used);

  function show() {
    const { sensitivity, events: alarms } = steps[slider.valueAsNumber];
    const isHome = slider.valueAsNumber === home;
    const threshold = used / sensitivity;
    const context = isHome ? `, and ${count(incidents.length, "incident")}` : ` at a score of ${scoreText(threshold)}`;
    byId("remaining").replaceChildren(element("strong", {}, count(alarms, "alarm")), context);
    byId("sensitivity").textContent = `--sensitivity ${sensitivity}`;
    byId("threshold-reset").hidden = isHome;
    slider.ariaValueText = `${count(alarms, "alarm")} at sensitivity ${sensitivity}`;
    onChange(threshold);
  }

  function reset() {
    slider.value = home;
    show();
  }

  slider.max = steps.length - 1;
  slider.oninput = show;
  byId("threshold-reset").onclick = reset;
  reset();
}
