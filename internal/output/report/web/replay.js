
const linkStates = ["ErrorReset", "ErrorWait", "Ready", "Started", "Connecting", "Run"];
const onWire = wire => ({link: wire >> 1, from: wire & 1});

// Replay plays a timeline's rows into the state of the network. A phrase's effect
// names the method that applies it.
class Replay {
  constructor({network, timeline, faults}) {
    Object.assign(this, {network, timeline, faults});
    this.rewind();
  }

  rewind() {
    this.played = 0;
    this.isr = new Map(); // by device, a set of ids
    this.ports = new Uint8Array(2 * this.network.links.length); // by the wire that each sends on
    this.packets = new Map(); // by wire
    this.blocked = new Map(); // by wire
    this.codes = new Map(); // by wire, the last two sends
    this.struck = new Map(); // by fault, the row
    this.off = {devices: new Map(), links: new Map()}; // where a change has had its say
  }

  // seek plays the rows up to and including one.
  seek(last) {
    if (last < this.played - 1) this.rewind();
    for (const {phrase, phrases} = this.timeline; this.played <= last; this.played++) {
      const {effect, id} = phrases[phrase[this.played]];
      if (effect.startsWith("send")) this.send(this.played);
      else if (effect) this[effect](this.played, id);
    }
  }

  set(i, id) {
    const device = this.timeline.device[i];
    this.isr.set(device, (this.isr.get(device) ?? new Set()).add(id));
  }

  clear(i, id) { this.isr.get(this.timeline.device[i])?.delete(id); }
  enter(i) { this.ports[this.timeline.wire[i]] = this.timeline.value[i]; }
  strike(i) { this.struck.set(this.timeline.value[i], i); }
  heal(i) { this.struck.delete(this.timeline.value[i]); }
  begin(i) { this.packets.set(this.timeline.wire[i], this.timeline.value[i]); }
  end(i) { this.packets.delete(this.timeline.wire[i]); }
  block(i) { this.blocked.set(this.timeline.wire[i], this.timeline.wanted[this.timeline.value[i]]); }
  unblock(i) { this.blocked.delete(this.timeline.wire[i]); }

  power(i) {
    const {off, links} = this.timeline.powers[this.timeline.value[i]];
    this.off.devices.set(this.timeline.device[i], off);
    for (const link in links) this.off.links.set(Number(link), links[link]);
  }

  send(i) {
    const wire = this.timeline.wire[i];
    this.codes.set(wire, [this.codes.get(wire)?.at(-1) ?? i, i]);
  }

  // state is what NetworkView draws at a time, for the ids and topics that pass.
  state(now, passes) {
    const devices = {}, links = {};
    for (const [device, off] of this.off.devices) devices[device] = {off};
    for (const [device, bits] of this.isr) {
      const isr = [...bits].filter(id => passes({topic: "interrupt", id})).sort((a, b) => a - b);
      if (isr.length) devices[device] = {...devices[device], isr};
    }
    for (let link = 0; link < this.network.links.length; link++) {
      const state = linkStates[Math.min(this.ports[2 * link], this.ports[2 * link + 1])];
      const off = this.off.links.get(link) ?? this.network.links[link].off;
      if (state !== "Run" || this.network.links[link].off) links[link] = {state, off: off && state !== "Run"};
    }
    for (const [index, row] of this.struck) {
      const {name, link, device, lasts} = this.faults[index];
      if (!lasts && now > this.timeline.at[row] + 1000) continue;
      const [parts, i] = link < 0 ? [devices, device] : [links, link];
      parts[i] = {...parts[i], mark: "fault", note: name};
    }
    return {devices, links, wires: passes({topic: "packet", id: -1}) ? this.wires() : [], codes: this.flying(now, passes)};
  }

  wires() {
    const stopped = new Set([...this.blocked.values()].map(wait => wait.packet)), kinds = new Map();
    for (const wait of this.blocked.values()) wait.wires.forEach(wire => kinds.set(wire, "wanted"));
    for (const [wire, packet] of this.packets) kinds.set(wire, stopped.has(packet) ? "blocked" : "packet");
    for (const wire of this.blocked.keys()) if (wire >= 0) kinds.set(wire, "blocked");
    return [...kinds].map(([wire, kind]) => ({...onWire(wire), kind}));
  }

  flying(now, passes) {
    const {at, flight, phrase, phrases} = this.timeline, codes = [];
    for (const [wire, rows] of this.codes) {
      for (const i of new Set(rows)) {
        const {effect, id} = phrases[phrase[i]], kind = effect.slice("send-".length), progress = (now - at[i]) / flight[i];
        if (progress <= 1.001 && passes({topic: kind, id})) codes.push({...onWire(wire), progress, kind, label: id < 0 ? "t" : id});
      }
    }
    return codes;
  }
}
