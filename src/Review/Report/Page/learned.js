// What a camera's model takes to be normal. It fills learned.html.

function showModel({ name, model, normal: { map, shapes }, hours }) {
  byId("camera-name").textContent = name;
  byId("model").replaceChildren();
  byId("normal-shapes").hidden = true;
  showHours(hours);
  byId("normal-map").src = `data:image/jpeg;base64,${map}`;
  byId("normal-key").textContent = "Each arrow is a usual way to move at that place. Its colour gives the speed, in "
    + (model.width ? `pixels of the ${model.width}×${model.height} picture a second.` : "the table's units a second.");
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
  const unit = model.width ? "pixels of that video" : "the table's own units";
  add("Units", `Lengths below are in ${unit}, and speeds in ${model.width ? "pixels" : "those units"} a second`);
  for (const { name, used, reason, learned } of model.activities) {
    add(`${name[0].toUpperCase()}${name.slice(1)}: ${used ? "on" : "off"}`, reason, ...learned);
  }
  if (model.warnings.length) {
    add("Notes", ...model.warnings);
  }
}
