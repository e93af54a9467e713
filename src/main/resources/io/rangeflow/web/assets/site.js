"use strict";

/** One fleet's zones, who is in them, and its latest events, as the stream tells them. */
class LiveSite {
  static MOST_EVENTS = 50;
  /** Seconds, at most. An event that is later by more is from before the clock was set back. */
  static DATED_BACK = 1.5;

  zones = [];
  /** By zone, a Map from each node to when it entered. */
  occupancy = new Map();
  events = [];

  occupy(changes) {
    changes.forEach(({ zone, nodes }) => this.occupancy.set(zone, new Map(nodes.map(({ node, since }) => [node, since]))));
  }

  /** One may come twice, where processing is at least once, and one that is dated back comes after later ones. */
  add(event) {
    const others = this.events.filter(({ id }) => id !== event.id).slice(1 - LiveSite.MOST_EVENTS);
    const before = others.findLastIndex(({ time }) => time <= event.time || time > event.time + LiveSite.DATED_BACK);
    this.events = others.toSpliced(before + 1, 0, event);
  }
}
