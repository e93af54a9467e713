"use strict";

/** The live map's time slider. While it is off its right end, the map shows the past and the stream goes on unseen. */
class Playback {
  /** Seconds before an event from which it is shown, so that pressing Play shows it happen. */
  static LEAD = 3;

  /** Null while the map is live. */
  #past = null;
  /** The slider's ends and its place, on the fleet's clock. */
  #from = 0;
  #to = 0;
  #time = 0;
  #shown = null;
  #waiting = false;
  #playing = false;

  /** `page` has fleetName, fleet, site, hasEvents and map. */
  constructor(page) {
    this.page = page;
    byId("time").oninput = (event) => this.#slide(event.target.valueAsNumber);
    byId("play").onclick = () => (this.#playing ? this.#play(false) : this.#start());
    byId("go-live").onclick = () => this.goLive();
    byId("span").onchange = () => (this.#past ? this.show(this.#time) : this.goLive());
    byId("moment").onchange = (event) => event.target.value && this.show(new Date(event.target.value).getTime() / 1000);
    this.#showControls();
  }

  /** What replaces the live scene's nodes, faults, events and occupancy; null while the map is live. */
  get scene() {
    return this.#past && (this.#shown ?? { nodes: [], faults: new Map(), events: [], occupancy: null, time: this.#time });
  }

  /** A few words on the state, and a notice if there is nothing to see; null while the map is live. */
  get state() {
    return this.#past && {
      label: `History · ${timeOfDay(this.#time)}`,
      notice: this.#past.problem ? `History cannot be shown: ${this.#past.problem}.`
        : !this.#shown ? "Loading…" : this.#shown.nodes.length || this.#waiting ? "" : "There are no positions at this time.",
    };
  }

  allow(settings) {
    byId("timeline").hidden = !settings?.history;
    this.goLive();
  }

  goLive() {
    this.#play(false);
    this.#past = this.#shown = null;
    this.#showControls();
    this.page.map.redraw();
  }

  /** Goes to a time, and moves the slider's span there if it does not hold it. */
  show(time) {
    this.#past = null;
    if (!this.#leaveLive()) return;
    const { end } = this.#past;
    if (time < this.#from) [this.#from, this.#to] = [time - this.#span() / 2, Math.min(time + this.#span() / 2, end)];
    this.#seek(time);
  }

  /** The page calls this as positions come. */
  update() {
    const { newest } = this.page.fleet;
    byId("play").disabled = byId("time").disabled = !Number.isFinite(newest);
    byId("moment").hidden = !isUnixTime(newest);
  }

  #span() {
    return Number(byId("span").value);
  }

  /** Whether there is a past to show. */
  #leaveLive() {
    const { fleet, fleetName, site, hasEvents } = this.page;
    if (!this.#past && Number.isFinite(fleet.newest)) {
      const past = new Past(fleetName, fleet, hasEvents ? site : null, fleet.newest, () => past === this.#past && this.#seek(this.#time));
      this.#past = past;
      [this.#from, this.#to] = [fleet.newest - this.#span(), fleet.newest];
    }
    return this.#past !== null;
  }

  /** `offset` is seconds before the slider's right end. */
  #slide(offset) {
    if (!this.#leaveLive()) return;
    if (offset >= 0 && this.#to >= this.#past.end) this.goLive();
    else this.#seek(this.#to + offset);
  }

  #seek(time) {
    this.#time = Math.min(Math.max(time, this.#from), this.#to);
    const scene = this.#past.at(this.#time, this.#from);
    this.#waiting = !scene;
    this.#shown = scene ?? this.#shown;
    this.#showControls();
    this.page.map.redraw();
  }

  /** From live, it plays the whole span, from its first position. */
  async #start() {
    if (!this.#past && this.#leaveLive()) {
      const past = this.#past;
      this.#seek(this.#from);
      const first = await past.firstAfter(this.#from).catch(() => undefined);
      if (past !== this.#past) return;
      this.#seek(first ?? this.#from);
    }
    if (this.#past) this.#play(true);
  }

  #play(playing) {
    this.#playing = playing;
    setText(byId("play"), playing ? "Pause" : "Play");
    cancelAnimationFrame(this.frame);
    let before = performance.now();
    const advance = () => {
      const now = performance.now();
      if (this.#time >= this.#to && !this.#waiting) return this.#to >= this.#past.end ? this.goLive() : this.#play(false);
      if (!this.#waiting) this.#seek(this.#time + ((now - before) / 1000) * byId("speed").value);
      before = now;
      this.frame = requestAnimationFrame(advance);
    };
    if (playing) advance();
  }

  #showControls() {
    const live = !this.#past;
    byId("time").min = live ? -this.#span() : this.#from - this.#to;
    byId("time").value = live ? 0 : this.#time - this.#to;
    byId("time").ariaValueText = live ? "now" : timeOfDay(this.#time);
    byId("go-live").disabled = live;
    setText(byId("clock"), live ? "now" : timeOfDay(this.#time));
  }
}
