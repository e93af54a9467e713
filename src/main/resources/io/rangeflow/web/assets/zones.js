"use strict";
// Zones and events, as the live map and the report both show them.

/** From a GeoJSON feature of the API. A zone in degrees has no rings until its fleet has a place on the Earth. */
function readZone({ properties, geometry, local_geometry }) {
  const shape = properties.crs === "WGS84" ? local_geometry : geometry;
  const rings = !shape ? [] : shape.type === "Polygon" ? shape.coordinates : shape.coordinates.flat();
  return {
    name: properties.name,
    minZ: properties.min_z ?? -Infinity,
    maxZ: properties.max_z ?? Infinity,
    rings: rings.map((ring) => ring.map(([x, y]) => ({ x, y }))),
  };
}

const readZones = (collection) => collection.features.map(readZone).sort((a, b) => naturally(a.name, b.name));

function timeSpan(seconds) {
  const whole = Math.round(seconds);
  return seconds < 10 ? `${seconds.toFixed(1)} s` : whole < 120 ? `${whole} s` : whole < 7200 ? `${Math.round(whole / 60)} min`
    : whole < 172800 ? `${(whole / 3600).toFixed(1)} h` : `${Math.round(whole / 86400)} days`;
}

/** A fleet's clock may count from 1970, or from whenever its devices started. */
const isUnixTime = (seconds) => seconds > 1e9;

function timeOfDay(seconds) {
  if (!isUnixTime(seconds)) return `${seconds.toFixed(1)} s`;
  const moment = new Date(1000 * seconds);
  const today = moment.toDateString() === new Date().toDateString();
  return `${today ? "" : `${moment.toLocaleDateString([], { month: "short", day: "numeric" })} `}${moment.toLocaleTimeString([], { hourCycle: "h23" })}`;
}

/** What follows the node's name. */
function eventWords({ event, zone, peer, within, duration, detail }, nameOf = (id) => id) {
  const after = duration === undefined ? "" : ` after ${timeSpan(duration).replace(" ", "\u00a0")}`;
  const words = {
    enter: `entered ${zone}`,
    exit: `left ${zone}${after}`,
    near: `came within ${within} m of ${nameOf(peer)}`,
    apart: `parted from ${nameOf(peer)}${after}`,
    lost: "was lost",
    found: `was found${after}`,
    faulty: "turned faulty",
    healed: `healed${after}`,
    silent: "fell silent",
    resumed: `resumed${after}`,
  }[event] ?? event;
  return detail ? `${words} (${detail})` : words;
}

const EVENT_TINTS = { enter: "zone", exit: "zone", near: "ambiguous", lost: "lost", silent: "lost", faulty: "faulty" };

/** The side panel's zones with their counts, who is in the selected one, and the latest events. */
class ZonePanel {
  static MOST_ZONES = 100;
  static MOST_EVENTS = 30;
  static MOST_OCCUPANTS = 100;

  /** The name of the zone that is selected, or null. */
  selected = null;

  /** `page` has map, select(id) and showEvent(event). */
  constructor(page) {
    this.page = page;
    this.zones = new DeviceList(byId("zone-list"), (name) => this.select(name === this.selected ? null : name));
    this.occupants = new DeviceList(byId("occupants"), (id) => page.select(id));
    this.events = new DeviceList(byId("event-list"), (id) => page.showEvent(this.listed.find((event) => event.id === id)));
  }

  select(name) {
    this.selected = name;
    const scene = this.page.scene();
    this.page.map.reveal(scene.zones.find((zone) => zone.name === name)?.rings[0]?.[0]);
    this.show(scene);
  }

  /** The scene has zones, occupancy (by zone, a Map from node to when it entered; null if unknown), events and time. */
  show({ zones, occupancy, events, nodes, time, clock = timeOfDay }) {
    const known = new Map(nodes.map((node) => [node.node, node]));
    const nameOf = (id) => known.get(id)?.name ?? id;
    const count = (zone) => occupancy?.get(zone.name)?.size ?? 0;
    const listed = zones.length > ZonePanel.MOST_ZONES ? [...zones].sort((a, b) => count(b) - count(a)).slice(0, ZonePanel.MOST_ZONES) : zones;
    this.zones.show(listed.map((zone) => ({
      id: zone.name, kind: "zone", words: !zone.rings.length ? "needs --origin" : occupancy ? String(count(zone)) : "",
    })), this.selected);
    setText(byId("zone-list-note"), !zones.length ? "None yet." : zones.length > listed.length ? `The fullest of ${counted(zones.length, "zone")}.` : "");

    const zone = zones.find(({ name }) => name === this.selected);
    byId("zone").hidden = !zone;
    if (zone) this.#showZone(zone, [...(occupancy?.get(zone.name) ?? [])], known, time);

    this.listed = events.slice(-ZonePanel.MOST_EVENTS).reverse();
    this.events.show(this.listed.map((event) => ({
      id: event.id,
      title: clock(event.time),
      name: clock(event.time),
      kind: "good",
      tint: EVENT_TINTS[event.event] ?? "coasting",
      words: `${event.node === undefined ? "The fleet" : nameOf(event.node)} ${eventWords(event, nameOf)}`,
    })));
    byId("no-events").hidden = events.length > 0;
  }

  #showZone({ name, minZ, maxZ }, inside, known, time) {
    const heights = [minZ > -Infinity ? `from ${minZ} m` : "", maxZ < Infinity ? `below ${maxZ} m` : ""].filter(Boolean).join(", ");
    setText(byId("zone-note"), `${inside.length ? counted(inside.length, "node") : "Nobody"} in ${name}${heights ? ` (${heights})` : ""}.`);
    this.occupants.show(inside.sort(([a], [b]) => naturally(a, b)).slice(0, ZonePanel.MOST_OCCUPANTS).map(([id, since]) => {
      const status = known.get(id)?.status ?? "lost";
      const stay = since === null || !Number.isFinite(time) ? "" : `for ${timeSpan(Math.max(time - since, 0))}`;
      return { id, name: known.get(id)?.name, kind: status, words: [stay, status === "good" ? "" : status].filter(Boolean).join(", ") };
    }));
  }
}
