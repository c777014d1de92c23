// The Cameras section: each camera's picture and state. Pictures are fetched only while they can be seen.

/** Lists a camera's marks, so that one can be taken back after its incident has gone. */
function showTaught(camera, { marks }) {
  byId("taught").replaceChildren(...marks.map(({ id, mark, subject }) => {
    const onclick = async () => showTaught(camera, await ask("DELETE", cameraPath(camera, `marks/${id}`)));
    return element(
      "li",
      { className: "spread" },
      element("span", { className: "tags" }, element("span", { className: `mark ${mark}` }, mark)),
      element("span", { className: "subject" }, subject),
      element("button", { type: "button", onclick }, "Take back"));
  }));
}

class CameraTile {
  // In seconds: the pause between two pictures, of a small tile and of a large one.
  static #PAUSES = [0.7, 0.05];

  static #MEANINGS = {
    recorded: "From recordings; nothing is watching it live.",
    stopped: "Its watch is not running. This is its last picture.",
    starting: "Waiting for its first picture.",
    covered: "Something is in the way of the lens.",
    moved: "It no longer shows the view that was learned.",
    frozen: "Its picture does not change.",
  };

  #image = element("img", { alt: "" });
  #state = element("span");
  #about = element("p", { className: "muted" });
  #review = element("a");
  #explains = element("input", { type: "checkbox" });
  #explain = element("label", { className: "check" }, this.#explains, "Explain");
  #learned = element("button", { type: "button", className: "link" }, "What is normal");
  #key = element("ul", { className: "swatches muted", hidden: true }, ...[
    ["foreground", "foreground"], ["tracked", "believed"], ["doubted", "doubted"], ["alarmed", "in alarm"],
  ].map(([className, meaning]) => element("li", {}, element("i", { className }), meaning)));

  #isLive = false;
  #isInView = false;
  #isFollowing = false;
  #name;

  constructor(name) {
    this.#name = name;
    const enlarge = () => {
      this.element.classList.toggle("large");
      this.element.scrollIntoView({ block: "nearest" });
    };
    const setUp = element("a", { href: withQuery("/setup", { camera: name }) }, "Set up");
    this.element = element(
      "li",
      { className: "camera card" },
      element(
        "button", { type: "button", className: "view", ariaLabel: `Enlarge ${name}`, onclick: enlarge }, this.#image),
      element(
        "div",
        { className: "padded stack" },
        element("div", { className: "tools" }, element("h2", {}, name), this.#explain, this.#state),
        this.#key,
        this.#about,
        element("div", { className: "tools" }, this.#review, setUp, this.#learned)));
    this.#image.onload = this.#image.onerror = ({ type }) => this.#image.classList.toggle("missing", type === "error");
    this.#explains.onchange = () => (this.#key.hidden = !this.#explains.checked);
    this.#learned.onclick = async () => {
      showModel(await get(cameraPath(name, "model")));
      showTaught(name, await get(cameraPath(name, "marks")));
      byId("learned").showModal();
    };
    new IntersectionObserver((seen) => {
      this.#isInView = seen.at(-1).isIntersecting;
      this.#follow();
    }).observe(this.#image);
  }

  show({ state, reason, alarm, incidents, unreviewed, model }) {
    const isFaulty = ["offline", "covered", "moved", "frozen"].includes(state);
    this.#isLive = !["recorded", "stopped", "offline"].includes(state);
    this.#state.textContent = alarm ? "in alarm" : state;
    this.#state.className = `state ${alarm || isFaulty ? "bad" : state === "online" ? "good" : ""}`;
    this.#about.textContent =
      reason ? `It is ${state}${state === "learning" ? " " : ": "}${reason}` : CameraTile.#MEANINGS[state] ?? "";
    this.#about.hidden = !this.#about.textContent;
    this.element.classList.toggle("stale", state === "stopped" || state === "offline");
    this.#explain.hidden = !this.#isLive || state === "learning";
    this.#learned.hidden = !model;
    this.#review.textContent =
      unreviewed ? `${unreviewed.toLocaleString("en")} to review` : count(incidents, "incident");
    this.#review.href = withQuery("/", { camera: this.#name, show: unreviewed ? "unreviewed" : "" });
    this.#follow();
  }

  async #follow() {
    if (this.#isFollowing) {
      return;
    }

    this.#isFollowing = true;
    while (this.#isInView && !document.hidden && (this.#isLive || !this.#image.src)) {
      this.#image.src =
        withQuery(cameraPath(this.#name, "picture.jpg"), { explain: this.#explains.checked, at: Date.now() });
      await this.#image.decode().catch(() => pause(2));
      await pause(CameraTile.#PAUSES[Number(this.element.classList.contains("large"))]);
    }
    this.#isFollowing = false;
  }
}

class CamerasSection {
  #tiles = new Map();

  keys = {};

  enter() {
    return this.poll();
  }

  async poll() {
    const { cameras } = await get("/api/cameras");
    byId("no-cameras").hidden = cameras.length > 0;
    for (const camera of cameras) {
      if (!this.#tiles.has(camera.name)) {
        this.#tiles.set(camera.name, new CameraTile(camera.name));
        byId("camera-grid").append(this.#tiles.get(camera.name).element);
      }
      this.#tiles.get(camera.name).show(camera);
    }
  }
}
