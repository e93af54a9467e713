"use strict";

/** A list of buttons, one a device. Rows are kept and changed in place, so that focus and clicks survive updates. */
class DeviceList {
  #rows = new Map();

  constructor(target, onSelect) {
    Object.assign(this, { target, onSelect });
  }

  /** Each entry is {id, name, title, kind, tint, words}. */
  show(entries, selectedId) {
    const wanted = new Set(entries.map((entry) => entry.id));
    for (const [id, row] of this.#rows) {
      if (!wanted.has(id) && this.#rows.delete(id)) row.remove();
    }
    entries.forEach(({ id, name = id, title = id, kind, tint = kind, words }, index) => {
      if (!this.#rows.has(id)) this.#rows.set(id, this.#row(id));
      const row = this.#rows.get(id);
      const button = row.firstChild;
      if (row.dataset.status !== tint) button.firstChild.replaceWith(symbol(kind, tint));
      row.dataset.status = tint;
      button.title = `${title}: ${words}`;
      button.ariaCurrent = String(id === selectedId);
      setText(button.children[1], name);
      setText(button.lastChild, words);
      if (this.target.children[index] !== row) this.target.insertBefore(row, this.target.children[index] ?? null);
    });
  }

  #row(id) {
    const parts = [element("i"), element("b"), element("span", { className: "muted" })];
    return element("li", {}, element("button", { className: "row", onclick: () => this.onSelect(id) }, ...parts));
  }
}

/** The side of the map: what is faulty or lost, the selected node's numbers and links, and all nodes. */
class Panel {
  static MOST_LISTED = 150;
  static TROUBLES = ["faulty", "lost", "unanchored"];

  constructor(onSelect) {
    this.attention = new DeviceList(byId("attention"), onSelect);
    this.all = new DeviceList(byId("nodes"), onSelect);
    byId("deselect").onclick = () => onSelect(null);
  }

  /** The nodes whose id, name or kind holds the query, an exact match first. */
  static matches(nodes, query) {
    const wanted = query.trim().toLowerCase();
    const exact = (node) => node.node.toLowerCase() === wanted;
    return nodes.filter((node) => [node.node, node.name, node.kind].some((text) => text?.toLowerCase().includes(wanted))).sort((a, b) => exact(b) - exact(a) || naturally(a.node, b.node));
  }

  show(scene, query = "") {
    showLegend(byId("legend"), scene);
    this.#showTroubles(scene);
    this.#showNodes(scene, query);
    byId("selection").hidden = !scene.selected || query !== "";
    if (scene.selected) this.#showSelected(scene.selected, scene);
  }

  #showTroubles({ anchors, nodes, faults, selected }) {
    const why = (node) => FAULT_WORDS[faults.get(node.node)] ?? node.reason ?? SYMBOLS[node.status].meaning;
    const troubles = [
      ...anchors
        .filter(({ anchor }) => faults.has(anchor))
        .map(({ anchor }) => ({ id: anchor, kind: "anchor", tint: "faulty", words: `faulty anchor: ${FAULT_WORDS[faults.get(anchor)]}` })),
      ...Panel.TROUBLES.flatMap((status) => Panel.matches(nodes.filter((node) => node.status === status), ""))
        .map((node) => ({ id: node.node, name: node.name, kind: node.status, words: `${node.status}: ${why(node)}` })),
      ...Panel.matches(nodes.filter((node) => faults.get(node.node) === "slip" && !Panel.TROUBLES.includes(node.status)), "")
        .map((node) => ({ id: node.node, name: node.name, kind: node.status, words: FAULT_WORDS.slip })),
    ];
    this.attention.show(troubles.slice(0, Panel.MOST_LISTED), selected?.node);
    byId("all-well").hidden = troubles.length > 0;
  }

  #showNodes({ nodes, selected }, query) {
    const found = Panel.matches(nodes, query);
    this.all.show(found.slice(0, Panel.MOST_LISTED).map((node) => ({ id: node.node, name: node.name, kind: node.status, words: node.status })), selected?.node);
    const more = found.length - Panel.MOST_LISTED;
    setText(byId("nodes-note"), !found.length ? (query ? "No node matches that." : "None yet.")
      : more > 0 ? `And ${counted(more, "other")}.`
      : selected ? "" : "Select a node to see its numbers and its links.");
  }

  #showSelected(node, scene) {
    setText(byId("selected-id"), node.name ?? node.node);
    byId("selected-status").replaceChildren(symbol(node.status), ` ${node.status}`, node.reason ? `: ${node.reason}` : "");
    byId("numbers").replaceChildren(
      ...Panel.#numbers(node, scene.diagnostics)
        .filter(Boolean)
        .flatMap(([name, value]) => [element("dt", {}, name), element("dd", {}, value)]));
    const links = [...scene.links].sort((a, b) => naturally(a.peer, b.peer));
    const widest = Math.max(3 * (scene.diagnostics?.sigma ?? 0), 0.01, ...links.map((link) => Math.abs(link.residual)));
    byId("links").replaceChildren(links.length
      ? table(["Link to", "Range", "Residual", "", "Weight"], links.map((link) => Panel.#linkRow(link, widest)))
      : element("p", { className: "note" }, "No links heard lately."));
  }

  static #numbers(node, learnt) {
    const coordinates = ({ x, y, z }) => `${[x, y, z].filter((v) => v !== undefined).map((v) => v.toFixed(2)).join(", ")} m`;
    const located = node.x !== undefined;
    return [
      node.name && ["Id", node.node],
      node.kind && ["Kind", node.kind],
      located ? ["Position", coordinates(node)] : node.place && ["Last located at", coordinates(node.place)],
      node.latitude !== undefined && ["WGS84", `${node.latitude.toFixed(7)}, ${node.longitude.toFixed(7)}`],
      located && ["Accuracy (95%)", metres(node.accuracy)],
      located && node.error !== undefined && ["True error", metres(node.error)],
      node.vx !== undefined && ["Speed", `${Math.hypot(node.vx, node.vy, node.vz ?? 0).toFixed(2)} m/s`],
      node.heading !== undefined && ["Heading", `${Math.round((node.heading * 180) / Math.PI)}° from the x axis`],
      learnt && ["Range noise", metres(learnt.sigma)],
      learnt && ["Range bias", `${signed(learnt.offset)} m, × ${learnt.scale.toFixed(3)}`],
    ];
  }

  static #linkRow(link, widest) {
    const fill = element("i");
    const share = (50 * Math.abs(link.residual)) / widest;
    Object.assign(fill.style, { width: `${share}%`, left: `${link.residual < 0 ? 50 - share : 50}%` });
    const distrusted = link.weight < Painter.DISTRUSTED;
    const residual = hasResidual(link) ? signed(link.residual) : "–";
    const bar = element("span", { className: "bar" }, fill);
    return tableRow([link.peer, link.range.toFixed(2), residual, bar, link.weight < 0.005 ? "left out" : percent(link.weight)], distrusted ? "bad" : "");
  }
}
