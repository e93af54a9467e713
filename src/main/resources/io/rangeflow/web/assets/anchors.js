"use strict";

/** Adds, moves and removes anchors. While its form is open, a click on the map fills in the place. */
class AnchorEditor {
  static MOST_LISTED = 60;

  writable = false;
  /** The anchor being changed, {} for a new one, or null while the form is closed. */
  #editing = null;

  /** `page` has fleetName, fleet.anchors, map, health, zoneEditor and selectAnchor(id). */
  constructor(page) {
    this.page = page;
    this.rows = new DeviceList(byId("anchor-list"), (id) => page.selectAnchor(id));
    this.form = byId("anchor-form");
    this.fields = this.form.elements;
    byId("add-anchor").onclick = () => this.open("");
    byId("cancel-anchor").onclick = () => this.close();
    byId("remove-anchor").onclick = () => this.#send("DELETE");
    this.form.oninput = () => page.map.redraw();
    this.form.addEventListener("keydown", (event) => event.key === "Escape" && this.close());
    this.form.onsubmit = (event) => {
      event.preventDefault();
      const { x, y, z } = this.fields;
      this.#send("PUT", { x: x.valueAsNumber, y: y.valueAsNumber, z: z.value === "" ? null : z.valueAsNumber, offset: this.#editing.offset });
    };
  }

  /** Null while the form is closed; otherwise the anchor as the form has it, with NaN for a place not yet given. */
  get draft() {
    return this.#editing && { anchor: this.fields.anchor.value, x: this.fields.x.valueAsNumber, y: this.fields.y.valueAsNumber };
  }

  /** `settings` is the answer of api/map, which says nothing of writing where the server has no such routes. */
  allow(settings) {
    this.writable = settings?.writable === true;
    byId("anchors").hidden = settings?.writable === undefined;
    setText(byId("anchors-note"), this.writable ? "" : `They cannot be changed here, since ${settings?.read_only_because}.`);
    if (!this.writable) this.close();
  }

  /** Lists the anchors, and after them the ids that ranges name and that have no place yet. */
  list(anchors, unplaced) {
    const placed = anchors.map(({ anchor }) => anchor).sort(naturally).slice(0, AnchorEditor.MOST_LISTED);
    const offered = this.writable ? unplaced.filter((id) => !anchors.some(({ anchor }) => anchor === id)) : [];
    byId("anchors").classList.toggle("wanted", (this.writable && anchors.length < 3) || (offered.length > 0 && this.page.health.findings.length > 0));
    byId("add-anchor").hidden = !this.writable || this.#editing !== null;
    this.rows.show([
      ...placed.map((id) => ({ id, kind: "anchor", words: "an anchor" })),
      ...offered.map((id) => ({ id, name: `Place ${id}`, kind: "anchor", tint: "accent", words: "ranged to, and not yet placed" })),
    ], this.draft?.anchor);
  }

  open(id) {
    const { anchors } = this.page.fleet;
    const known = anchors.find(({ anchor }) => anchor === id);
    this.page.zoneEditor.close();
    this.#editing = known ?? {};
    const values = { anchor: id, x: known?.x, y: known?.y, z: (known ?? anchors[0])?.z };
    for (const [name, value] of Object.entries(values)) this.fields[name].value = value ?? "";
    this.fields.anchor.readOnly = known !== undefined;
    byId("remove-anchor").hidden = known === undefined;
    this.#say("");
    this.form.hidden = false;
    if (!id) this.fields.anchor.focus();
    this.page.map.redraw();
  }

  close() {
    this.#editing = null;
    this.form.hidden = true;
    this.page.map.redraw();
  }

  pick(x, y) {
    [this.fields.x.value, this.fields.y.value] = this.page.map.pin(x, y);
    this.page.map.redraw();
  }

  #say(problem) {
    setText(byId("anchor-error"), problem);
  }

  async #send(method, anchor) {
    const id = this.fields.anchor.value.trim();
    if (method === "PUT" && !this.#editing.anchor && this.page.fleet.anchors.some((other) => other.anchor === id)) {
      return this.#say(`There is an anchor ${id} already. Select it to move it.`);
    }
    const address = `api/anchors/${encodeURIComponent(id)}?${new URLSearchParams({ fleet: this.page.fleetName })}`;
    const problem = await write(method, address, anchor);
    if (problem) return this.#say(`Not saved: ${problem}.`);
    this.close();
    if (anchor && !this.page.map.camera.shows(anchor)) this.page.map.fit();
  }
}
