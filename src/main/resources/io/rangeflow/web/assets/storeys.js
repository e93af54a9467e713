"use strict";

/** The floor plans, and the choice of a storey, which hides what is on the others. */
class Storeys {
  /** From the lowest; each has an image and bounds, and if there are several, a name and heights. */
  plans = [];
  #fleet = null;
  #choice = byId("storey");

  constructor(onChange) {
    this.onChange = onChange;
    this.#choice.onchange = onChange;
  }

  /** `plan` is the floor_plan of the API or of a report, if there is one. */
  load(plan) {
    const before = this.#choice.value;
    this.#fleet = plan?.fleet ?? null;
    this.plans = (plan ? [plan, ...(plan.above ?? [])] : []).map((one) => ({ ...one, image: element("img", { src: one.url, onload: this.onChange }) }));
    const options = this.plans.map(({ name }, i) => new Option(name, i, false, String(i) === before)).reverse();
    this.#choice.replaceChildren(new Option("All storeys", ""), ...options);
  }

  /** The chosen one, or undefined for all. */
  get chosen() {
    return this.#choice.hidden ? undefined : this.plans[this.#choice.value];
  }

  /** Offers the storeys if they are this fleet's, and gives the plan to draw. With all storeys shown it is the lowest. */
  offerFor(fleet) {
    const applies = (this.#fleet ?? fleet) === fleet;
    this.#choice.hidden = !applies || this.plans.length < 2;
    return (applies && (this.chosen ?? this.plans[0])) || null;
  }

  /** Goes to the storey of a place, unless all are shown. */
  reveal(place) {
    if (this.chosen && place?.z !== undefined) this.#choice.value = this.plans.indexOf(this.#at(place.z));
  }

  /** The part of a scene that is on the chosen storey. What has no height is on every one. */
  view(scene) {
    const { chosen } = this;
    if (!chosen) return scene;
    const isHere = (place) => place?.z === undefined || this.#at(place.z) === chosen;
    return {
      ...scene,
      nodes: scene.nodes.filter((node) => isHere(node.place)),
      anchors: scene.anchors.filter(isHere),
      selected: isHere(scene.selected?.place) ? scene.selected : undefined,
      zones: scene.zones.filter((zone) => zone.minZ < chosen.max_z && zone.maxZ > chosen.min_z),
      tracks: scene.tracks?.map((track) => ({ ...track, places: track.places.map((place) => (isHere(place) ? place : null)) })),
    };
  }

  /** A height between two storeys is on the lower, and one below all on the lowest, so nothing is on none. */
  #at(z) {
    return this.plans.findLast((plan) => plan.min_z <= z) ?? this.plans[0];
  }
}
