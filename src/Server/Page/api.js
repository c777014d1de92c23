// Talks to the server, and tells the user what came of it.

/** Gives the answer, or throws an error with the server's own words and its status. */
async function request(method, path, body, signal) {
  const answer = await fetch(path, {
    method, signal, body: JSON.stringify(body), headers: body ? { "Content-Type": "application/json" } : {},
  });
  if (answer.status === 401) {
    location.reload();
  }
  if (!answer.ok) {
    const problem = await answer.json().catch(() => ({}));
    throw Object.assign(
      new Error(problem.detail ?? `The server answered ${answer.status}.`), { status: answer.status });
  }
  return answer;
}

const ask = async (...parts) => (await request(...parts)).json();

const get = (path, signal) => ask("GET", path, undefined, signal);

const cameraPath = (name, rest) => `/api/cameras/${encodeURIComponent(name)}/${rest}`;

const pause = (seconds) => new Promise((resolve) => setTimeout(resolve, 1000 * seconds));

/** A path with those of the values that are set. */
function withQuery(path, values) {
  const query = new URLSearchParams(Object.entries(values).filter(([, value]) => (value ?? "") !== "")).toString();
  return query ? `${path}?${query}` : path;
}

/** Gives a signal for each new request of one sort, and abandons the one before, whose answer is no longer wanted. */
class Latest {
  #controller = new AbortController();

  next() {
    this.#controller.abort();
    return (this.#controller = new AbortController()).signal;
  }
}

const toast = {
  timer: 0,

  show(text, { undo, isFailure = false, seconds = isFailure || undo ? 10 : 4 } = {}) {
    byId("toast-text").textContent = text;
    Object.assign(byId("toast"), { hidden: false, className: isFailure ? "failure" : "" });
    Object.assign(byId("toast-undo"), { hidden: !undo, onclick: undo });
    clearTimeout(this.timer);
    this.timer = setTimeout(() => (byId("toast").hidden = true), 1000 * seconds);
  },
};

// Whatever fails with nothing more fitting to show for it is said here.
addEventListener("unhandledrejection", (failure) => {
  const { name, status, message } = failure.reason;
  if (status || name === "AbortError") {
    failure.preventDefault();
  }
  if (name !== "AbortError") {
    toast.show(message, { isFailure: true });
  }
});

/** Puts names after a select's fixed options, and keeps its choice even if that is no longer among them. */
function offer(select, names, chosen = select.value) {
  const all = chosen && !names.includes(chosen) ? [...names, chosen] : names;
  const fixed = [...select.options].filter((option) => option.value === "");
  if (JSON.stringify([...select.options].slice(fixed.length).map(({ value }) => value)) !== JSON.stringify(all)) {
    select.replaceChildren(...fixed, ...all.map((name) => new Option(name, name)));
  }
  select.value = chosen || (fixed.length ? "" : all[0]);
}
