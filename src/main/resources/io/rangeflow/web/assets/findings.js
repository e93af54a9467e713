"use strict";

/** The report's figures, charts and tables. */
class Findings {
  static MOST_ROWS = 300;
  static TIME_BINS = 300;

  /** `page` has select(node, peer) and seek(time). */
  constructor(page) {
    this.page = page;
    const overTime = (id) => new Chart(byId(id), (time) => page.seek(time));
    this.errors = overTime("error-chart");
    this.residuals = overTime("residual-chart");
    this.bias = overTime("bias-chart");
    this.cdf = new Chart(byId("cdf-chart"));
  }

  showFleet(recording) {
    this.recording = recording;
    this.timeAxis = { label: "seconds from the start", from: 0, to: Math.max(recording.duration, 0.1) };
    document.querySelectorAll("[data-needs-truth]").forEach((card) => (card.hidden = !recording.score));
    this.#showTiles(recording);
    this.#showNodes(recording);
    this.#showFaults(recording);
    if (recording.score) this.#showDistribution(recording.score.quantiles);
  }

  /** `selected` is a node or undefined; `peer` narrows the residuals to one link. */
  showSelection(selected, peer) {
    const { recording } = this;
    const node = selected ?? recording.nodes.find(({ id }) => id === recording.links[0]?.node) ?? recording.nodes[0];
    const whose = selected || recording.nodes.length === 1 ? node.id : `${node.id}, which has the worst link; select another on the map`;
    if (recording.score) this.#showErrors(selected);
    this.#showResiduals(node, peer, whose);
    this.#showBias(node, whose);
    this.#showLinks(selected ? [...selected.links].sort((a, b) => b.typical - a.typical) : recording.links);
  }

  markTime(time) {
    [this.errors, this.residuals, this.bias].forEach((chart) => chart.markTime(time));
  }

