
// Player ties the controls to the network view and the sequence chart. Its
// position counts the rows that pass the filter, so idle time takes no room.
class Player {
  constructor(data) {
    this.data = data;
    this.timeline = data.timeline;
    this.replay = new Replay(data);
    this.view = new NetworkView(byId("network"), data.network, {onDevice: d => this.toggle(d)});
    this.sequence = new Sequence(byId("sequence"), data, (k, lead) => this.move(k, lead));
    this.boxes = [...byId("topics").querySelectorAll("input")];
    this.devices = new Set();
    this.story = new Set(); // the rows of the one being followed, which always pass
    new Menus(this);
    this.listen();
    this.open();
  }

  phrase(i) { return this.timeline.phrases[this.timeline.phrase[i]]; }
  rowsWhere(test) { return [...this.timeline.at.keys()].filter(i => test(this.phrase(i), i)); }

  // open shows the first violation, or else a wave on its way, or else a packet.
  open() {
    const first = topic => this.timeline.phrase.findIndex(p => this.timeline.phrases[p].topic === topic);
    const start = [first("interrupt"), first("packet"), first("tick"), 0].find(i => i >= 0);
    if (this.data.violations.length) return this.visit(first("violation"));
    this.visit(start);
    const arrival = this.rows.findIndex(i => i > start && this.phrase(i).text.endsWith("to its host"));
    if (arrival > 0) this.move(Math.min((this.position + arrival) / 2, this.position + 12));
  }

  listen() {
    byId("id").onchange = byId("topics").onchange = () => this.refilter();
    byId("slider").oninput = ({target}) => this.move(target.valueAsNumber);
    byId("back").onclick = () => this.move(Math.ceil(this.position) - 1);
    byId("forward").onclick = () => this.move(Math.floor(this.position) + 1);
    byId("play").onclick = () => this.play(!this.playing);
    byId("slider").onkeydown = event => {
      const button = {ArrowLeft: "back", ArrowUp: "back", ArrowRight: "forward", ArrowDown: "forward"}[event.key];
      if (button) { event.preventDefault(); byId(button).click(); }
    };
    addEventListener("resize", () => this.move(this.position, Math.floor(this.position) - this.sequence.wanted));
    for (const story of document.querySelectorAll("[data-violation]")) {
      const rows = this.timeline.stories[story.dataset.violation];
      story.querySelector(".follow").onclick = () => this.follow(rows.at(-1), rows.at(-1));
      story.querySelectorAll(".story button").forEach((step, k) => { step.onclick = () => this.follow(rows.at(-1), rows[k]); });
    }
  }

  // follow goes to a violation, then to one row of its story, and shows that.
  follow(violation, row) {
    this.visit(violation);
    const position = this.rows.indexOf(row), onPage = position >= this.sequence.first && position < this.sequence.first + this.sequence.size;
    this.move(position, onPage ? undefined : 3);
    this.view.reveal({devices: [this.timeline.device[row]]});
    byId("replay").scrollIntoView({block: "nearest"});
    document.querySelector(".band.current").scrollIntoView({block: "nearest"});
  }

  // visit goes to a row, and filters out what does not bear on it.
  visit(row) {
    const {topic = "link", id = -1} = this.phrase(row) ?? {};
    const violation = topic === "violation" && this.data.violations[this.timeline.value[row]];
    const topics = violation ? violation.topics : topic === "fault" ? ["interrupt", "packet"] : [topic];
    this.boxes.forEach(box => { box.checked = topics.includes(box.value) || box.value === "link" && this.data.faults.length > 0; });
    byId("id").value = violation ? violation.id : id;
    if (byId("id").selectedIndex < 0) byId("id").value = -1;
    const large = this.data.network.devices.length > 40;
    this.devices = new Set(!large ? [] : violation ? violation.devices : topic === "interrupt" ? this.way(row) : []);
    this.story = new Set(violation ? this.timeline.stories[this.timeline.value[row]] : []);
    this.filter(row, 1);
    if (!violation) return;
    const opening = this.rows.indexOf(Math.min(...this.story));
    this.move(this.position, Math.max(1, this.position - opening));
  }

  // way is the devices by which a raise first reached a handler, if they are few.
  way(raise) {
    const {device, at} = this.timeline, {id} = this.phrase(raise), from = new Map([[device[raise], undefined]]), way = [];
    for (let i = raise + 1; i < at.length && way.length === 0; i++) {
      const p = this.phrase(i);
      if (p.topic !== "interrupt" || p.id !== id || p.tone) continue;
      if (!from.has(device[i]) && from.has(this.sequence.peer(i))) from.set(device[i], this.sequence.peer(i));
      for (let d = device[i]; p.text.endsWith("to its host") && d !== undefined; d = from.get(d)) way.unshift(d);
    }
    return way.length > 16 ? [way[0], way.at(-1)] : way;
  }

