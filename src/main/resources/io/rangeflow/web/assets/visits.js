"use strict";

/** A report's zones and events: its two tables, and who was where at any time. Times start at 0, as in a Recording. */
class Visits {
  /** `page` has select(node), seek(time) and showEvent(event). */
  constructor(page, recording) {
    Object.assign(this, { page, recording });
    this.zones = recording.zones ? readZones(recording.zones) : [];
    this.events = (recording.events ?? []).map((event) => ({ ...event, time: event.time - recording.start }));
    this.complete = this.events.length === recording.event_count;
    byId("zones").hidden = byId("stays-card").hidden = !this.zones.length;
    byId("events").hidden = byId("events-card").hidden = !recording.events;
    byId("events-card").classList.toggle("wide", !this.zones.length);
  }

  /** What a scene needs for the map and the side panel. */
  at(time) {
    const events = this.events.filter((event) => event.time <= time + 1e-6);
    const occupancy = new Map(this.zones.map(({ name }) => [name, new Map()]));
    for (const { event, zone, node, time: since } of events) {
      if (event === "enter") occupancy.get(zone)?.set(node, since);
      if (event === "exit") occupancy.get(zone)?.delete(node);
    }
    const known = this.complete || events.length < this.events.length;
    return { zones: this.zones, events, occupancy: known ? occupancy : null, time, clock: (at) => `${at.toFixed(1)} s` };
  }

  /** For one node, or for all if `id` is undefined. */
  showTables(id) {
    if (!this.recording.events) return;
    const stays = this.recording.stays.filter(({ node }) => id === undefined || node === id);
    const rows = this.zones.flatMap(({ name }) => {
      const own = stays.filter(({ zone }) => zone === name).sort((a, b) => b.spent - a.spent);
      const sum = (key) => own.reduce((total, stay) => total + stay[key], 0);
      const all = { zone: name, who: own.length ? counted(own.length, "node") : "nobody", visits: sum("visits"), spent: sum("spent") };
      return own.length === 1 ? own : [all, ...(this.recording.stays.length > Findings.MOST_ROWS && id === undefined ? [] : own.map((stay) => ({ ...stay, zone: "" })))];
    });
    Findings.fill("stay-table", ["Zone", "Node", "Visits", "Time spent"], rows, "", ({ zone, node, who, visits, spent, inside }) => tableRow([
      zone,
      who ?? element("button", { onclick: () => this.page.select(node) }, node),
      String(visits),
      `${spent < 600 ? `${spent.toFixed(1)} s` : timeSpan(spent)}${inside ? ", and still there" : ""}`,
    ]));
    const events = this.events.filter(({ node, peer }) => id === undefined || node === id || peer === id);
    setText(byId("events-note"), `${id === undefined ? counted(this.recording.event_count, "event") : `Of ${id}`}.${this.complete ? "" : " Only the first are in this report; --events FILE has all."}`);
    Findings.fill("event-table", ["Time", "Node", "Event"], events, "None.", (event) => tableRow([
      element("button", { onclick: () => this.page.showEvent(event) }, `${event.time.toFixed(1)} s`), event.node ?? "", eventWords(event),
    ]));
  }
}
