"use strict";

/**
 * Draws a scene: {anchors, nodes, faults, selected, links, tracks, floorPlan, zones, occupancy, draft, outline}.
 * A node is a position as the API gives it, with `place`, where to draw it, and `trail`, a list of places; null in a trail is a gap.
 */
class Painter {
  /** The 95% contour of a two-dimensional Gaussian, in standard deviations. */
  static CONTOUR = 2.4477;
  /** With more nodes than this in view, the symbols shrink, and labels and trails would only hide them. */
  static CROWD = 250;
  /** A link that counted for less than this is drawn as left out. */
  static DISTRUSTED = 0.25;

  constructor(context, camera, scene) {
    Object.assign(this, { context, camera, scene });
    this.visible = scene.nodes.filter((node) => node.place && camera.shows(node.place, 40));
    this.crowded = this.visible.length > Painter.CROWD;
    this.taken = [];
    Object.assign(context, { lineJoin: "round", lineCap: "round", textBaseline: "middle", textAlign: "left" });
  }

  paint() {
    const { scene } = this;
    if (scene.floorPlan) this.floorPlan(scene.floorPlan);
    this.grid();
    const zones = scene.zones.filter((zone) => this.touches(zone.rings.flat()));
    zones.forEach((zone) => this.zone(zone));
    for (const track of scene.tracks ?? []) this.line(track.places, track.tint, track.width, track.opacity);
    const detailed = this.crowded ? this.visible.filter((node) => node === scene.selected) : this.visible;
    detailed.forEach((node) => this.trail(node));
    this.visible.forEach((node) => this.ellipse(node));
    if (scene.selected?.place) this.links(scene.selected.place);
    zones.forEach((zone) => this.zoneLabel(zone));
    this.labels();
    this.symbols(detailed);
    if (Number.isFinite(scene.draft?.x + scene.draft?.y)) this.draft(scene.draft);
    if (scene.outline) this.outline(scene.outline);
    this.scaleBar();
  }

  /** Whether the box around these places is in view. */
  touches(places) {
    const { camera } = this;
    const some = (test) => places.some((place) => test(camera.toX(place.x), camera.toY(place.y)));
    return some((x) => x > 0) && some((x) => x < camera.width) && some((x, y) => y > 0) && some((x, y) => y < camera.height);
  }

  zone({ name, rings }) {
    const selected = name === this.scene.selectedZone;
    this.area(rings, "zone", selected ? 0.22 : this.scene.occupancy?.get(name)?.size ? 0.11 : 0.04);
    rings.forEach((ring) => this.line(ring, "zone", selected ? 2.5 : 1.2, 0.8));
  }

  area(rings, tint, opacity) {
    const { context, camera } = this;
    context.beginPath();
    for (const ring of rings) ring.forEach(({ x, y }, i) => context[i ? "lineTo" : "moveTo"](camera.toX(x), camera.toY(y)));
    Object.assign(context, { fillStyle: colour(tint), globalAlpha: opacity });
    context.fill("evenodd");
    context.globalAlpha = 1;
  }

  /** Inside its top left corner. A zone that is too small for its name shows only its count, if it is not empty. */
  zoneLabel({ name, rings }) {
    const { context, camera } = this;
    const corner = rings[0].reduce((best, place) => (place.y - place.x > best.y - best.x ? place : best));
    const room = (rings[0].reduce((east, { x }) => Math.max(east, x), corner.x) - corner.x) * camera.scale;
    const count = this.scene.occupancy ? this.scene.occupancy.get(name)?.size ?? 0 : null;
    context.font = "600 12px system-ui, sans-serif";
    const text = [shortened(name) + (count === null ? "" : ` · ${count}`), count ? String(count) : ""]
      .find((words) => context.measureText(words).width + 8 < room || name === this.scene.selectedZone);
    const box = { left: camera.toX(corner.x) + 6, y: camera.toY(corner.y) + 12 };
    if (!text) return;
    box.right = box.left + context.measureText(text).width;
    while (!this.isFree(box) && box.y < camera.toY(corner.y) + 50) box.y += 15;
    this.text(text, box, "zone");
  }

  /** A zone that is being drawn. */
  outline(corners) {
    this.area([corners], "accent", 0.12);
    this.line(corners, "accent", 2, 1);
    if (corners.length > 2) this.line([corners.at(-1), corners[0]], "accent", 2, 1, [4, 5]);
    corners.forEach((corner) => this.ring(corner, 3, "accent", false));
  }

  /** Where an anchor would be if it were saved. */
  draft(place) {
    this.ring(place, 15, "accent", false);
    drawSymbol(this.context, "anchor", this.camera.toX(place.x), this.camera.toY(place.y), 19, "accent");
  }

