// A table of tracks has no pictures, so its events are shown as routes over the map of what is normal.

class RouteMap {
  #extent;
  #id;

  constructor({ map, covered, extent }, index) {
    this.#id = `route-ground-${index}`;
    this.#extent = extent;
    // One copy of the map, which every drawing refers to. It is cut to the scene, without its key.
    const viewBox = `${extent.x} ${extent.y} ${extent.width} ${extent.height}`;
    const image = svgElement("image", {
      ...covered, href: `data:image/jpeg;base64,${map}`, preserveAspectRatio: "none", opacity: 0.6,
    });
    const scene = svgElement("svg", { id: this.#id, ...extent, viewBox }, image);
    document.body.append(svgElement("svg", { width: 0, height: 0, display: "block" }, svgElement("defs", {}, scene)));
  }

  /** The whole scene, with the objects' numbers. */
  overview(routes) {
    const { x, y, width, height } = this.#extent;
    return this.#draw(routes, [[x, y], [x + width, y + height]], true);
  }

  closeUp(routes) {
    return routes.length ? this.#draw(routes, [], false) : this.overview(routes);
  }

  #draw(routes, corners, isLarge) {
    const points = [...corners, ...routes.flatMap((route) => route.points)];
    const margin = Math.max(this.#extent.width, this.#extent.height) * (isLarge ? 0.01 : 0.08);
    const [[left, width], [top, height]] = [0, 1].map((axis) => {
      const values = points.map((point) => point[axis]);
      return [Math.min(...values) - margin, Math.max(...values) - Math.min(...values) + 2 * margin];
    });
    const radius = height * (isLarge ? 0.015 : 0.06);
    const picture = svgElement("svg", { viewBox: `${left} ${top} ${width} ${height}`, role: "img" });
    picture.ariaLabel = "Where the objects responsible went";
    picture.append(svgElement("use", { href: `#${this.#id}` }));
    for (const { id, points } of routes) {
      const [x, y] = points.at(-1);
      picture.append(
        svgElement("polyline", { class: "route edge", points: points.join(" ") }),
        svgElement("polyline", { class: "route", points: points.join(" ") }),
        svgElement("circle", { class: "route-end", cx: x, cy: y, r: radius }));
      if (isLarge) {
        // Scaled, since browsers will not set the tiny font size that a table in large units would need.
        const transform = `translate(${x + 1.6 * radius} ${y - radius}) scale(${radius / 5})`;
        picture.append(svgElement("text", { class: "route-name", transform }, `object ${id}`));
      }
    }
    return picture;
  }
}
