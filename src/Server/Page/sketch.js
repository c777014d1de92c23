// A camera's picture, on which zones, lines and masks are drawn and their points moved. Points are fractions of it.

class Sketch {
  // As a share of the picture: one press of an arrow.
  static #STEP = 0.01;

  // In pixels: a click this near to a polygon's first point closes it.
  static #NEAR = 14;

  static #ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

  #image = element("img", { alt: "", draggable: false });
  #svg = svgElement("svg", { tabindex: 0, role: "application", "aria-label": "The camera's picture" });
  #frame = element("div", { className: "sketch" }, this.#image, this.#svg);
  #hint = element("span");
  #finish = element("button", { type: "button", className: "primary", onclick: () => this.#end(true) }, "Finish");
  #cancel = element("button", { type: "button", onclick: () => this.#end(false) }, "Cancel");
  #layers = { paths: svgElement("g", {}), shapes: svgElement("g", {}), handles: svgElement("g", {}) };
  #shapes = [];
  #paths = [];
  #draft = null;
  #cross = [0.5, 0.5];
  #restingHint;
  #onMove;

  /** onMove is called when a point of one of the shapes has been moved. */
  constructor(parent, restingHint, onMove) {
    [this.#restingHint, this.#onMove] = [restingHint, onMove];
    parent.append(this.#frame, element("p", { className: "sketch-hint" }, this.#hint, this.#cancel, this.#finish));
    this.#svg.append(...Object.values(this.#layers));
    this.#image.onload = this.#image.onerror = () => this.#fit();
    this.#svg.addEventListener("click", (click) => this.#draft && this.#place(this.#pointAt(click)));
    this.#svg.addEventListener("pointermove", (move) => this.#draft && this.#aim(this.#pointAt(move)));
    this.#svg.addEventListener("keydown", (press) => this.#draft && this.#steer(press));
    new ResizeObserver(() => this.#draw()).observe(this.#frame);
    this.#fit();
  }

  showCamera(name) {
    this.#end(false);
    this.#image.src = withQuery(cameraPath(name, "picture.jpg"), { at: Date.now() });
  }

  /** Each has a sort (zone, line or mask), a name and points, which are changed in place. */
  showShapes(shapes) {
    this.#shapes = shapes;
    this.#draw();
  }

  /** Each has points and a className. */
  showPaths(paths) {
    this.#paths = paths;
    this.#drawPaths();
  }

  /** Lets the user draw a shape, and gives its points, or null if they give up. */
  draw(sort) {
    this.#end(false);
    this.#svg.focus({ preventScroll: true });
    return new Promise((resolve) => {
      this.#draft = { sort, points: [], resolve };
      this.#draw();
    });
  }

  #fit() {
    const { naturalWidth, naturalHeight } = this.#image;
    this.#image.hidden = !naturalWidth;
    this.#frame.style.setProperty("--aspect", naturalWidth ? naturalWidth / naturalHeight : 16 / 9);
  }

  #pointAt({ clientX, clientY }) {
    const { left, top, width, height } = this.#svg.getBoundingClientRect();
    return Sketch.#within([(clientX - left) / width, (clientY - top) / height]);
  }

  static #within(point) {
    return point.map((share) => Number(Math.max(0, Math.min(1, share)).toFixed(3)));
  }

  static #nudged(point, { key, shiftKey }) {
    return Sketch.#within(
      point.map((share, axis) => share + Sketch.#ARROWS[key][axis] * Sketch.#STEP * (shiftKey ? 10 : 1)));
  }

  #pixels([x, y]) {
    return [x * this.#frame.clientWidth, y * this.#frame.clientHeight];
  }

