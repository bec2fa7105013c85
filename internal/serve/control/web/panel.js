// Panel shows the inside of the chosen device or link.
class Panel {
  constructor({drawing, faultKinds}, {order, mend, choose}) {
    this.drawing = drawing;
    this.injector = new Injector(faultKinds, order);
    this.struck = new Table("struck", [
      text("fault", f => f.kind),
      text("on", f => f.where),
      text("set by", f => f.by),
      figure("ends", f => moment(f.until_ns) || (f.mendable ? "when mended" : "never")),
      mendColumn(mend),
    ]);
    this.ports = new Table("ports", [
      text("port", p => ({text: `${p.port}: ${p.wire}`, tone: "name", act: () => choose(p.leadsTo)})),
      text("state", p => p.off ? {text: "off", tone: "soft"} : p.state),
      figure("credit", p => p.credit),
      figure("to send", p => p.to_send),
      figure("to read", p => p.to_read),
      figure("codes", p => p.codes_to_send),
      text("now", p => ({text: Panel.doing(p), tone: p.blocked || p.waits_for ? "doubt" : ""})),
    ]);
    this.queues = new Table("queues", [text("flow", flowName), figure("waiting", t => t.waiting), figure("sent", t => t.sent), figure("dropped", t => t.dropped)]);
  }

  static doing({blocked, sending, waits_for, codes = []}) {
    const packet = blocked ? "blocked" : sending && "sends a packet";
    return [packet, waits_for && `input waits for port ${waits_for.join(", ")}`, ...codes.map(code => "sends " + codeName(code))].filter(Boolean).join("; ");
  }

  aim(state, {device, link}) {
    if (link === undefined) this.injector.aim(this.drawing.devices[device].router ? "router" : "node", [state.devices[device].device]);
    else this.injector.aim("link", [state.links[link].link, ...state.links[link].ends.map(end => end.wire)]);
  }

  show(state, {device, link}) {
    if (device === undefined && link === undefined) return;
    const {title, about, ports, isHere, flows = []} = link === undefined ? this.device(state, device) : this.link(state, link);
    write(byId("chosen"), title);
    write(byId("about"), about.filter(Boolean).join(" · "));
    this.struck.show(state.faults, {indexes: [...state.faults.keys()].filter(i => state.faults[i].status === "on" && isHere(state.faults[i]))});
    this.ports.show(ports);
    this.queues.show(flows);
  }

  device(state, i) {
    const {device: name, isr, off} = state.devices[i], client = state.nodes.find(n => n.node === name);
    const ports = state.links.flatMap((l, link) => l.ends.filter(end => end.device === name).map(end => ({...end, off: l.off, leadsTo: {link}})));
    return {
      title: `${this.drawing.devices[i].router ? "Router" : "Node"} ${name}`,
      about: [off && "off", isr.length ? "ISR bits set: " + isr.join(", ") : "no ISR bit is set", client && "client: " + clientState(client)],
      ports: ports.sort((a, b) => a.port - b.port), isHere: f => f.device === name, flows: state.traffic.filter(t => t.from === name),
    };
  }

  link(state, i) {
    const l = state.links[i];
    return {
      title: "Link " + l.link,
      about: [linkState(l), plural(l.restarts, "restart"), "errors: " + (tally(l.errors) || "none"), "mean load " + l.load.map(percent).join(" / ")],
      ports: l.ends.map((end, side) => ({...end, off: l.off, leadsTo: {device: this.drawing.links[i].ends[side]}})), isHere: f => f.link === l.link,
    };
  }
}