  floorPlan({ image, bounds: [west, south, east, north] }) {
    const { context, camera } = this;
    if (!image.complete || !image.naturalWidth) return;
    context.globalAlpha = 0.55;
    context.drawImage(image, camera.toX(west), camera.toY(north), (east - west) * camera.scale, (north - south) * camera.scale);
    context.globalAlpha = 1;
  }

  grid() {
    const { context, camera } = this;
    const step = roundStep(70 / camera.scale);
    Object.assign(context, { font: "10px system-ui, sans-serif" });
    const rule = (x, y, width, height, label, labelX, labelY) => {
      context.fillStyle = colour("grid");
      if (!this.scene.floorPlan) context.fillRect(x, y, width, height);
      context.fillStyle = colour("coasting");
      context.fillText(label, labelX, labelY);
    };
    for (let i = Math.ceil(camera.fromX(24) / step); camera.toX(i * step) < camera.width; i++) {
      const x = Math.round(camera.toX(i * step));
      rule(x, 0, 1, camera.height, tickLabel(i * step, step), x + 3, camera.height - 8);
    }
    for (let i = Math.ceil(camera.fromY(camera.height - 12) / step); camera.toY(i * step) > 0; i++) {
      const y = Math.round(camera.toY(i * step));
      rule(0, y, camera.width, 1, tickLabel(i * step, step), 4, y - 7);
    }
  }

  line(places, tint, width, opacity, dashes = []) {
    const { context, camera } = this;
    context.beginPath();
    places.forEach((place, i) => {
      if (place) context[places[i - 1] ? "lineTo" : "moveTo"](camera.toX(place.x), camera.toY(place.y));
    });
    Object.assign(context, { strokeStyle: colour(tint), lineWidth: width, globalAlpha: opacity });
    context.setLineDash(dashes);
    context.stroke();
    context.setLineDash([]);
    context.globalAlpha = 1;
  }

  /** Drawn three times, each from later on, so that it fades with age. */
  trail(node) {
    const places = node.x === undefined ? node.trail : [...node.trail, node.place];
    for (const share of [0, 0.35, 0.7]) {
      this.line(places.slice(share * places.length), node.status === "faulty" ? "faulty" : "good", 2, 0.17);
    }
  }

  ellipse(node) {
    const { context, camera } = this;
    if (node.cov_xx === undefined) return;
    const mean = (node.cov_xx + node.cov_yy) / 2;
    const spread = Math.hypot((node.cov_xx - node.cov_yy) / 2, node.cov_xy);
    const [major, minor] = [mean + spread, mean - spread].map((v) => Painter.CONTOUR * Math.sqrt(Math.max(v, 0)) * camera.scale);
    if (major < 5 || (this.crowded && node !== this.scene.selected && major > 60)) return;
    const tilt = -Math.atan2(2 * node.cov_xy, node.cov_xx - node.cov_yy) / 2;
    context.beginPath();
    context.ellipse(camera.toX(node.place.x), camera.toY(node.place.y), major, minor, tilt, 0, 2 * Math.PI);
    Object.assign(context, { fillStyle: colour(node.status), strokeStyle: colour(node.status), lineWidth: 1, globalAlpha: 0.1 });
    if (major < 200) context.fill();
    context.globalAlpha = 0.45;
    context.stroke();
    context.globalAlpha = 1;
  }

  links(from) {
    const { scene, camera } = this;
    this.linkLabels = [];
    for (const link of scene.links) {
      const to = scene.anchors.find((anchor) => anchor.anchor === link.peer) ?? scene.nodes.find((node) => node.node === link.peer)?.place;
      if (!to) continue;
      const distrusted = link.weight < Painter.DISTRUSTED;
      this.line([from, to], distrusted ? "faulty" : "anchor", distrusted ? 1.6 : 1, distrusted ? 0.85 : 0.35, distrusted ? [5, 5] : []);
      if (distrusted && hasResidual(link)) {
        this.linkLabels.push([`${signed(link.residual, 1)} m`, camera.toX((from.x + to.x) / 2), camera.toY((from.y + to.y) / 2)]);
      }
    }
  }

  symbols(detailed) {
    const { context, camera, scene } = this;
    const put = (kind, place, size, tint) => drawSymbol(context, kind, camera.toX(place.x), camera.toY(place.y), size, tint);
    for (const anchor of scene.anchors.filter((place) => camera.shows(place, 20))) {
      put("anchor", anchor, this.crowded ? 7 : 19, scene.faults.has(anchor.anchor) ? "faulty" : "anchor");
    }
    for (const node of detailed.filter((known) => known.truth)) {
      this.line([node.place, node.truth], "truth", 1, 0.7, [2, 4]);
      put("truth", node.truth, 21);
    }
    for (const node of this.visible) {
      const troubled = node.status === "faulty" || node.status === "lost";
      if (node.heading !== undefined && !this.crowded) this.heading(node);
      if (node.status === "faulty") this.ring(node.place, 17, "faulty", true);
      put(node.status, node.place, troubled ? 18 : this.crowded ? 8 : node.truth ? 14 : 16);
    }
    if (scene.selected?.place) this.ring(scene.selected.place, 13, "text", false);
  }

