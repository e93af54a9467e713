"use strict";

/** One fleet as the live map knows it: the latest positions, gliding from one to the next, and their trails. */
class LiveFleet {
  static TRAIL_SECONDS = 10;
  static TRAIL_STEP_SECONDS = 0.3;
  /** A node that would have to move faster than this, in m/s, has jumped: it neither glides nor trails. */
  static JUMP_SPEED = 25;
  static LONGEST_GLIDE_MS = 600;

  anchors = [];
  nodes = new Map();
  /** When the newest position reached the server, on the page's clock. */
  heard = -Infinity;
  /** The time of the newest position, on the fleet's clock. */
  newest = -Infinity;
  #restsAt = 0;

  setAnchors(anchors) {
    this.anchors = anchors;
    anchors.forEach(({ anchor }) => this.nodes.delete(anchor));
  }

  update(positions, now) {
    for (const node of positions) {
      const before = this.nodes.get(node.node);
      const target = node.x === undefined ? node.last_fix : node;
      const seconds = node.time - before?.time;
      const steady = target && before?.place && seconds > 0
        && Math.hypot(target.x - before.place.x, target.y - before.place.y) < LiveFleet.JUMP_SPEED * Math.max(seconds, 0.2);
      const start = steady ? before.place : target;
      node.place = start && { x: start.x, y: start.y, z: target.z };
      node.arrived = now;
      node.glide = steady && {
        lasts: Math.min(Math.max(now - before.arrived, 1), LiveFleet.LONGEST_GLIDE_MS),
        from: { ...before.place },
        to: { x: target.x, y: target.y },
        truthFrom: before.truth && { ...before.truth },
        truthTo: node.truth && { ...node.truth },
      };
      if (node.truth && node.x !== undefined) node.error = Math.hypot(node.x - node.truth.x, node.y - node.truth.y);
      node.trail = steady ? LiveFleet.#extend(before.trail, before) : [];
      this.nodes.set(node.node, node);
      this.heard = Math.max(this.heard, now - 1000 * node.age);
      if (steady) this.#restsAt = Math.max(this.#restsAt, now + node.glide.lasts);
    }
    // They come oldest first. A node that the wall clock has just called lost brings an old position.
    const last = positions.at(-1);
    if (last && (last.time > this.newest || last.status !== "lost")) this.newest = last.time;
  }

  /** Moves each node to where it should be drawn, and tells whether any is still on its way. */
  advance(now) {
    for (const { glide, place, truth, arrived } of this.nodes.values()) {
      if (!glide) continue;
      const share = Math.min((now - arrived) / glide.lasts, 1);
      LiveFleet.#between(glide.from, glide.to, share, place);
      if (glide.truthFrom && truth) LiveFleet.#between(glide.truthFrom, glide.truthTo, share, truth);
    }
    return now < this.#restsAt;
  }

  /** The kind of fault, by device, as the positions of the last few seconds name them. */
  faults() {
    const faults = new Map();
    for (const node of this.nodes.values()) {
      if (this.heard - node.arrived < 3000) node.faults.forEach((fault) => faults.set(fault.device, fault.kind));
    }
    return faults;
  }

  static #between(from, to, share, into) {
    into.x = from.x + share * (to.x - from.x);
    into.y = from.y + share * (to.y - from.y);
  }

  static #extend(trail, node) {
    const due = !trail.length || node.time - trail.at(-1).time >= LiveFleet.TRAIL_STEP_SECONDS;
    if (due && node.x !== undefined) trail.push({ x: node.place.x, y: node.place.y, time: node.time });
    while (trail.length && node.time - trail[0].time > LiveFleet.TRAIL_SECONDS) trail.shift();
    return trail;
  }
}
