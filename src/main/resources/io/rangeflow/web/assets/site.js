"use strict";

/** One fleet's zones, who is in them, and its latest events, as the stream tells them. */
class LiveSite {
  static MOST_EVENTS = 50;

  zones = [];
  /** By zone, a Map from each node to when it entered. */
  occupancy = new Map();
  events = [];

  occupy(changes) {
    changes.forEach(({ zone, nodes }) => this.occupancy.set(zone, new Map(nodes.map(({ node, since }) => [node, since]))));
  }

  /** One that was redone after a failure may come twice, where processing is at least once. */
  add(event) {
    this.events = [...this.events.filter(({ id }) => id !== event.id).slice(1 - LiveSite.MOST_EVENTS), event];
  }
}