  /** An arrowhead just outside the node's symbol, pointing the way that it faces. */
  heading({ place, heading, status }) {
    const { context, camera } = this;
    context.save();
    context.translate(camera.toX(place.x), camera.toY(place.y));
    context.rotate(-heading);
    context.fillStyle = colour(status);
    context.fill(new Path2D("M14 0L6.5-4.5L8 0L6.5 4.5Z"));
    context.restore();
  }

  ring(place, radius, tint, filled) {
    const { context, camera } = this;
    context.beginPath();
    context.arc(camera.toX(place.x), camera.toY(place.y), radius, 0, 2 * Math.PI);
    Object.assign(context, { fillStyle: colour(tint), strokeStyle: colour(tint), lineWidth: 1.5, globalAlpha: filled ? 0.16 : 1 });
    context[filled ? "fill" : "stroke"]();
    context.globalAlpha = 1;
  }

  /** The most wanted first, since a label that would cover another is left out. */
  labels() {
    const { scene, camera } = this;
    const beside = (place, text, tint, strong) => this.label(text, camera.toX(place.x), camera.toY(place.y), tint, strong ? 17 : 9);
    for (const place of this.crowded ? [] : [...this.visible.map((node) => node.place), ...scene.anchors.filter((at) => camera.shows(at))]) {
      this.taken.push({ left: camera.toX(place.x) - 5, right: camera.toX(place.x) + 5, y: camera.toY(place.y) });
    }
    const stands = (node) => node === scene.selected || node.status === "faulty" || node.status === "lost";
    for (const node of this.visible.filter(stands).sort((a, b) => (b === scene.selected) - (a === scene.selected)).slice(0, 40)) {
      const located = node.x !== undefined;
      beside(node.place, shortened(node.name ?? node.node) + (located ? "" : ` · ${node.status}, last seen here`), located ? "text" : node.status, true);
    }
    for (const [text, x, y] of this.linkLabels ?? []) this.label(text, x, y, "faulty", 3);
    if (this.crowded) return;
    for (const anchor of scene.anchors.filter((place) => camera.shows(place)).slice(0, Painter.CROWD)) {
      const faulty = scene.faults.has(anchor.anchor);
      beside(anchor, shortened(anchor.anchor) + (faulty ? " · faulty" : ""), faulty ? "faulty" : "anchor", faulty);
    }
    this.visible.filter((node) => !stands(node)).forEach((node) => beside(node.place, shortened(node.name ?? node.node), "muted", false));
  }

  /** At the first free corner of the point, `gap` pixels aside. One that stands further off is bold, and always shown. */
  label(text, x, y, tint, gap) {
    const { context } = this;
    const strong = gap > 10;
    context.font = `${strong ? "600 13px" : "11px"} system-ui, sans-serif`;
    const width = context.measureText(text).width;
    const corners = [x + gap, x - gap - width].flatMap((left) => [y - 7, y + 8].map((middle) => ({ left, right: left + width, y: middle })));
    const inView = corners.filter((box) => box.left > 0 && box.right < this.camera.width);
    const box = inView.find((one) => this.isFree(one)) ?? (strong ? inView[0] : null);
    if (box) this.text(text, box, tint);
  }

  isFree(box) {
    return !this.taken.some((other) => box.left < other.right && box.right > other.left && Math.abs(box.y - other.y) < 11);
  }

  text(text, box, tint) {
    const { context } = this;
    this.taken.push(box);
    Object.assign(context, { strokeStyle: colour("map"), lineWidth: 3, fillStyle: colour(tint) });
    context.strokeText(text, box.left, box.y);
    context.fillText(text, box.left, box.y);
  }

  scaleBar() {
    const { context, camera } = this;
    const length = roundStep(50 / camera.scale);
    const [right, y] = [camera.width - 14, camera.height - 22];
    const left = right - length * camera.scale;
    Object.assign(context, { fillStyle: colour("text"), font: "12px system-ui, sans-serif", textAlign: "center" });
    context.fillRect(left, y, right - left, 2);
    [left, right - 2].forEach((x) => context.fillRect(x, y - 5, 2, 5));
    context.fillText(length >= 1000 ? `${length / 1000} km` : `${tickLabel(length, length)} m`, (left + right) / 2, y - 9);
  }
}

/** A range that was left out before anything was known to hold it against has none. */
const hasResidual = (link) => link.residual !== null && (link.residual !== 0 || link.weight > 0);

const shortened = (id) => (id.length > 24 ? `${id.slice(0, 11)}…${id.slice(-12)}` : id);
