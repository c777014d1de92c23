// The parts of the page around the incidents: the totals and the warnings.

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