  #showTiles({ nodes, positions, good, duration, faults, score, step, live }) {
    const faulty = [...new Set(faults.map((fault) => fault.device))];
    const tile = (value, words, className = "") => element("div", {}, element("b", { className }, value), element("span", { className: "muted" }, words));
    byId("tiles").replaceChildren(
      tile(counted(nodes.length, "node"), `over ${duration.toFixed(0)} s`),
      tile(`${Math.floor((1000 * good) / positions) / 10}% good`, `of ${counted(positions, "position")}`),
      faulty.length ? tile(`${faulty.length} faulty`, faulty.length > 4 ? "listed below" : faulty.map(shortened).join(", "), "bad") : tile("No faults", "were found"),
      ...(score ? [
        tile(metres(score.rmse), live?.rmse ? `RMS error; ${metres(live.rmse)} live` : "RMS error"),
        tile(metres(score.quantiles[(score.quantiles.length - 1) / 2]), "median error"),
        tile(percent(score.within_accuracy), "inside their 95% radius"),
      ] : []));
    const notes = [
      live ? "These positions are smoothed: each also uses the ranges after it." : "",
      score ? `Errors are horizontal${score.warmup ? `, after a warm-up of ${score.warmup} s` : ""}.` : "To see errors, replay with --truth, on the same clock and with the same node ids.",
      step > 0 ? `To keep this file small, the map and the charts over time show a position every ${step} s.` : "",
    ];
    setText(byId("summary-note"), notes.join(" "));
  }

  #showErrors(selected) {
    const { nodes, score } = this.recording;
    const width = Math.max(this.timeAxis.to / Findings.TIME_BINS, this.recording.step, 0.2);
    const binned = (samples, value, share) => {
      const bins = Array.from({ length: Math.floor(this.timeAxis.to / width) + 1 }, () => []);
      samples.filter((sample) => sample.error !== undefined).forEach((sample) => bins[Math.floor(sample.time / width)].push(sample[value]));
      const filled = bins.flatMap((bin, i) => (bin.length ? [{ time: (i + 0.5) * width, value: quantile(bin, share) }] : []));
      return filled.flatMap((bin, i) => [...(i && bin.time - filled[i - 1].time > this.recording.gap + width ? [null] : []), [bin.time, bin.value]]);
    };
    const one = selected ?? (nodes.length === 1 ? nodes[0] : null);
    const all = nodes.flatMap((node) => node.samples);
    const series = one
      ? [{ name: "its stated 95% radius", tint: "coasting", points: binned(one.samples, "accuracy", 0.5) }, { name: `error of ${one.id}`, tint: "good", points: binned(one.samples, "error", 0.5) }]
      : [{ name: "worst node", tint: "ambiguous", points: binned(all, "error", 1) }, { name: "median node", tint: "good", points: binned(all, "error", 0.5) }];
    const values = series.flatMap(({ points }) => points).filter((point) => point && point[0] >= score.warmup).map((point) => point[1]);
    // A few metres from one lost node would flatten everything else.
    const to = Math.min(1.25 * quantile(values, 0.98), 5 * quantile(values, 0.75)) || 1;
    const cut = values.some((value) => value > to);
    this.errors.show({ x: this.timeAxis, y: { label: cut ? "metres (peaks cut off)" : "metres", from: 0, to }, series });
  }

  #showDistribution(quantiles) {
    const points = quantiles.map((error, i) => [error, (100 * i) / (quantiles.length - 1)]);
    const to = 1.1 * (quantile(quantiles, 0.99) || 1);
    const name = `all nodes; 95% are within ${metres(quantile(quantiles, 0.95))}, and the worst is ${metres(quantiles.at(-1))}`;
    this.cdf.show({ x: { label: "horizontal error in metres", from: 0, to }, y: { label: "% of positions", from: 0, to: 100 }, series: [{ name, tint: "good", points: points.filter(([error]) => error <= to) }] });
  }

  #showResiduals(node, peer, whose) {
    const links = node.links.filter((link) => peer === undefined || link.peer === peer).sort((a, b) => b.typical - a.typical);
    const named = Chart.PALETTE.length - 1;
    const series = links.map((link, i) => ({
      name: i < named ? link.peer : i === named ? "others" : "",
      tint: Chart.PALETTE[Math.min(i, named)],
      dots: true,
      points: link.readings.map(({ time, residual }) => [time, residual]),
    }));
    const values = links.flatMap((link) => link.readings).map(({ residual }) => residual);
    const outliers = values.length > 500 ? 0.005 : 0;
    const [from, to] = [Math.min(quantile(values, outliers) ?? 0, -0.1), Math.max(quantile(values, 1 - outliers) ?? 0, 0.1)].map((edge) => 1.15 * edge);
    setText(byId("residual-note"), links.length ? `Ranges from ${whose}. One colour a peer.` : `No residuals were recorded for ${node.id}.`);
    this.residuals.show({ x: this.timeAxis, y: { label: "metres", from, to }, series });
  }

  #showBias({ history }, whose) {
    const typicalRange = quantile(history.flatMap(({ links }) => links).map(({ range }) => range), 0.5) ?? 0;
    const line = (name, tint, value) => ({ name, tint, points: history.map((learnt) => [learnt.time, value(learnt)]) });
    const series = [
      line("range noise", "coasting", ({ sigma }) => sigma),
      line("offset", "good", ({ offset }) => offset),
      line(`scale, as its effect on a typical range of ${typicalRange.toFixed(1)} m`, "ambiguous", ({ scale }) => (scale - 1) * typicalRange),
    ];
    const values = series.flatMap(({ points }) => points).map((point) => point[1]);
    const [from, to] = [Math.min(quantile(values, 0) ?? 0, -0.02), Math.max(quantile(values, 1) ?? 0, 0.05)].map((edge) => 1.15 * edge);
    setText(byId("bias-note"), `Of ${whose}.`);
    this.bias.show({ x: this.timeAxis, y: { label: "metres", from, to }, series });
  }

  #showLinks(links) {
    Findings.fill("link-table", ["Link", "Samples", "Median", "95% within", "Distrusted"], links, "No links were recorded.", (link) => tableRow([
      element("button", { onclick: () => this.page.select(link.node, link.peer) }, `${link.node} – ${link.peer}`),
      String(link.readings.length), `${signed(link.median)} m`, metres(link.worst), percent(link.distrusted),
    ], link.distrusted > 0.5 ? "bad" : ""));
  }

  #showNodes({ nodes, score }) {
    Findings.fill("node-table", ["Node", "Good", ...(score ? ["Median error"] : []), "Noise", "Offset", "Scale"], nodes, "", ({ id, samples, history }) => {
      const error = quantile(samples.flatMap((sample) => (sample.time < score?.warmup ? [] : sample.error ?? [])), 0.5);
      const learnt = history.at(-1);
      return tableRow([
        element("button", { onclick: () => this.page.select(id) }, id),
        percent(samples.filter(({ status }) => status === "good").length / samples.length),
        ...(score ? [error === undefined ? "–" : metres(error)] : []),
        ...(learnt ? [metres(learnt.sigma), `${signed(learnt.offset)} m`, learnt.scale.toFixed(3)] : ["–", "–", "–"]),
      ]);
    });
  }

  #showFaults({ faults }) {
    byId("faults").hidden = !faults.length;
    Findings.fill("fault-table", ["Device", "What was wrong", "From", "Until"], faults, "", (fault) => {
      const show = () => {
        this.page.seek(Math.min(fault.from + 1, fault.until));
        this.page.select(fault.device);
        byId("canvas").scrollIntoView({ block: "center" });
      };
      const device = element("button", { onclick: show }, `${fault.anchor ? "anchor" : "node"} ${fault.device}`);
      return tableRow([device, FAULT_WORDS[fault.kind], `${fault.from.toFixed(1)} s`, `${fault.until.toFixed(1)} s`]);
    });
  }

  static fill(id, headings, items, whenEmpty, row) {
    const more = items.length - Findings.MOST_ROWS;
    byId(id).replaceChildren(
      items.length ? table(headings, items.slice(0, Findings.MOST_ROWS).map(row)) : element("p", { className: "muted" }, whenEmpty),
      more > 0 ? element("p", { className: "note" }, `And ${counted(more, "other")}.`) : "");
  }
}
