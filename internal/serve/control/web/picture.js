// Picture turns states into what NetworkView draws.
class Picture {
  constructor(drawing, choose) {
    this.view = new NetworkView(byId("network"), drawing, {onLink: link => choose({link}), onDevice: device => choose({device})});
  }

  show(state, chosen) {
    if (state.emulated_ns !== this.state?.emulated_ns) this.earlier = this.state;
    this.state = state;
    const struck = Map.groupBy(state.faults.filter(f => f.status === "on"), f => f.link ? "link " + f.link : "device " + f.device);
    const fault = place => struck.has(place) && {mark: "fault", note: [...new Set(struck.get(place).map(f => f.kind))].join(", ")};
    const broken = new Map(state.violations.map(v => [v.device, {mark: v.expected ? "warning" : "error", note: v.rule}]));
    const clients = new Map(state.nodes.map(n => [n.node, {mark: n.connected ? "note" : undefined, note: "client: " + clientState(n)}]));
    const device = ({device: name, isr, off}, i) =>
      ({isr, off, chosen: i === chosen.device, ...fault("device " + name) || broken.get(name) || clients.get(name)});
    // A link that is held down goes round its states too fast to read.
    const link = (l, i) => ({state: l.cut ? "cut" : l.down ? "" : l.state, note: l.down, off: l.off, chosen: i === chosen.link, ...fault("link " + l.link)});
    this.view.draw({devices: {...state.devices.map(device)}, links: {...state.links.map(link)}, wires: this.wires(), codes: this.codes()});
  }

  // recent is how a wire spent the time since the state before: the shares that it was busy, and blocked.
  recent(link, from) {
    const totals = state => state ? [state.links[link].load[from] * state.emulated_ns, state.links[link].blocked_ns[from], state.emulated_ns] : [0, 0, 0];
    const before = totals(this.earlier), [busy, blocked, passed] = totals(this.state).map((total, k) => total - before[k]);
    return {load: busy < 0.5 ? 0 : Math.min(1, busy / passed), blocked: blocked / passed};
  }

  wires() {
    const {links, violations, paused} = this.state, chain = new Set(violations.flatMap(v => v.chain ?? []));
    return links.flatMap(({ends}, link) => ends.flatMap((end, from) => {
      const {load, blocked} = this.recent(link, from);
      if (end.blocked && chain.has(end.wire)) return {link, from, kind: "chain"};
      if (paused ? end.blocked : blocked > 0.5) return {link, from, kind: "blocked"};
      if (paused && end.sending) return {link, from, kind: "packet"};
      return load > 0 && end.state === "Run" ? {link, from, kind: load < 0.02 ? "load slight" : "load", load} : [];
    }));
  }

  codes() {
    return this.state.links.flatMap(({ends}, link) => ends.flatMap(({codes = []}, from) => codes.map(({kind, value, progress}) =>
      kind === "time_code" ? {link, from, progress, kind: "tick", label: "t"} : {link, from, progress, kind, label: value})));
  }
}
