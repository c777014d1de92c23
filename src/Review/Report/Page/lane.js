// One statistic's chart: its curve, the threshold, the incidents and the playhead.

class Lane {
  static #FONT = '11px system-ui, "Liberation Sans", sans-serif';
  static #AXIS_HEIGHT = 20;
  static #WIDEST_DIGIT = 7;

  // Whole seconds, minutes and hours.
  static #TICKS = [0.1, 0.2, 0.5, ...[1, 60].flatMap((unit) => [1, 2, 5, 10, 15, 30].map((n) => n * unit))]
    .concat([1, 2, 3, 6, 12, 24, 120, 2400].map((hours) => hours * 3600));

  #statistic;
  #view;
  #row;
  #chart;
  #value = element("span");
  #playhead = element("div", { className: "playhead" });

  /** The view is the timeline's state. It is read at each drawing, and told of clicks and drags. */
  constructor(statistic, view) {
    this.#statistic = statistic;
    this.#view = view;
    const { label, gist } = STATISTICS[statistic];
    const name = element("div", { className: "lane-name" }, label, this.#value);
    name.style.color = `var(--${statistic})`;
    const row = (this.#row = element("div", { className: "lane" }, name));
    row.append(element("span", { className: "lane-gist" }, gist));
    row.style.order = Object.keys(STATISTICS).indexOf(statistic);
    byId("lanes").append(row);

    const width = () => Math.max(100, row.clientWidth - name.offsetWidth);
    const hasAxis = statistic === "score";
    const height = hasAxis ? 66 + Lane.#AXIS_HEIGHT : 32;
    this.#chart = new uPlot({ width: width(), height, ...this.#options(hasAxis) }, [[], []], row);
    new ResizeObserver(() => this.#chart.setSize({ width: width(), height })).observe(row);
    this.#chart.over.append(this.#playhead);
    this.#listen(this.#chart.over);
  }

  /** The lane hides if the recording does not have its statistic. */
  load(recording, times) {
    this.#row.hidden = !(this.#statistic in recording.trace.series);
    this.#chart.setData(this.#row.hidden ? [[], []] : [times, unpackHeights(recording, this.#statistic)], false);
  }

  zoom() {
    this.#chart.setScale("x", { min: this.#view.from, max: this.#view.to });
  }

  /** Draws again from the curve's cached path. */
  repaint() {
    this.#chart.redraw(false, true);
  }

  movePlayhead() {
    const { time, from, to } = this.#view;
    this.#playhead.hidden = time < from || time > to;
    this.#playhead.style.left = `${(100 * (time - from)) / (to - from)}%`;
    const times = this.#chart.data[0];
    let [low, high] = [0, times.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      [low, high] = times[middle] <= time + 0.002 ? [middle, high] : [low, middle - 1];
    }
    this.#value.textContent = scoreText(scoreAt(this.#chart.data[1][low] ?? 0));
  }

  #options(hasAxis) {
    const axis = { font: Lane.#FONT, stroke: () => themeColour("muted"), ticks: { show: false }, gap: 4 };
    const grid = { stroke: () => themeColour("edge"), width: 1 };
    const marks = this.#statistic === "score" ? [0, 1, 5] : [1];
    return {
      padding: [hasAxis ? 5 : 3, 14, hasAxis ? 0 : 3, 0],
      legend: { show: false },
      cursor: { y: false, points: { show: false }, drag: { setScale: false, dist: 5 }, bind: { dblclick: () => null } },
      scales: { x: { time: false }, y: { auto: false, range: [0, FULL_HEIGHT] } },
      series: [{}, { stroke: () => themeColour(this.#statistic), width: 1.25, points: { show: false } }],
      axes: [
        {
          ...axis, grid, size: hasAxis ? Lane.#AXIS_HEIGHT : 0, space: 76, incrs: Lane.#TICKS,
          splits: (chart, index, from, to, step) =>
            (this.#view.recording ? roundTimes(this.#view.recording, from, to, step) : []),
          values: (chart, ticks, index, space, step) =>
            ticks.map((time) => (hasAxis ? this.#tickLabel(chart, time, step) : "")),
        },
        { ...axis, grid: { show: false }, size: 18, splits: marks.map(heightOf), values: marks.map(String) },
      ],
      hooks: {
        drawClear: [(chart) => this.#shadeEvents(chart)],
        draw: [(chart) => this.#drawThreshold(chart)],
        setSelect: [(chart) => this.#zoomToSelection(chart)],
      },
    };
  }

  // A label that the edge would cut is left out, since what remained could be read as another time.
  #tickLabel(chart, time, step) {
    const { recording, from, to } = this.#view;
    const text = tickText(recording, time, step);
    const [before, after] = [18, 14];
    const middle = before + ((chart.width - before - after) * (time - from)) / (to - from);
    const half = 0.5 * Lane.#WIDEST_DIGIT * text.length;
    return middle < half || middle + half > chart.width ? "" : text;
  }

  #listen(area) {
    const timeAt = (mouse) => this.#chart.posToVal(mouse.clientX - area.getBoundingClientRect().left, "x");
    let pressedAt = 0;
    area.onpointerdown = (mouse) => (pressedAt = mouse.clientX);
    area.onpointerup = (mouse) => {
      if (mouse.button === 0 && Math.abs(mouse.clientX - pressedAt) < 5) {
        this.#view.onClick(timeAt(mouse), (4 * (this.#view.to - this.#view.from)) / area.clientWidth);
      }
    };
    area.ondblclick = () => this.#view.onRange(0, Infinity);
    area.onwheel = (wheel) => {
      // A pinch on a trackpad comes as a wheel with Ctrl. A plain wheel is left to scroll the page.
      if (wheel.ctrlKey || wheel.metaKey) {
        wheel.preventDefault();
        this.#view.onZoom(Math.exp(Math.max(-0.4, Math.min(0.4, wheel.deltaY / 100))), timeAt(wheel));
      }
    };
  }

  #zoomToSelection(chart) {
    const { left, width } = chart.select;
    if (width > 0) {
      chart.setSelect({ left: 0, width: 0 }, false);
      this.#view.onRange(chart.posToVal(left, "x"), chart.posToVal(left + width, "x"));
    }
  }

  #shadeEvents(chart) {
    const { ctx, bbox } = chart;
    const { recording, from, to, threshold } = this.#view;
    ctx.save();
    ctx.fillStyle = themeColour("page");
    ctx.fillRect(bbox.left, bbox.top, bbox.width, bbox.height);
    ctx.fillStyle = themeColour("alarm-wash");
    ctx.beginPath();
    const shaded = (recording?.incidents ?? []).filter((incident) => !isBelow(incident, threshold));
    for (const { start, end } of shaded.flatMap((incident) => incident.events)) {
      if (end >= from && start <= to) {
        const [left, right] = [Math.max(start, from), Math.min(end, to)].map((time) => chart.valToPos(time, "x", true));
        ctx.rect(left, bbox.top, Math.max(2 * uPlot.pxRatio, right - left), bbox.height);
      }
    }
    ctx.fill();
    ctx.fillStyle = themeColour("warning");
    for (const { start } of recording?.moments.filter((moment) => moment.start >= from && moment.start <= to) ?? []) {
      ctx.fillRect(chart.valToPos(start, "x", true), bbox.top, uPlot.pxRatio, bbox.height);
    }
    ctx.restore();
  }

  #drawThreshold(chart) {
    const { ctx, bbox } = chart;
    const y = Math.round(chart.valToPos(heightOf(this.#view.threshold), "y", true));
    ctx.save();
    ctx.fillStyle = themeColour("alarm");
    for (let x = 0; x + 5 * uPlot.pxRatio < bbox.width; x += 9 * uPlot.pxRatio) {
      ctx.fillRect(bbox.left + x, y, 5 * uPlot.pxRatio, uPlot.pxRatio);
    }
    ctx.restore();
  }
}
