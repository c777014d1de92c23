// The parts of the page around the incidents: the totals, the model and the warnings.

function showTotals(recordings, heading) {
  const sum = (amountOf) => recordings.reduce((total, recording) => total + amountOf(recording), 0);
  const title =
    heading?.[0] ?? (recordings.length === 1 ? recordings[0].source : count(recordings.length, "recording"));
  const [files, incidents] = [sum(({ files }) => files), sum(({ incidents }) => incidents.length)];
  const cut = files > recordings.length ? `, from ${count(files, "file")}` : "";
  document.title = `${title} · shapewatch`;
  byId("title").textContent = title;
  byId("totals").textContent =
    heading?.[1] ?? `${count(incidents, "incident")} in ${durationText(sum(({ duration }) => duration))}${cut}`;
}

function showModel({ name, model, normal: { map, shapes }, hours }) {
  byId("camera-name").textContent = name;
  byId("model").replaceChildren();
  byId("normal-shapes").hidden = true;
  showHours(hours);
  byId("normal-map").src = `data:image/jpeg;base64,${map}`;
  if (shapes) {
    Object.assign(byId("normal-shapes"), { src: `data:image/png;base64,${shapes}`, hidden: false });
  }

  const add = (term, ...facts) =>
    byId("model").append(element("dt", {}, term), ...facts.map((fact) => element("dd", {}, fact)));
  const input = model.width ? `${model.width}×${model.height} video` : "tables of tracks";
  add(
    "Training",
    `${count(model.clips, "clip")}, ${durationText(model.seconds)} of ${input}`,
    `Threshold set for ${count(model.falseAlarmsPerHour, "false alarm")} an hour`);
  for (const { name, used, reason, learned } of model.activities) {
    add(`${name[0].toUpperCase()}${name.slice(1)}: ${used ? "on" : "off"}`, reason, ...learned);
  }
  if (model.warnings.length) {
    add("Notes", ...model.warnings);
  }
}

function showNotes(recordings, errors) {
  const warnings = recordings.flatMap((recording) => recording.warnings);
  errors.forEach((error) => byId("note-list").append(element("li", { className: "error" }, error)));
  warnings.forEach((warning) => byId("note-list").append(element("li", {}, warning)));
  byId("notes").hidden = byId("notes-link").hidden = errors.length + warnings.length === 0;
  byId("notes-link").textContent = [
    errors.length && `${count(errors.length, "input")} failed`,
    warnings.length && count(warnings.length, "warning"),
  ].filter(Boolean).join(", ");
}
