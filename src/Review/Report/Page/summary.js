// The parts of the page that never change: the totals, the model and the warnings.

function showTotals(clips) {
  const sum = (amountOf) => clips.reduce((total, clip) => total + amountOf(clip), 0);
  const title = clips.length === 1 ? clips[0].source : count(clips.length, "clip");
  document.title = `${title} · shapewatch`;
  byId("title").textContent = title;
  byId("totals").textContent =
    `${count(sum((clip) => clip.events.length), "event")} in ${durationText(sum((clip) => clip.duration))}`;
}

function showModel(model, { map, shapes }) {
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

function showNotes(clips, errors) {
  const warnings = clips.flatMap((clip) => clip.warnings.map((warning) => `${clip.name}: ${warning}`));
  errors.forEach((error) => byId("note-list").append(element("li", { className: "error" }, error)));
  warnings.forEach((warning) => byId("note-list").append(element("li", {}, warning)));
  byId("notes").hidden = byId("notes-link").hidden = errors.length + warnings.length === 0;
  byId("notes-link").textContent = [
    errors.length && `${count(errors.length, "input")} failed`,
    warnings.length && count(warnings.length, "warning"),
  ].filter(Boolean).join(", ");
}