  #aim(point) {
    this.#cross = point;
    this.#drawShapes();
  }

  #steer(press) {
    const action = press.key in Sketch.#ARROWS ? () => this.#aim(Sketch.#nudged(this.#cross, press)) : {
      " ": () => this.#place(this.#cross),
      Enter: () => this.#finish.click(),
      Escape: () => this.#end(false),
      Backspace: () => this.#draft.points.pop() && this.#draw(),
    }[press.key];
    if (action) {
      press.preventDefault();
      press.stopPropagation();
      action();
    }
  }

  #place(point) {
    const { sort, points } = this.#draft;
    const isAt = (other) => Math.hypot(...this.#pixels([point[0] - other[0], point[1] - other[1]])) < Sketch.#NEAR;
    const isRepeat = points.length > 0 && (isAt(points[0]) || isAt(points.at(-1)));
    this.#cross = point;
    points.push(...(isRepeat ? [] : [point]));
    if (sort === "line" ? points.length === 2 : isRepeat && points.length >= 3) {
      this.#end(true);
    } else {
      this.#draw();
    }
  }

  #end(isDone) {
    this.#draft?.resolve(isDone ? this.#draft.points : null);
    this.#draft = null;
    this.#draw();
  }

  #draw() {
    const draft = this.#draft;
    this.#frame.classList.toggle("drawing", Boolean(draft));
    this.#cancel.hidden = !draft;
    Object.assign(this.#finish, { hidden: !draft || draft.sort === "line", disabled: !(draft?.points.length >= 3) });
    this.#hint.textContent = !draft ? this.#restingHint
      : draft.sort === "line" ? "Place the line's two ends, on the ground."
      : "Place its corners. An object counts where its feet are.";
    this.#drawPaths();
    this.#drawShapes();
    this.#layers.handles.replaceChildren(...[...this.#shapes, ...(draft ? [draft] : [])]
      .flatMap((shape) => shape.points.map((point, i) => this.#handle(shape, i))));
  }

  #drawPaths() {
    this.#layers.paths.replaceChildren(...this.#paths.map(({ points, className }) =>
      svgElement(
        "polyline", { class: `path ${className}`, points: points.map((each) => this.#pixels(each)).join(" ") })));
  }

  #drawShapes() {
    const draft = this.#draft && { ...this.#draft, name: "", points: [...this.#draft.points, this.#cross] };
    const [x, y] = this.#pixels(this.#cross);
    this.#layers.shapes.replaceChildren(
      ...[...this.#shapes, ...(draft ? [draft] : [])].map((shape) => this.#shape(shape)),
      ...(draft ? [svgElement("path", { class: "cross", d: `M${x - 9} ${y}h18M${x} ${y - 9}v18` })] : []));
  }

  #shape({ sort, name, points }) {
    const at = points.map((point) => this.#pixels(point));
    const [x, y] = [0, 1].map((axis) => at.reduce((sum, point) => sum + point[axis], 0) / at.length);
    const group = svgElement("g", { class: sort }, svgElement("polygon", { class: "outline", points: at.join(" ") }));
    if (sort === "line" && at.length === 2) {
      // It points to the right of someone at the first point who faces the second.
      const degrees = (180 / Math.PI) * Math.atan2(at[1][1] - at[0][1], at[1][0] - at[0][0]);
      const transform = `translate(${x} ${y}) rotate(${degrees})`;
      group.append(svgElement("path", { class: "arrow", d: "M0 0V22M-6 15 0 23 6 15", transform }));
    }
    group.append(svgElement("text", { x, y: sort === "line" ? y - 12 : y, "text-anchor": "middle" }, name));
    return group;
  }

  #handle(shape, i) {
    const label = `Point ${i + 1} of ${shape.name ?? "the new shape"}`;
    const handle = svgElement("circle", { class: `handle ${shape.sort}`, r: 4.5, tabindex: 0, "aria-label": label });
    const show = () =>
      this.#pixels(shape.points[i]).forEach((value, axis) => handle.setAttribute(["cx", "cy"][axis], value));
    const move = (point) => {
      shape.points[i] = point;
      show();
      this.#drawShapes();
    };
    handle.onpointerdown = (press) => handle.setPointerCapture(press.pointerId);
    handle.addEventListener(
      "pointermove", (drag) => handle.hasPointerCapture(drag.pointerId) && move(this.#pointAt(drag)));
    handle.onpointerup = () => this.#onMove();

    // Not every browser heeds touch-action within an SVG, and the page would scroll in place of the drag.
    handle.addEventListener("touchstart", (touch) => touch.preventDefault(), { passive: false });
    handle.onkeydown = (press) => {
      if (press.key in Sketch.#ARROWS) {
        press.preventDefault();
        move(Sketch.#nudged(shape.points[i], press));
        this.#onMove();
      }
    };
    show();
    return handle;
  }
}
