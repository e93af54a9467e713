"use strict";

/** Draws, redraws and removes zones. The corners are kept as text in the form, and a click on the map adds a line. */
class ZoneEditor {
  #writable = false;
  /** The name of the zone being drawn again, "" for a new one, or null while the form is closed. */
  #editing = null;

  /** `page` has fleetName, site.zones, map, editor and zonePanel. */
  constructor(page) {
    this.page = page;
    this.form = byId("zone-form");
    this.fields = this.form.elements;
    byId("draw-zone").onclick = () => this.#open(undefined);
    byId("redraw-zone").onclick = () => this.#open(page.site.zones.find(({ name }) => name === page.zonePanel.selected));
    byId("remove-zone").onclick = () => this.#remove(page.zonePanel.selected);
    byId("cancel-zone").onclick = () => this.close();
    byId("undo-corner").onclick = () => this.#setLines(this.#lines().slice(0, -1));
    this.form.oninput = () => page.map.redraw();
    this.form.addEventListener("keydown", (event) => event.key === "Escape" && this.close());
    this.form.onsubmit = (event) => {
      event.preventDefault();
      this.#save();
    };
  }

  /** Null while the form is closed; otherwise the corners that can be read so far. */
  get outline() {
    return this.#editing === null ? null : this.#lines().map(ZoneEditor.#corner).filter(Boolean);
  }

  /** `settings` is the answer of api/map. */
  allow(settings) {
    const refusal = settings?.zones_read_only_because;
    this.#writable = settings?.events === true && refusal === null;
    byId("zones").hidden = settings?.events === undefined;
    byId("events").hidden = byId("zone-list-note").hidden = !settings?.events;
    setText(byId("zones-note"), !settings?.events ? "Zones and events are off. Start the service with --events."
      : refusal ? `They cannot be changed here, since ${refusal}.` : "");
    byId("zone-actions").hidden = !this.#writable;
    if (!this.#writable) this.close();
    this.#showForm();
  }

  close() {
    this.#editing = null;
    this.#showForm();
  }

  pick(x, y) {
    this.#setLines([...this.#lines(), this.page.map.pin(x, y).join(", ")]);
  }

  /** A new zone gets the heights of the storey that is shown, but for the bottom of the lowest, where tags lie. */
  #open(zone) {
    const { chosen, plans } = this.page.map.storeys;
    this.page.editor.close();
    this.#editing = zone?.name ?? "";
    const height = (value) => (Number.isFinite(value) ? value : "");
    this.fields.zone.value = this.#editing;
    this.fields.zone.readOnly = zone !== undefined;
    this.fields.minZ.value = height(zone ? zone.minZ : chosen === plans[0] ? NaN : chosen?.min_z);
    this.fields.maxZ.value = height(zone ? zone.maxZ : chosen?.max_z);
    this.#setLines([]);
    this.#showForm();
    if (!zone) this.fields.zone.focus();
  }

  #showForm() {
    this.form.hidden = this.#editing === null;
    byId("draw-zone").hidden = !this.#writable || this.#editing !== null;
    this.page.map.redraw();
  }

  #lines() {
    return this.fields.corners.value.split("\n").filter((line) => line.trim());
  }

  #setLines(lines) {
    this.fields.corners.value = lines.join("\n");
    this.fields.corners.scrollTop = this.fields.corners.scrollHeight;
    setText(byId("zone-error"), "");
    this.page.map.redraw();
  }

  static #corner(line) {
    const numbers = line.trim().split(/\s*[,;\s]\s*/).map((word) => (word ? Number(word) : NaN));
    return numbers.length === 2 && numbers.every(Number.isFinite) ? { x: numbers[0], y: numbers[1] } : null;
  }

  async #save() {
    const name = this.#editing || this.fields.zone.value.trim();
    const unread = this.#lines().find((line) => !ZoneEditor.#corner(line));
    const height = (field) => (field.value === "" ? null : field.valueAsNumber);
    const problem = unread !== undefined ? `the corner "${unread}" is not x, y in metres`
      : !this.#editing && this.page.site.zones.some((zone) => zone.name === name) ? `there is a zone ${name} already; select it to draw it again`
      : await this.#send("POST", "", {
        type: "Feature",
        properties: { name, min_z: height(this.fields.minZ), max_z: height(this.fields.maxZ) },
        geometry: { type: "Polygon", coordinates: [this.outline.map(({ x, y }) => [x, y])] },
      });
    setText(byId("zone-error"), problem ? `Not saved: ${problem}.` : "");
    if (!problem) this.close();
  }

  async #remove(name) {
    if (!confirm(`Remove the zone ${name}?`)) return;
    const problem = await this.#send("DELETE", `/${encodeURIComponent(name)}`);
    setText(byId("zones-note"), problem ? `Not removed: ${problem}.` : "");
  }

  #send(method, path, body) {
    return write(method, `api/zones${path}?${new URLSearchParams({ fleet: this.page.fleetName })}`, body);
  }
}
