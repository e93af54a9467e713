"use strict";

/** One fleet of a report: its rows turned into objects, and what things were like at any time. Times start at 0. */
class Recording {
  static TRAIL_SECONDS = 5;

  constructor(fleet) {
    Object.assign(this, fleet);
    this.nodes = fleet.nodes.map((node) => this.#unpack(node)).sort((a, b) => naturally(a.id, b.id));
    this.courses = fleet.courses.map(({ anchor, fixes }) => ({ anchor, fixes: fixes.map(([time, x, y]) => ({ time, x, y })) }));
    this.links = Recording.#onceEach(this.nodes.flatMap((node) => node.links).sort((a, b) => b.typical - a.typical));
    /** Samples further apart than this, in seconds, have a gap between them. */
    this.gap = Math.max(3 * fleet.step, 3 * (fleet.live?.step ?? 0), 2);
    /** In a smoothed replay, the places that the tracker gave live, by node. */
    this.livePlaces = new Map((fleet.live?.nodes ?? []).map(({ id, samples }) => [id, samples.map(([time, x, y]) => ({ time, x, y }))]));
  }

  /** The last of these, which are in time order, that is not after `time`; -1 if none is. */
  static indexAt(samples, time) {
    let [low, high] = [0, samples.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (samples[middle].time <= time + 1e-6) low = middle + 1;
      else high = middle;
    }
    return low - 1;
  }

  /** The places that `pick` gives, with null for each gap. */
  path(samples, pick) {
    return samples.flatMap((sample, i) => (i && sample.time - samples[i - 1].time > this.gap ? [null, pick(sample)] : [pick(sample)]));
  }

  nodesAt(time) {
    return this.nodes.flatMap(({ samples }) => {
      const last = Recording.indexAt(samples, time);
      const recent = samples.slice(Recording.indexAt(samples, time - Recording.TRAIL_SECONDS) + 1, last + 1);
      return last < 0 ? [] : [{ ...samples[last], trail: this.path(recent, Recording.trusted) }];
    });
  }

  /** One that moves is shown between its fixes, from its first on. */
  anchorsAt(time) {
    const moving = this.courses.flatMap(({ anchor, fixes }) => {
      const last = Recording.indexAt(fixes, time);
      if (last < 0) return [];
      const [from, to = from] = fixes.slice(last, last + 2);
      const share = to.time > from.time ? Math.max(time - from.time, 0) / (to.time - from.time) : 0;
      return [{ anchor, x: from.x + share * (to.x - from.x), y: from.y + share * (to.y - from.y) }];
    });
    return [...this.anchors.filter(({ anchor }) => !moving.some((other) => other.anchor === anchor)), ...moving];
  }

  faultsAt(time) {
    return new Map(this.faults.filter((fault) => fault.from <= time && time <= fault.until + this.gap).map((fault) => [fault.device, fault.kind]));
  }

  /** An ambiguous position may be anywhere, and a track through it would only be scribble. */
  static trusted = (sample) => (sample.drawn ? sample.place : null);

  #unpack({ id, samples: rows, learnt }) {
    const mostlyAmbiguous = 2 * rows.filter((row) => row[1] === "ambiguous").length > rows.length;
    let place;
    const samples = rows.map(([time, status, reason, truth, fix]) => {
      const sample = { node: id, time, status, reason: this.reasons[reason] || undefined, truth: truth && { x: truth[0], y: truth[1] } };
      if (fix) {
        const [x, y, accuracy, cov_xx, cov_xy, cov_yy, height, heading] = fix;
        const z = height ?? undefined;
        Object.assign(sample, { x, y, z, heading, accuracy, cov_xx, cov_xy, cov_yy, drawn: status !== "ambiguous" || mostlyAmbiguous });
        if (truth) sample.error = Math.hypot(x - truth[0], y - truth[1]);
        place = { x, y, z };
      }
      return Object.assign(sample, { place });
    });
    const history = learnt.map(([time, sigma, offset, scale, links]) =>
      ({ time, sigma, offset, scale, links: links.map(([peer, range, residual, weight]) => ({ time, peer, range, residual, weight })) }));
    return { id, samples, history, links: Recording.#links(id, history) };
  }

  /** A link between two nodes is recorded at both ends. */
  static #onceEach(links) {
    const seen = new Set();
    return links.filter(({ node, peer }) => seen.size < seen.add(JSON.stringify([node, peer].sort())).size);
  }

  static #links(node, history) {
    const byPeer = new Map();
    for (const reading of history.flatMap(({ links }) => links).filter(hasResidual)) {
      if (!byPeer.has(reading.peer)) byPeer.set(reading.peer, []);
      byPeer.get(reading.peer).push(reading);
    }
    return [...byPeer].map(([peer, readings]) => ({
      node,
      peer,
      readings,
      median: quantile(readings.map(({ residual }) => residual), 0.5),
      // A link that was seen once or twice says little, so it ranks as if its other readings had been right.
      typical: readings.reduce((sum, { residual }) => sum + Math.abs(residual), 0) / (readings.length + 3),
      worst: quantile(readings.map(({ residual }) => Math.abs(residual)), 0.95),
      distrusted: readings.filter(({ weight }) => weight < Painter.DISTRUSTED).length / readings.length,
    }));
  }
}
