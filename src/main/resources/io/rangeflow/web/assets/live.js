"use strict";

/** The live map's page. */
class LivePage {
  static PANEL_MS = 400;
  static STALE_MS = 5000;

  fleet = new LiveFleet();
  site = new LiveSite();
  hasEvents = false;
  fleetName = new URLSearchParams(location.search).get("fleet") ?? "default";
  #chosen = new URLSearchParams(location.search).has("fleet");
  #selectedId = new URLSearchParams(location.search).get("node");
  #diagnostics = null;
  #asking = false;
  #watchesInput = false;

  constructor() {
    const [form, zoneForm, input, anchors] = byId("setup").content.children;
    document.querySelector("aside").prepend(form, zoneForm, input);
    document.querySelector("aside").append(anchors);
    this.map = new MapView(this);
    this.health = new HealthPanel();
    this.editor = new AnchorEditor(this);
    this.zoneEditor = new ZoneEditor(this);
    this.zonePanel = new ZonePanel(this);
    this.playback = new Playback(this);
    this.panel = new Panel((id) => this.select(id));
    this.feed = new Feed({
      open: () => this.#start(),
      fleets: (names) => this.#listFleets(names),
      anchors: (anchors) => {
        this.fleet.setAnchors(anchors);
        this.map.redraw();
      },
      positions: (positions) => {
        this.fleet.update(positions, performance.now());
        this.map.redraw();
      },
      zones: (collection) => {
        this.site.zones = readZones(collection);
        this.map.redraw();
      },
      occupancy: (changes) => {
        this.site.occupy(changes);
        this.map.redraw();
      },
      event: (event) => this.site.add(event),
    });
    this.feed.follow(this.fleetName);
    byId("fleet").onchange = (event) => this.#switchTo(event.target.value, true);
    byId("break").onclick = () => this.#breakOrHeal();
    this.#wireSearch(byId("search"));
    setInterval(() => this.#refresh(), LivePage.PANEL_MS);
    this.#refresh();
    this.#watchInput();
  }

  scene() {
    if (this.fleet.advance(performance.now())) this.map.redraw();
    const past = this.playback.scene;
    const diagnostics = past ? null : this.#diagnostics;
    return {
      anchors: this.fleet.anchors,
      nodes: [...this.fleet.nodes.values()],
      draft: this.editor.draft,
      faults: this.fleet.faults(),
      selected: past ? past.nodes.find(({ node }) => node === this.#selectedId) : this.fleet.nodes.get(this.#selectedId),
      diagnostics,
      links: diagnostics?.links ?? [],
      floorPlan: this.map.storeys.offerFor(this.fleetName),
      zones: this.site.zones,
      selectedZone: this.zonePanel.selected,
      outline: this.zoneEditor.outline,
      occupancy: this.site.occupancy,
      events: this.site.events,
      time: this.fleet.newest,
      ...past,
    };
  }

  /** An ambiguous node may be anywhere, so it counts only while no node is good. */
  extent() {
    const placed = [...this.fleet.nodes.values()].filter((node) => node.place);
    const good = placed.filter((node) => node.status === "good");
    const counting = good.length || placed.length > this.fleet.anchors.length ? good : placed;
    return [...this.fleet.anchors, ...counting.map((node) => node.place), ...this.#roomToPlace()];
  }

  /** While there are too few anchors to frame, the view shows the floor plan, or else a room's worth around the first. */
  #roomToPlace() {
    const { anchors, floorPlan, nodes } = this.scene();
    if (anchors.length >= 3 || nodes.some((node) => node.status === "good")) return [];
    const { x, y } = anchors[0] ?? { x: 0, y: 0 };
    const [west, south, east, north] = floorPlan?.bounds ?? [x - 1, y - 1, x + 11, y + 9];
    return [{ x: west, y: south }, { x: east, y: north }];
  }

  isDrawing() {
    return this.editor.draft !== null || this.zoneEditor.outline !== null;
  }

  /** Goes back to just before it. */
  showEvent({ time, node }) {
    this.playback.show(time - Playback.LEAD);
    this.select(node ?? null);
  }

  /** A click on the map is an editor's while that is open, or if it is on an anchor that may be changed. */
  takeClick(x, y, anchor) {
    if (this.editor.draft) this.editor.pick(x, y);
    else if (this.zoneEditor.outline) this.zoneEditor.pick(x, y);
    else if (anchor !== null && this.editor.writable) this.selectAnchor(anchor);
    else return false;
    return true;
  }

  selectAnchor(id) {
    this.map.reveal(this.fleet.anchors.find(({ anchor }) => anchor === id));
    if (this.editor.writable) this.editor.open(id);
    this.#refresh();
  }

  select(id) {
    const anchor = this.fleet.anchors.find((candidate) => candidate.anchor === id);
    this.#selectedId = anchor ? null : id;
    this.#diagnostics = null;
    byId("search").value = "";
    this.#remember();
    this.map.reveal(anchor ?? this.scene().selected?.place);
    this.#refresh();
    if (this.#selectedId !== null) byId("selection").scrollIntoView({ block: "nearest" });
  }

  /** The server may be another one than before, so nothing is carried over. */
  async #start() {
    this.fleet = new LiveFleet();
    this.site = new LiveSite();
    const settings = await LivePage.#ask("api/map");
    byId("demo-hint").hidden = !settings?.demo;
    this.editor.allow(settings);
    this.#watchesInput = settings?.writable !== undefined;
    this.hasEvents = settings?.events === true;
    this.zoneEditor.allow(settings);
    this.playback.allow(settings);
    this.map.storeys.load(settings?.floor_plan);
  }

  async #watchInput() {
    const fleet = this.fleetName;
    const asking = this.#watchesInput && this.feed.state === "open";
    const report = asking ? await LivePage.#ask(`api/input?${new URLSearchParams({ fleet })}`) : null;
    if (fleet === this.fleetName) this.health.show(report);
    setTimeout(() => this.#watchInput(), asking ? HealthPanel.POLL_MS : LivePage.PANEL_MS);
  }

  #listFleets(names) {
    if (names.length && !names.includes(this.fleetName) && !this.#chosen) this.#switchTo(names[0], false);
    const shown = [...new Set([...names, this.fleetName])].sort(naturally);
    byId("fleet").replaceChildren(...shown.map((name) => new Option(name, name, false, name === this.fleetName)));
  }

  #switchTo(name, chosen) {
    this.fleetName = name;
    this.#chosen = chosen;
    this.fleet = new LiveFleet();
    this.site = new LiveSite();
    this.feed.follow(name);
    this.playback.goLive();
    this.zoneEditor.close();
    this.health.show(null);
    this.editor.close();
    this.map.fit();
    if (chosen) this.select(null);
  }

  /** Keeps the fleet and the selection in the address, so that a view can be reloaded and shared. */
  #remember() {
    const query = new URLSearchParams();
    if (this.#chosen) query.set("fleet", this.fleetName);
    if (this.#selectedId !== null) query.set("node", this.#selectedId);
    history.replaceState(null, "", String(query) ? `?${query}` : location.pathname);
  }

  #wireSearch(search) {
    search.oninput = () => this.#refresh();
    search.onkeydown = (event) => {
      const [first] = event.key === "Enter" ? Panel.matches(this.scene().nodes, search.value) : [];
      if (first) this.select(first.node);
      if (first) this.map.canvas.focus();
    };
    document.addEventListener("keydown", (event) => {
      if (event.key === "/" && !event.target.matches("input:not([type=range]), textarea")) {
        event.preventDefault();
        search.focus();
      }
    });
  }

  #refresh() {
    const scene = this.scene();
    this.panel.show(scene, byId("search").value);
    this.zonePanel.show(scene);
    this.playback.update();
    byId("break").hidden = scene.selected?.broken === undefined;
    setText(byId("break"), scene.selected?.broken ? "Heal" : "Break");
    this.editor.list(scene.anchors, this.health.unknownPeers);
    this.#showState(scene);
    if (scene.selected && !this.playback.scene && this.feed.state === "open") this.#fetchDiagnostics(scene.selected.node);
  }