  toggle(device) {
    if (!this.devices.delete(device)) this.devices.add(device);
    this.refilter();
  }

  // refilter is for a filter that the reader has changed, which no story overrides.
  refilter() {
    this.story = new Set();
    this.filter();
  }

  filter(row = this.replay.played - 1, lead = 8) {
    const hidden = this.boxes.filter(box => !box.checked).map(box => box.value), {device} = this.timeline;
    this.id = Number(byId("id").value);
    this.passes = ({topic, id}) => topic && topic !== "step" && !hidden.includes(topic === "ack" ? "interrupt" : topic) && (id < 0 || this.id < 0 || id === this.id);
    const always = ["violation", "fault", "gap"], passing = this.timeline.phrases.map(this.passes);
    this.rows = this.rowsWhere((p, i) => this.story.has(i) || passing[this.timeline.phrase[i]] && (!this.devices.size || this.devices.has(device[i]) || always.includes(p.topic)));
    byId("chosen").replaceChildren();
    for (const d of this.devices) {
      element(byId("chosen"), "button", {type: "button", textContent: `${this.data.network.devices[d].label} ×`, onclick: () => this.toggle(d)});
    }
    if (this.devices.size > 1) element(byId("chosen"), "button", {type: "button", textContent: "All devices", onclick: () => { this.devices.clear(); this.refilter(); }});
    byId("slider").max = Math.max(0, this.rows.length - 1);
    this.drawMarks(always);
    this.move(firstWhere(this.rows.length, k => this.rows[k] > row) - 1, lead);
  }

  drawMarks(topics) {
    byId("marks").replaceChildren();
    for (const topic of topics.toReversed()) {
      const places = this.rows.flatMap((i, k) => this.phrase(i).topic === topic ? [(100 * k / Math.max(1, this.rows.length - 1)).toFixed(1)] : []);
      for (const x of new Set(places)) svg(byId("marks"), "line", {class: topic, x1: `${x}%`, x2: `${x}%`, y2: 7});
    }
  }

  // move goes to a position among the rows; between two, time runs evenly.
  move(position, lead) {
    const {at} = this.timeline, rows = this.rows;
    this.position = byId("slider").value = position = Math.max(0, Math.min(position, rows.length - 1));
    const k = Math.floor(position), row = rows[k] ?? at.length - 1, next = rows[k + 1] ?? at.length;
    const jumps = next === at.length || this.phrase(next).topic === "gap";
    const now = (at[row] ?? 0) + (jumps ? 0 : (position - k) * (at[next] - at[row]));
    this.replay.seek(jumps ? this.sequence.settled(row, next) : row + firstWhere(next - row - 1, n => at[row + 1 + n] > now));
    byId("now").textContent = microseconds(now);
    byId("slider").setAttribute("aria-valuetext", microseconds(now));
    this.drawNetwork(now, rows[k]);
    this.sequence.show({rows, id: this.id, devices: this.devices, story: this.story}, k, lead);
  }

  drawNetwork(now, row) {
    const state = this.replay.state(now, this.passes);
    if (row !== undefined && this.phrase(row).topic === "violation") {
      const {device, rule, chain} = this.data.violations[this.timeline.value[row]];
      state.devices[device] = {...state.devices[device], mark: "error", note: rule};
      state.wires.push(...chain.map(wire => ({...onWire(wire), kind: "chain"})));
    }
    for (const d of this.devices) state.devices[d] = {...state.devices[d], chosen: true};
    this.view.draw(state);
    const waits = this.passes({topic: "packet", id: -1}) ? [...this.replay.blocked.values()].map(wait => wait.text) : [];
    if (waits.length > 5) waits.splice(4, Infinity, `and ${waits.length - 4} more`);
    byId("waits").replaceChildren();
    waits.forEach(textContent => element(byId("waits"), "li", {textContent}));
  }

  // play goes at a pace that takes a wave across any network in a few seconds.
  play(on) {
    this.playing = on;
    byId("play").textContent = on ? "Pause" : "Play";
    cancelAnimationFrame(this.frame);
    if (on && this.position >= this.rows.length - 1) this.move(0);
    const rowsAMillisecond = (this.devices.size ? 2 : Math.max(2, this.data.network.devices.length / 4)) / 1000;
    const tick = last => {
      this.frame = requestAnimationFrame(time => {
        this.move(this.position + (time - (last ?? time)) * rowsAMillisecond);
        if (this.position < this.rows.length - 1) tick(time); else this.play(false);
      });
    };
    if (on) tick();
  }
}

whenLoaded(data => {
  for (const column of ["at", "phrase", "phrases"]) data.timeline[column] ??= [];
  new Player(data);
});
