"use strict";

/** One fleet's past, up to the time `end`, fetched a stretch at a time as it is asked for. */
class Past {
  /** A stretch is as many seconds as hold this many node-seconds, within the bounds below. */
  static NODE_SECONDS = 600;
  static STRETCH_SECONDS = [1, 30];
  static MOST_STRETCHES = 12;
  static MOST_EVENTS = 30000;
  static TRAIL_SECONDS = 5;
  static RETRY_MS = 1000;

  /** Why the last request failed, or "". */
  problem = "";
  /** By number, each a Map from node to its positions. */
  #stretches = new Map();
  #fetching = false;
  #events = null;
  #eventsFrom = Infinity;
  #complete = false;

  /** `live` is the LiveFleet, and `site` the LiveSite, or null if events are off. */
  constructor(fleetName, live, site, end, onChange) {
    Object.assign(this, { fleetName, live, site, end, onChange });
    const [least, most] = Past.STRETCH_SECONDS;
    this.stretch = Math.min(Math.max(Math.floor(Past.NODE_SECONDS / Math.max(live.nodes.size, 1)), least), most);
  }

  /** The time of the fleet's first position from `from` on, or undefined. */
  async firstAfter(from) {
    const { items } = await this.#read("positions", { from: from.toFixed(6), to: this.end.toFixed(6), limit: 1 }, 1);
    return items[0]?.time;
  }

  /** What there was at `time`, or null if that has yet to be fetched. Events are fetched from `earliest` on. */
  at(time, earliest) {
    const number = Math.floor(time / this.stretch);
    const missing = [number, number - 1, number + 1].find((one) => !this.#stretches.has(one) && one * this.stretch <= this.end);
    const lacksEvents = this.site && earliest < this.#eventsFrom;
    if (!this.#fetching && (missing !== undefined || lacksEvents)) this.#fetch(lacksEvents ? () => this.#loadEvents(earliest) : () => this.#load(missing));
    const [before, own] = [this.#stretches.get(number - 1), this.#stretches.get(number)];
    if (!before || !own || lacksEvents) return null;
    const nodes = [...new Set([...before.keys(), ...own.keys()])]
      .map((id) => this.#node([...(before.get(id) ?? []), ...(own.get(id) ?? [])], time))
      .filter(Boolean);
    const events = this.#events?.filter((event) => event.time <= time) ?? [];
    const faults = new Map(nodes.flatMap((node) => node.faults.map((fault) => [fault.device, fault.kind])));
    return { nodes, faults, events, occupancy: this.#complete ? this.#occupancy(time) : null, time };
  }

  #node(samples, time) {
    const upTo = samples.slice(0, Recording.indexAt(samples, time) + 1);
    if (!upTo.length) return null;
    const latest = upTo.at(-1);
    const fixed = latest.x !== undefined ? latest : upTo.findLast((sample) => sample.x !== undefined && sample.status !== "ambiguous");
    const { name, kind } = this.live.nodes.get(upTo[0].node) ?? {};
    const trail = upTo.filter((sample) => sample.status === "good" && time - sample.time < Past.TRAIL_SECONDS);
    return { ...latest, name, kind, place: fixed && { x: fixed.x, y: fixed.y, z: fixed.z }, trail };
  }

  /** Who was where is who is where now, with the events since then undone. */
  #occupancy(time) {
    const occupancy = new Map([...this.present].map(([zone, nodes]) => [zone, new Map(nodes)]));
    for (const { event, zone, node, time: at, duration } of this.#events.toReversed()) {
      if (at <= time || zone === undefined) continue;
      if (!occupancy.has(zone)) occupancy.set(zone, new Map());
      if (event === "enter") occupancy.get(zone).delete(node);
      else occupancy.get(zone).set(node, at - duration);
    }
    return occupancy;
  }

  /** One request at a time, so that dragging the slider asks only for where it rests. */
  async #fetch(load) {
    this.#fetching = true;
    try {
      await load();
      this.problem = "";
    } catch (failure) {
      this.problem = failure.message;
      await new Promise((resolve) => setTimeout(resolve, Past.RETRY_MS));
    }
    this.#fetching = false;
    this.onChange();
  }

  async #load(number) {
    const [from, to] = [number * this.stretch, (number + 1) * this.stretch];
    const byNode = new Map();
    for (const position of (await this.#read("positions", { from, to }, Infinity)).items.filter(({ time }) => time < to)) {
      if (!byNode.has(position.node)) byNode.set(position.node, []);
      byNode.get(position.node).push(position);
    }
    byNode.forEach((samples) => samples.sort((a, b) => a.time - b.time));
    const furthest = [...this.#stretches.keys()].sort((a, b) => Math.abs(b - number) - Math.abs(a - number))[0];
    if (this.#stretches.size >= Past.MOST_STRETCHES) this.#stretches.delete(furthest);
    this.#stretches.set(number, byNode);
  }

  /** The occupancy is copied first, so that the events hold every change that led to it. */
  async #loadEvents(from) {
    const present = new Map(this.site.occupancy);
    const { items, complete } = await this.#read("events", { from: from.toFixed(6) }, Past.MOST_EVENTS);
    this.present = present;
    this.#events = items.sort((a, b) => a.time - b.time);
    this.#complete = complete;
    this.#eventsFrom = from;
  }

  async #read(of, query, most) {
    const items = [];
    let cursor = null;
    do {
      const address = `api/history?${new URLSearchParams({ of, fleet: this.fleetName, limit: 10000, ...query, ...(cursor && { cursor }) })}`;
      const response = await fetch(address).catch(() => Promise.reject(new Error("Rangeflow does not answer")));
      const page = await response.json();
      if (!response.ok) throw new Error(page.error);
      items.push(...page[of]);
      cursor = page.next;
    } while (cursor && items.length < most);
    return { items, complete: !cursor };
  }
}
