"use strict";
// Building elements and wording numbers. Text only ever becomes text nodes, so an id can never be markup.

const byId = (id) => document.getElementById(id);

/** An element with these properties. Strings among the children are text. */
function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter((child) => child !== null));
  return made;
}

/** Leaves an element alone if its text is right already, which keeps screen readers and selections undisturbed. */
function setText(target, text) {
  if (target.textContent !== text) target.textContent = text;
}

function table(headings, rows) {
  const head = element("tr", {}, ...headings.map((text) => element("th", { scope: "col" }, text)));
  return element("table", {}, element("thead", {}, head), element("tbody", {}, ...rows));
}

function tableRow(cells, className = "") {
  return element("tr", { className }, ...cells.map((cell) => element("td", {}, cell)));
}

/** Sends a change to the API, and gives why it was not made, or "". */
async function write(method, address, body) {
  try {
    const response = await fetch(address, { method, body: body && JSON.stringify(body) });
    return response.ok ? "" : (await response.json()).error;
  } catch {
    return "Rangeflow does not answer";
  }
}

const metres = (value) => `${value.toFixed(Math.abs(value) < 100 ? 2 : 0)} m`;
const signed = (value, decimals = 2) => (value < -0.5 / 10 ** decimals ? "−" : "+") + Math.abs(value).toFixed(decimals);
const percent = (share) => `${Math.round(100 * share)}%`;
const counted = (number, noun) => `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;

/** Puts n2 before n10. */
const naturally = new Intl.Collator("en", { numeric: true }).compare;

/** The least of 1, 2, 5, 10, 20... that is at least `size`. */
function roundStep(size) {
  const power = 10 ** Math.floor(Math.log10(size));
  return [1, 2, 5, 10].find((factor) => factor * power >= size) * power;
}

/** A multiple of `step` with just the decimals that the step needs. */
const tickLabel = (value, step) => value.toFixed(Math.max(0, -Math.floor(Math.log10(step))));

/** Matches a canvas's pixels to its size on the page, and returns a cleared context that draws in CSS pixels. */
function freshContext(canvas) {
  const ratio = window.devicePixelRatio;
  const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((size) => Math.round(size * ratio));
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const context = canvas.getContext("2d");
  context.setTransform(ratio, 0, 0, ratio, 0, 0);
  context.globalAlpha = 1;
  context.clearRect(0, 0, canvas.clientWidth, canvas.clientHeight);
  return context;
}

const darkMode = matchMedia("(prefers-color-scheme: dark)");
const colours = new Map();
darkMode.addEventListener("change", () => colours.clear());

/** A colour of the style sheet, for canvases. */
function colour(name) {
  if (!colours.has(name)) colours.set(name, getComputedStyle(document.body).getPropertyValue(`--${name}`).trim());
  return colours.get(name);
}
