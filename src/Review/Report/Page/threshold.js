// The slider. Its counts come from SensitivityCurve.cs, which runs the detector's own alarm rule over every score.

function setUpThreshold({ steps, sensitivity: used, recordings }, onChange) {
  const slider = byId("threshold");
  const incidents = recordings.flatMap((recording) => recording.incidents);
  const home = steps.findIndex((step) => step.sensitivity === used);

  function show() {
    const { sensitivity, events: runs } = steps[slider.valueAsNumber];
    const isHome = slider.valueAsNumber === home;
    const events = isHome ? incidents.reduce((sum, incident) => sum + incident.events.length, 0) : runs;
    const threshold = used / sensitivity;
    const context = isHome ? ` in ${count(incidents.length, "incident")}` : ` at a score of ${scoreText(threshold)}`;
    byId("remaining").replaceChildren(element("strong", {}, count(events, "event")), context);
    byId("sensitivity").textContent = `--sensitivity ${sensitivity}`;
    byId("threshold-reset").hidden = isHome;
    slider.ariaValueText = `${count(events, "event")} at sensitivity ${sensitivity}`;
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
