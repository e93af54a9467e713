"use strict";
// Each status has a shape as well as a colour, so that none depends on telling colours apart.

const STATUSES = ["good", "ambiguous", "coasting", "lost", "unanchored", "faulty"];

/** Paths in a box from -7 to 7. An outline is stroked; the rest are filled. */
const SYMBOLS = {
  good: { path: "M-5 0a5 5 0 1 0 10 0a5 5 0 1 0-10 0", meaning: "The ranges fix it in one place" },
  ambiguous: { path: "M0-6.5L6.5 0L0 6.5L-6.5 0Z", meaning: "The ranges fit more than one place" },
  coasting: { path: "M-4.5 0a4.5 4.5 0 1 0 9 0a4.5 4.5 0 1 0-9 0", outline: true, meaning: "No range lately; predicted" },
  lost: { path: "M-4.5-4.5h9v9h-9Z", outline: true, meaning: "Shown where it was last located" },
  unanchored: { path: "M-5.5-2h11v4h-11Z", meaning: "No chain of ranges leads to an anchor" },
  faulty: { path: "M-6-3.5L-3.5-6L0-2.5L3.5-6L6-3.5L2.5 0L6 3.5L3.5 6L0 2.5L-3.5 6L-6 3.5L-2.5 0Z", meaning: "Its ranges are left out" },
  anchor: { path: "M0-6.5L6.5 5H-6.5Z", meaning: "A device at a known place" },
  zone: { path: "M-5.5-4.5h11v9h-11Z", outline: true, meaning: "A zone" },
  truth: { path: "M-5 0H5M0-5V5", outline: true, meaning: "Where it really is" },
};

const FAULT_WORDS = {
  noisy: "its ranges scatter widely",
  short: "its ranges read too short",
  long: "its ranges read too long",
  moved: "it has moved, or bears another's id",
  clock: "its clock is off, so its time differences are left out",
  slip: "its odometry disagrees with its ranges, and is left out",
};

/** A symbol for use in text. */
function symbol(kind, tint = kind) {
  const namespace = "http://www.w3.org/2000/svg";
  const image = document.createElementNS(namespace, "svg");
  const shape = image.appendChild(document.createElementNS(namespace, "path"));
  image.setAttribute("viewBox", "-7 -7 14 14");
  image.setAttribute("class", "symbol");
  image.setAttribute("aria-hidden", "true");
  shape.setAttribute("d", SYMBOLS[kind].path);
  const paint = `var(--${tint})`;
  Object.assign(shape.style, SYMBOLS[kind].outline ? { fill: "none", stroke: paint, strokeWidth: 1.8 } : { fill: paint });
  return image;
}

const sprites = new Map();

/** Copying a small image is many times faster than filling a path, which tells with thousands of nodes. */
function drawSymbol(context, kind, x, y, size, tint = kind) {
  const pixels = Math.ceil(size * window.devicePixelRatio);
  const key = `${kind} ${colour(tint)} ${pixels}`;
  if (!sprites.has(key)) {
    const pen = element("canvas", { width: pixels, height: pixels }).getContext("2d");
    const path = new Path2D(SYMBOLS[kind].path);
    pen.setTransform(pixels / 16, 0, 0, pixels / 16, pixels / 2, pixels / 2);
    Object.assign(pen, { strokeStyle: colour("map"), lineWidth: SYMBOLS[kind].outline ? 3 : 2, lineJoin: "round" });
    pen.stroke(path);
    Object.assign(pen, { strokeStyle: colour(tint), fillStyle: colour(tint), lineWidth: 1.8 });
    if (SYMBOLS[kind].outline) pen.stroke(path);
    else pen.fill(path);
    sprites.set(key, pen.canvas);
  }
  context.drawImage(sprites.get(key), x - size / 2, y - size / 2, size, size);
}

/** The key to the map, with how many of each there are. */
function showLegend(target, scene) {
  const counts = new Map([["anchor", scene.anchors.length], ...STATUSES.map((status) => [status, 0])]);
  for (const node of scene.nodes) counts.set(node.status, counts.get(node.status) + 1);
  const withTruth = scene.nodes.some((node) => node.truth);
  const shown = JSON.stringify([...counts, withTruth]);
  if (target.dataset.shown === shown) return;
  target.dataset.shown = shown;
  const item = (kind, ...words) => element("li", { title: SYMBOLS[kind].meaning }, symbol(kind), ...words);
  target.replaceChildren(
    ...[...counts].map(([kind, count]) => Object.assign(
      item(kind, element("b", {}, count.toLocaleString("en")), kind === "anchor" && count !== 1 ? "anchors" : kind),
      { className: count || kind === "anchor" ? "" : "spare" })),
    ...(withTruth ? [item("truth", "truth")] : []),
    element("li", { className: "spare" }, "Ellipse: 95% uncertainty, if larger than the symbol"));
}
