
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
    this.fillMenus();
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

  fillMenus() {
    const option = (parent, value, textContent) => element(parent, "option", {value, textContent});
    option(byId("id"), -1, "All interrupts");
    const ids = [...new Set(this.timeline.phrases.map(p => p.id))].filter(id => id >= 0).sort((a, b) => a - b);
    ids.forEach(id => option(byId("id"), id, `Interrupt ${id}`));
    option(byId("device"), -1, "Filter by device…");
    const fillDevices = () => byId("device").length > 1 || this.data.network.devices.forEach((d, i) => option(byId("device"), i, d.name));
    byId("device").onfocus = byId("device").onpointerdown = fillDevices;
  }

  // fillPlaces lists what one can go to: of each kind, those nearest to hand.
  fillPlaces() {
    const menu = byId("goto"), {at, device} = this.timeline, most = 100, here = this.rows[Math.floor(this.position)];
    menu.replaceChildren(new Option("Go to…", -1));
    const kinds = {
      Violations: p => p.topic === "violation",
      Faults: p => p.effect === "strike" && p.topic,
      Interrupts: p => p.text.startsWith("raises") && (this.id < 0 || p.id === this.id),
    };
    for (const label in kinds) {
      const rows = this.rowsWhere(kinds[label]), from = Math.max(0, firstWhere(rows.length, k => rows[k] >= here) - most);
      const group = rows.length && element(menu, "optgroup", {label});
      for (const i of rows.slice(from, from + 2 * most)) {
        group.append(new Option(`${microseconds(at[i])}  ${this.data.network.devices[device[i]].label} ${this.phrase(i).text}`, i));
      }
    }
  }

  listen() {
    const menu = (id, act) => byId(id).addEventListener("change", ({target}) => {
      const value = Number(target.value);
      target.value = -1;
      if (value >= 0) act(value);
    });
    menu("goto", i => this.visit(i));
    menu("device", d => this.toggle(d));
    byId("goto").onfocus = byId("goto").onpointerdown = () => this.fillPlaces();
    byId("id").onchange = byId("topics").onchange = () => this.filter();
    byId("slider").oninput = ({target}) => this.move(target.valueAsNumber);
    byId("back").onclick = () => this.move(Math.ceil(this.position) - 1);
    byId("forward").onclick = () => this.move(Math.floor(this.position) + 1);
    byId("play").onclick = () => this.play(!this.playing);
    byId("slider").onkeydown = event => {
      const button = {ArrowLeft: "back", ArrowRight: "forward"}[event.key];
      if (button) { event.preventDefault(); byId(button).click(); }
    };
    addEventListener("resize", () => this.move(this.position, Math.floor(this.position) - this.sequence.first));
    for (const story of document.querySelectorAll("[data-violation]")) {
      const follow = () => {
        this.visit(this.rowsWhere((p, i) => p.topic === "violation" && this.timeline.value[i] === Number(story.dataset.violation))[0]);
        byId("replay").scrollIntoView({block: "nearest"});
      };
      story.querySelector(".follow").onclick = follow;
      for (const step of story.querySelectorAll("[data-at]")) {
        step.querySelector("button").onclick = () => {
          follow();
          this.move(firstWhere(this.rows.length, k => this.timeline.at[this.rows[k]] >= Number(step.dataset.at)));
        };
      }
    }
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
    this.filter(row, 1);
    if (!violation) return;
    const opening = firstWhere(this.rows.length, k => this.timeline.at[this.rows[k]] >= violation.from);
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
    this.filter();
  }

  filter(row = this.replay.played - 1, lead = 8) {
    const hidden = this.boxes.filter(box => !box.checked).map(box => box.value), {device} = this.timeline;
    this.id = Number(byId("id").value);
    this.passes = ({topic, id}) => topic && !hidden.includes(topic === "ack" ? "interrupt" : topic) && (id < 0 || this.id < 0 || id === this.id);
    const always = ["violation", "fault", "gap"], passing = this.timeline.phrases.map(this.passes);
    this.rows = this.rowsWhere((p, i) => passing[this.timeline.phrase[i]] && (!this.devices.size || this.devices.has(device[i]) || always.includes(p.topic)));
    byId("chosen").replaceChildren();
    for (const d of this.devices) {
      element(byId("chosen"), "button", {type: "button", textContent: `${this.data.network.devices[d].label} ×`, onclick: () => this.toggle(d)});
    }
    if (this.devices.size > 1) element(byId("chosen"), "button", {type: "button", textContent: "All devices", onclick: () => { this.devices.clear(); this.filter(); }});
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
    this.sequence.show({rows, id: this.id, devices: this.devices}, k, lead);
  }

  drawNetwork(now, row) {
    const state = this.replay.state(now, this.passes);
    if (row !== undefined && this.phrase(row).topic === "violation") {
      const {device, rule, chain} = this.data.violations[this.timeline.value[row]];
      state.devices[device] = {...state.devices[device], mark: "error", note: rule};
      state.wires.push(...chain.map(wire => ({...onWire(wire), kind: "chain"})));
    }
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
