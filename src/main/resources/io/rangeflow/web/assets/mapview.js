"use strict";

/** The canvas with its buttons and keys. It draws when asked to, at most once a frame. */
class MapView {
  static REACH = 22;
  static ZOOM_STEP = 1.6;

  #pending = false;
  #fitted = "";

  /** `page` has scene(), extent(), the places worth fitting, select(id or null), and perhaps takeClick(x, y, anchor) and isDrawing(). */
  constructor(page) {
    this.page = page;
    this.canvas = byId("canvas");
    this.camera = new Camera(this.canvas, () => this.redraw(), (x, y) => this.#click(x, y));
    this.storeys = new Storeys(() => this.redraw());
    byId("zoom-in").onclick = () => this.#zoom(MapView.ZOOM_STEP);
    byId("zoom-out").onclick = () => this.#zoom(1 / MapView.ZOOM_STEP);
    byId("fit").onclick = () => this.fit();
    this.canvas.addEventListener("pointermove", (event) => {
      this.canvas.style.cursor = page.isDrawing?.() ? "crosshair" : this.#nodeAt(event.offsetX, event.offsetY) === null ? "" : "pointer";
    });
    document.addEventListener("keydown", (event) => this.#key(event));
    new ResizeObserver(() => this.redraw()).observe(this.canvas);
    darkMode.addEventListener("change", () => this.redraw());
  }

  redraw() {
    if (this.#pending) return;
    this.#pending = true;
    requestAnimationFrame(() => {
      this.#pending = false;
      this.#draw();
    });
  }

  fit() {
    this.camera.automatic = true;
    this.#fitted = "";
    this.redraw();
  }

  /** A place as text, to as many decimals as a pixel can tell. The view then stays put, so that the next click means what it seems to. */
  pin(x, y) {
    const step = roundStep(1 / this.camera.scale);
    this.camera.automatic = false;
    return [x, y].map((value) => tickLabel(Math.round(value / step) * step, step));
  }

  /** Brings a place into view, if it is outside or on another storey. */
  reveal(place) {
    const { camera } = this;
    this.storeys.reveal(place);
    if (place && !camera.shows(place)) camera.pan(camera.width / 2 - camera.toX(place.x), camera.height / 2 - camera.toY(place.y));
    this.redraw();
  }

  /** Until the user moves it, the view is fitted anew when something leaves it, not with every step that a node takes. */
  #draw() {
    const { camera } = this;
    camera.measure();
    const scene = this.#scene();
    if (camera.automatic) {
      const places = this.page.extent();
      const occasion = `${camera.width} ${camera.height} ${scene.anchors.length} ${places.length > 0}`;
      if (occasion !== this.#fitted || !places.every((place) => camera.shows(place))) camera.fit(places);
      this.#fitted = occasion;
    }
    new Painter(freshContext(this.canvas), camera, scene).paint();
  }

  #scene() {
    return this.storeys.view(this.page.scene());
  }

  /** About the selected node, if it is in view. */
  #zoom(factor) {
    const { camera } = this;
    const place = this.page.scene().selected?.place;
    if (place && camera.shows(place)) camera.zoom(factor, camera.toX(place.x), camera.toY(place.y));
    else camera.zoom(factor);
  }

  #click(x, y) {
    const node = this.#nodeAt(x, y);
    const anchors = this.#scene().anchors.map((anchor) => ({ node: anchor.anchor, place: anchor }));
    const anchor = node === null ? this.#nodeAt(x, y, anchors) : null;
    if (!this.page.takeClick?.(this.camera.fromX(x), this.camera.fromY(y), anchor)) this.page.select(node);
  }

  #nodeAt(x, y, nodes = this.#scene().nodes) {
    let [nearest, least] = [null, MapView.REACH];
    for (const { node, place } of nodes) {
      const distance = place ? Math.hypot(this.camera.toX(place.x) - x, this.camera.toY(place.y) - y) : Infinity;
      if (distance < least) [nearest, least] = [node, distance];
    }
    return nearest;
  }

  #step(by) {
    const { nodes, selected } = this.page.scene();
    const ids = nodes.map((node) => node.node).sort(naturally);
    const from = selected ? ids.indexOf(selected.node) : Math.min(-by, 0);
    if (ids.length) this.page.select(ids.at((from + by) % ids.length));
  }

  #key(event) {
    if (event.ctrlKey || event.metaKey || event.altKey || event.target.matches("input:not([type=range]), select, textarea")) return;
    const action = {
      "+": () => this.#zoom(MapView.ZOOM_STEP),
      "=": () => this.#zoom(MapView.ZOOM_STEP),
      "-": () => this.#zoom(1 / MapView.ZOOM_STEP),
      f: () => this.fit(),
      n: () => this.#step(1),
      p: () => this.#step(-1),
      Escape: () => this.page.select(null),
    }[event.key];
    action?.();
  }
}
