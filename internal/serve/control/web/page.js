// Page joins the parts, and says at its head how the run stands.
class Page {
  chosen = {};

  constructor(data) {
    const order = (path, body) => this.order(path, body), mend = fault => this.mend(fault), goTo = place => this.goTo(place);
    this.picture = new Picture(data.drawing, place => this.choose(place));
    this.panel = new Panel(data, {order, mend, choose: goTo});
    this.search = new Search(data.drawing, goTo, () => this.draw());
    this.tables = Object.entries({
      requirements: requirementColumns(() => this.outcome), faults: faultColumns(mend, fault => this.goToNamed(fault)), reactions: reactionColumns,
      nodes: clientColumns, interrupts: interruptColumns, traffic: trafficColumns, links: linkColumns(goTo),
    }).map(([id, columns]) => [id, new Table(id, columns)]);
    this.listen();
    byId("restarted").hidden = history.state !== "restarted";
    history.replaceState(null, "");
    this.connection = new Connection(data.run, this);
  }

  listen() {
    byId("pause").onclick = () => this.order(this.standsStill ? "resume" : "pause");
    byId("controls").onsubmit = event => {
      event.preventDefault();
      this.order("step", {by: byId("by").value});
    };
    byId("end").onclick = () => byId("confirm").showModal();
    byId("really").onclick = () => {
      this.unsaved = true;
      this.order("stop");
    };
    byId("save").onclick = () => this.save();
    byId("successor").onclick = () => this.reload();
    byId("network").addEventListener("keydown", ({key, target}) => key === "Enter" && target.role === "button" && byId("panel").focus());
  }

  get standsStill() { return this.state.paused && this.state.stepping_to_ns === null; }

  async order(path, body) {
    byId("restarted").hidden = true;
    tell(byId("problem"), "");
    const refusal = await this.connection.order(path, body);
    if (refusal && !this.outcome) tell(byId("problem"), refusal);
  }

  mend(fault) {
    document.activeElement.closest("section")?.focus({preventScroll: true}); // its button is about to go
    this.order("mend", {fault});
  }

  choose(place) {
    if (!this.state) return;
    this.chosen = place;
    this.panel.aim(this.state, place);
    this.draw();
  }

  // goTo chooses from outside the picture.
  goTo(place) {
    this.choose(place);
    this.picture.view.reveal(place.link === undefined ? {devices: [place.device]} : {links: [place.link]});
    byId("panel").focus();
  }

  goToNamed({link, device}) {
    const {links, devices} = this.state;
    this.goTo(link ? {link: links.findIndex(l => l.link === link)} : {device: devices.findIndex(d => d.device === device)});
  }

  draw() {
    const {state, chosen, search: {query}} = this;
    if (!state) return;
    write(byId("name"), state.scenario);
    write(byId("clock"), instant(state.emulated_ns));
    write(byId("lag"), state.lag_ns > 1e8 && !state.paused && !this.outcome ? span(state.lag_ns) + " behind the wall clock" : "");
    write(byId("pause"), this.standsStill ? "Resume" : "Pause");
    tell(byId("verdict"), ...this.verdict());
    this.picture.show(state, chosen);
    this.panel.show(state, chosen);
    showStories(state.violations, device => this.goToNamed({device}));
    for (const [id, table] of this.tables) table.show(state[id], {query, indexes: id === "faults" ? Page.newestFirst(state.faults) : undefined});
  }

  // newestFirst puts those that are on ahead, where not all fit.
  static newestFirst(faults) {
    const all = [...faults.keys()].reverse(), isOn = i => faults[i].status === "on";
    return all.length > Table.mostRows ? all.sort((a, b) => isOn(b) - isOn(a)) : all;
  }

  verdict() {
    const {failing, violations} = this.state, final = this.outcome?.result?.verdict;
    if (final) return [final.toUpperCase(), {pass: "good", fail: "bad"}[final] ?? "doubt"];
    if (failing) return ["Failing: " + plural(violations.filter(v => !v.expected).length, "violation"), "bad"];
    return violations.length ? [plural(violations.length, "expected violation"), "doubt"] : ["No violation so far", "soft"];
  }

  // enter takes the words for how the run stands, whether it takes orders, and what is wrong with what is shown.
  enter(phase, {takesOrders = false, stale = ""} = {}) {
    write(byId("phase"), phase);
    tell(byId("lost"), stale);
    document.body.classList.toggle("stale", Boolean(stale));
    for (const fieldset of document.querySelectorAll(".orders")) fieldset.disabled = !takesOrders;
    if (!takesOrders) byId("confirm").close();
    document.title = [this.state?.scenario, stale ? phase : this.state && this.verdict()[0], "spwemu"].filter(Boolean).join(" – ");
  }

  onState(state) {
    this.state = state;
    this.draw();
    this.enter(state.stepping_to_ns !== null ? "stepping to " + instant(state.stepping_to_ns) : state.paused ? "paused" : "running", {takesOrders: true});
  }

  onLost(why) { this.enter("not live", {stale: `${why}. This is the last state that it gave, and the page keeps trying.`}); }

  onSettling() { this.enter("stopped, and settling"); }

  onOutcome(outcome) {
    this.outcome = outcome;
    if (outcome.error) return this.enter("crashed", {stale: outcome.error.split("\n")[0] + ". The terminal has the rest."});
    const {result, summary, recording, recording_whole} = outcome;
    this.state = outcome.state;
    this.draw();
    this.enter("ended");
    tell(byId("problem"), "");
    write(byId("summary"), `The run has ended: ${result.verdict.toUpperCase()}, ${summary}`, this.verdict()[1]);
    for (const textContent of result.warnings) add(byId("warnings"), "li", {textContent});
    const replay = recording_whole ? `spwemu run replays it to the digest ${result.digest}.` : "It reached the limit of 16 MiB, and replays only the first part.";
    write(byId("replay"), recording ? replay : "The scenario is too large to record.");
    byId("save").hidden = !recording;
    byId("outcome").hidden = false;
    byId("outcome").focus();
  }

  // onReplaced turns to the new run, unless that would lose a recording that only this page holds.
  onReplaced() {
    if (this.unsaved && this.outcome?.recording) byId("successor").hidden = false;
    else this.reload();
  }

  reload() {
    if (this.reloading) return;
    this.reloading = true;
    this.enter("not live", {stale: "Another run has taken this address, and the page is turning to it."});
    history.replaceState("restarted", "");
    location.reload();
  }

  save() {
    const href = URL.createObjectURL(new Blob([this.outcome.recording], {type: "application/yaml"}));
    Object.assign(document.createElement("a"), {href, download: this.state.scenario.replace(/[^\w.-]+/g, "-") + "-recording.yaml"}).click();
    this.unsaved = false;
  }
}

new Page(JSON.parse(byId("data").textContent));