  #showState({ nodes, anchors }) {
    const silence = performance.now() - this.fleet.heard;
    const why = this.health.findings[0]?.problem;
    const placed = nodes.some((node) => node.status === "good");
    const past = this.playback.state;
    const [kind, label, notice] =
      past ? ["past", past.label, past.notice]
      : this.feed.state === "dropped" ? ["offline", "Offline", "The connection to Rangeflow dropped. Reconnecting…"]
      : this.feed.state === "connecting" ? ["waiting", "Connecting", ""]
      : !nodes.length && !byId("demo-hint").hidden ? ["waiting", "Starting", "No positions yet. The demo's Kafka broker takes a few seconds to start."]
      : !nodes.length ? ["waiting", "No data yet", `No positions yet. ${why ?? `Nodes appear here once ${anchors.length ? "" : "anchors and "}ranges arrive.`}`]
      : silence > LivePage.STALE_MS && nodes.every((node) => node.status === "lost")
        ? ["offline", "Silent", `No new positions for ${timeSpan(silence / 1000)}. ${why ?? "Check this fleet's devices and their gateway."}`]
      : silence > LivePage.STALE_MS ? ["waiting", "Quiet", `No new positions for ${timeSpan(silence / 1000)}. ${why ?? "These are the last ones."}`]
      : ["live", `Live · ${counted(nodes.length, "node")}`, placed ? "" : why ?? (anchors.length ? "" : "This fleet has no anchors yet, so no node can be placed.")];
    byId("state").dataset.kind = kind;
    setText(byId("state"), label);
    setText(byId("notice"), notice);
    byId("notice").hidden = !notice || (this.isDrawing() && this.feed.state === "open");
  }

  /** The stream leaves the links out, since only the selected node's are shown. */
  async #fetchDiagnostics(node) {
    if (this.#asking) return;
    this.#asking = true;
    const found = await LivePage.#ask(`api/positions?${new URLSearchParams({ fleet: this.fleetName, node })}`);
    this.#asking = false;
    if (found && node === this.#selectedId) {
      this.#diagnostics = found[0]?.diagnostics ?? null;
      this.panel.show(this.scene(), byId("search").value);
      this.map.redraw();
    }
  }

  async #breakOrHeal() {
    const { selected } = this.scene();
    const address = `api/demo/broken/${encodeURIComponent(selected.node)}?${new URLSearchParams({ fleet: this.fleetName })}`;
    await LivePage.#ask(address, selected.broken ? "DELETE" : "PUT");
  }

  /** Null on a failure, which the feed will be reporting already. */
  static async #ask(address, method = "GET") {
    try {
      const response = await fetch(address, { method, signal: AbortSignal.timeout(Feed.SILENCE_MS) });
      return response.status === 200 ? await response.json() : null;
    } catch {
      return null;
    }
  }
}

const page = new LivePage();
