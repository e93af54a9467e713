"use strict";

/** The replay report's page. */
class ReportPage {
  /** With more nodes than this, whole tracks are drawn only for the selected one. */
  static MOST_TRACKS = 60;

  #time = 0;
  #selected;
  #playing = false;
  #scene = null;

  constructor(data) {
    setText(byId("source"), data.source);
    document.title = `${data.source} · Rangeflow report`;
    this.map = new MapView(this);
    this.map.storeys.load(data.floor_plan);
    this.zonePanel = new ZonePanel(this);
    this.panel = new Panel((id) => this.select(id));
    this.findings = new Findings(this);
    byId("fleet").append(...data.fleets.map((fleet, i) => new Option(fleet.name, i)));
    byId("fleet").hidden = data.fleets.length < 2;
    byId("fleet").onchange = (event) => this.#open(data.fleets[event.target.value]);
    byId("time").oninput = (event) => this.seek(event.target.valueAsNumber);
    byId("play").onclick = () => this.#play(!this.#playing);
    byId("live").onchange = () => this.select(this.#selected?.id);
    this.#open(data.fleets[0]);
  }

  scene() {
    return { ...this.#scene, floorPlan: this.map.storeys.offerFor(this.recording.name), selectedZone: this.zonePanel.selected };
  }

  extent() {
    return this.corners;
  }

  select(id, peer) {
    this.#selected = this.recording.nodes.find((node) => node.id === id);
    this.tracks = this.#tracks();
    this.findings.showSelection(this.#selected, peer);
    this.visits.showTables(this.#selected?.id);
    this.seek(this.#time);
    this.map.reveal(this.#scene.selected?.place);
  }

  showEvent({ time, node }) {
    this.seek(time);
    this.select(node);
    byId("canvas").scrollIntoView({ block: "nearest" });
  }

  seek(time) {
    const { recording } = this;
    this.#time = Math.min(Math.max(time, 0), recording.duration);
    const nodes = recording.nodesAt(this.#time);
    const history = this.#selected?.history ?? [];
    const diagnostics = history[Recording.indexAt(history, this.#time)];
    this.#scene = {
      anchors: recording.anchorsAt(this.#time),
      nodes,
      faults: recording.faultsAt(this.#time),
      selected: nodes.find(({ node }) => node === this.#selected?.id),
      diagnostics,
      links: diagnostics?.links ?? [],
      tracks: this.tracks,
      ...this.visits.at(this.#time),
    };
    byId("time").value = this.#time;
    setText(byId("clock"), `${this.#time.toFixed(1)} of ${recording.duration.toFixed(0)} s`);
    byId("clock").title = `${(recording.start + this.#time).toFixed(3)} s on the log's clock`;
    this.panel.show(this.#scene);
    this.zonePanel.show(this.#scene);
    this.findings.markTime(this.#time);
    this.map.redraw();
  }

  /** Opens in the middle, where the tracker has settled and there is room to play on. */
  #open(fleet) {
    this.recording = new Recording(fleet);
    this.visits = new Visits(this, this.recording);
    const { nodes, anchors, duration } = this.recording;
    const places = nodes.flatMap(({ samples }) => samples.map(Recording.trusted)).filter(Boolean);
    const corner = (share) => ({ x: quantile(places.map(({ x }) => x), share), y: quantile(places.map(({ y }) => y), share) });
    this.corners = [...anchors, ...this.visits.zones.flatMap(({ rings }) => rings.flat()), ...(places.length ? [corner(0.002), corner(0.998)] : [])];
    byId("live-choice").hidden = !fleet.live;
    byId("time").max = Math.ceil(10 * duration) / 10;
    byId("speed").value = duration > 1200 ? 20 : duration > 120 ? 5 : 1;
    this.#time = duration / 2;
    this.findings.showFleet(this.recording);
    this.select(nodes.length === 1 ? nodes[0].id : null);
    this.map.fit();
  }

  #tracks() {
    const { recording } = this;
    const chosen = this.#selected;
    const others = recording.nodes.length > ReportPage.MOST_TRACKS ? [] : recording.nodes.filter((node) => node !== chosen);
    const track = (node, pick, tint, width, opacity) => ({ places: recording.path(node.samples, pick), tint, width, opacity });
    const live = byId("live").checked ? (chosen ? [chosen] : others).map(({ id }) => recording.livePlaces.get(id) ?? []) : [];
    return [
      ...live.map((places) => ({ places: recording.path(places, (place) => place), tint: "ambiguous", width: 1, opacity: chosen ? 0.6 : 0.25, live: true })),
      ...recording.courses.map(({ fixes }) => ({ places: fixes, tint: "anchor", width: 1, opacity: 0.3 })),
      ...others.map((node) => track(node, Recording.trusted, chosen ? "coasting" : "good", 1, chosen ? 0.16 : others.length > 10 ? 0.22 : 0.45)),
      ...(chosen ? [track(chosen, (sample) => sample.truth, "truth", 1.2, 0.7), track(chosen, Recording.trusted, "good", 1.2, 0.6)] : []),
    ];
  }

  #play(playing) {
    this.#playing = playing;
    setText(byId("play"), playing ? "Pause" : "Play");
    cancelAnimationFrame(this.frame);
    if (playing && this.#time >= this.recording.duration) this.seek(0);
    let before = performance.now();
    const advance = () => {
      const now = performance.now();
      this.seek(this.#time + ((now - before) / 1000) * byId("speed").value);
      before = now;
      if (this.#time < this.recording.duration) this.frame = requestAnimationFrame(advance);
      else this.#play(false);
    };
    if (playing) advance();
  }
}

const page = new ReportPage(JSON.parse(byId("data").textContent));
