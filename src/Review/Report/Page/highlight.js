// Points at the chosen incident's object in the video, since the video itself may show several in alarm.

class Highlight {
  // In seconds: a box stands for its object this long before and after the times at which it is known.
  static #HOLD = 0.4;

  #video;
  #box = svgElement("rect", { rx: 3 });
  #name = svgElement("text", { "text-anchor": "middle" });
  #incident = null;
  #coded = null;
  #time = 0;

  constructor(video) {
    this.#video = video;
    byId("highlight").append(this.#box, this.#name);
    video.addEventListener("loadedmetadata", () => {
      this.#coded = null;
      this.draw(this.#time);
      // Boxes are in the video's own pixels, which need not be square.
      video.requestVideoFrameCallback?.((now, frame) => {
        this.#coded = frame;
        this.draw(this.#time);
      });
    });
    new ResizeObserver(() => this.draw(this.#time)).observe(video);
  }

  choose(incident) {
    this.#incident = incident;
  }

  draw(time) {
    this.#time = time;
    const { videoWidth, videoHeight, clientWidth, clientHeight, hidden } = this.#video;
    const boxes = this.#incident?.boxes ?? [];
    const isShown = boxes.length > 0 && videoWidth > 0 && clientWidth > 0 && !hidden;
    byId("highlight").toggleAttribute("hidden", !isShown);
    if (!isShown) {
      return;
    }

    const zoom = Math.min(clientWidth / videoWidth, clientHeight / videoHeight);
    const across = (zoom * videoWidth) / (this.#coded?.width ?? videoWidth);
    const down = (zoom * videoHeight) / (this.#coded?.height ?? videoHeight);
    const [at, left, top, width, height] = Highlight.#boxAt(boxes, time);
    const margin = 4 + 5 * zoom;
    const place = {
      x: (clientWidth - zoom * videoWidth) / 2 + left * across - margin,
      y: (clientHeight - zoom * videoHeight) / 2 + top * down - margin,
      width: width * across + 2 * margin,
      height: height * down + 2 * margin,
    };
    Object.entries(place).forEach(([name, value]) => this.#box.setAttribute(name, value));

    const isNow = Math.abs(at - time) <= Highlight.#HOLD;
    byId("highlight").classList.toggle("elsewhen", !isNow);
    this.#name.textContent =
      isNow ? incidentTitle(this.#incident) : `Here at ${timeText(this.#incident.recording, at)}`;
    this.#name.setAttribute("x", Math.max(70, Math.min(clientWidth - 70, place.x + place.width / 2)));
    this.#name.setAttribute("y", place.y > 20 ? place.y - 6 : place.y + place.height + 15);
  }

  /** The box at a time, or at the nearest time at which there is one. Each box begins with its time. */
  static #boxAt(boxes, time) {
    const after = boxes.find(([at]) => at >= time) ?? boxes.at(-1);
    const before = boxes.findLast(([at]) => at <= time) ?? boxes[0];
    const share = after === before ? 0 : (time - before[0]) / Math.max(1e-6, after[0] - before[0]);
    return before.map((value, i) => value + share * (after[i] - value));
  }
}
