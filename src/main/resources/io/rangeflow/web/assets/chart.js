"use strict";

/** A plot of lines or dots with axes and a key. One over time shows the slider's place, and a click moves it. */
class Chart {
  static PALETTE = ["#1f77d0", "#e07b00", "#1a9e6e", "#9b59d0", "#c9a400", "#14a3b8", "#d6549b", "#8a6a4f", "#6b8e23", "#7d8898"];
  static FRAME = { left: 52, right: 14, top: 10, bottom: 36 };

  #plot = null;
  #canvas = element("canvas", { className: "chart", role: "img" });
  #key = element("ul", { className: "key" });
  #cursor = element("div", { className: "cursor", hidden: true });

  constructor(target, onTime = null) {
    target.append(element("div", { className: "plot" }, this.#canvas, this.#cursor), this.#key);
    if (onTime) this.#canvas.onclick = (event) => onTime(this.#fromX(event.offsetX));
    new ResizeObserver(() => this.#draw()).observe(this.#canvas);
    darkMode.addEventListener("change", () => this.#draw());
  }

  /**
   * `plot` is {x, y, series}. An axis is {label, from, to}; a series is {name, tint, dots, points}, with points as
   * [x, y] and null for a gap. A value beyond the y axis is drawn at its edge.
   */
  show(plot) {
    this.#plot = plot;
    this.#canvas.ariaLabel = `${plot.y.label} against ${plot.x.label}`;
    this.#key.replaceChildren(...plot.series.filter(({ name }) => name).map(({ name, tint }) => {
      const swatch = element("i");
      swatch.style.background = tint.startsWith("#") ? tint : `var(--${tint})`;
      return element("li", {}, swatch, name);
    }));
    this.#draw();
  }

  markTime(time) {
    this.#cursor.hidden = !this.#plot;
    if (this.#plot) this.#cursor.style.left = `calc(${Chart.FRAME.left}px + ${this.#share(time, this.#plot.x)} * (100% - ${Chart.FRAME.left + Chart.FRAME.right}px))`;
  }

  #share = (value, axis) => (value - axis.from) / (axis.to - axis.from);
  #width = () => this.#canvas.clientWidth - Chart.FRAME.left - Chart.FRAME.right;
  #fromX = (pixel) => this.#plot.x.from + ((pixel - Chart.FRAME.left) / this.#width()) * (this.#plot.x.to - this.#plot.x.from);

  #draw() {
    if (!this.#plot || this.#width() <= 0) return;
    const { x, y, series } = this.#plot;
    const { left, top, bottom } = Chart.FRAME;
    const [width, height] = [this.#width(), this.#canvas.clientHeight - top - bottom];
    const toX = (value) => left + Math.min(this.#share(value, x), 1) * width;
    const toY = (value) => top + (1 - Math.min(Math.max(this.#share(value, y), 0), 1)) * height;
    const context = freshContext(this.#canvas);
    Object.assign(context, { font: "11px system-ui, sans-serif", textBaseline: "middle", textAlign: "right" });
    Chart.#ticks(context, y, height / 36, (value, label) => [[left, Math.round(toY(value)), width, 1], [label, left - 6, toY(value)]]);
    context.textAlign = "center";
    Chart.#ticks(context, x, width / 64, (value, label) => [[Math.round(toX(value)), top, 1, height], [label, toX(value), top + height + 11]]);
    context.fillText(x.label, left + width / 2, top + height + 27);
    context.save();
    context.rotate(-Math.PI / 2);
    context.fillText(y.label, -top - height / 2, 7);
    context.restore();
    for (const { tint, dots, points } of series) {
      const paint = tint.startsWith("#") ? tint : colour(tint);
      Object.assign(context, { fillStyle: paint, strokeStyle: paint, lineWidth: 1.6, lineJoin: "round", globalAlpha: dots ? 0.7 : 1 });
      context.beginPath();
      points.forEach((point, i) => {
        if (point && dots) context.rect(toX(point[0]) - 1.5, toY(point[1]) - 1.5, 3, 3);
        else if (point) context[points[i - 1] ? "lineTo" : "moveTo"](toX(point[0]), toY(point[1]));
      });
      context[dots ? "fill" : "stroke"]();
    }
  }

  /** `place` gives, for a tick, the rectangle of its grid line, and its label with where that goes. */
  static #ticks(context, axis, count, place) {
    const step = roundStep((axis.to - axis.from) / Math.max(count, 1));
    for (let i = Math.ceil(axis.from / step); i * step <= axis.to + step / 1000; i++) {
      const [rule, text] = place(i * step, tickLabel(i * step, step));
      context.fillStyle = colour(i === 0 ? "line" : "grid");
      context.fillRect(...rule);
      context.fillStyle = colour("muted");
      context.fillText(...text);
    }
  }
}

/** The value that `share` of them do not exceed; undefined if there are none. */
function quantile(values, share) {
  return Float64Array.from(values).sort()[Math.floor(share * (values.length - 1))];
}
