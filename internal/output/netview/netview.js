"use strict";

// NetworkView draws a network and a state of it. It knows nothing of time.
//
//   const view = new NetworkView(element, drawing, {onLink(i) {}, onDevice(i) {}});
//   view.draw({
//     devices: {3: {isr: [0, 7], mark: "fault", note: "stalled", chosen: true, off: false}},
//     links:   {0: {state: "ErrorWait", mark: "fault", note: "cut", chosen: true, off: false}},
//     wires:   [{link: 1, from: 0, kind: "packet", load: 0.4}], // or blocked, wanted, chain
//     codes:   [{link: 1, from: 1, progress: 0.5, kind: "interrupt", label: "3"}], // or ack, tick
//   });
//   view.reveal({devices: [3], links: [0]});
//
// drawing is netview.Draw's. Every part of a state may be left out: a link is then
// in Run, and off is as the drawing has it. A mark is fault, error, warning or note.
// from is the end of the link that sends, and load, from 0 to 1, sets a wire's width.
class NetworkView {
  static svg(parent, tag, attributes = {}, text) {
    const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
    for (const name in attributes) element.setAttribute(name, attributes[name]);
    if (text !== undefined) element.textContent = text;
    parent.append(element);
    return element;
  }

  constructor(host, drawing, hooks = {}) {
    const svg = NetworkView.svg;
    Object.assign(this, {host, drawing, geometry: new Geometry(drawing), state: {}, named: new Set()});
    host.classList.add("netview");
    this.root = svg(host, "svg", {role: "group", tabindex: 0, "aria-label": "The network. Arrow keys pan, + and - zoom, and 0 shows it all."});
    const [links, wires, devices, over] = ["links", "wires", "devices", "over"].map(name => svg(this.root, "g", {class: name}));
    Object.assign(this, {wireLayer: wires, overLayer: over});
    this.caption = host.appendChild(Object.assign(document.createElement("p"), {className: "caption"}));
    // Nobody would tab through so many: a page offers a list or a search.
    this.crowded = drawing.devices.length > 1000;
    this.links = drawing.links.map((link, i) => this.addLink(links, i, hooks.onLink));
    this.devices = drawing.devices.map((device, i) => this.addDevice(devices, i, hooks.onDevice));
    this.camera = new Camera(host, this.root, drawing.devices, () => this.draw(this.state, true));
    this.listen(hooks);
    this.fit();
  }

  addLink(layer, i, hook) {
    const svg = NetworkView.svg, d = this.geometry.path(i, 0), attributes = {class: this.drawing.links[i].off ? "link off" : "link", "data-link": i};
    if (this.crowded && !hook) return svg(layer, "path", {...attributes, d});
    const group = svg(layer, "g", attributes);
    svg(group, "path", {class: "reach", d});
    svg(group, "path", {d});
    if (hook) this.offer(group, this.drawing.links[i].name);
    return group;
  }

  addDevice(layer, i, hook) {
    const svg = NetworkView.svg, {name, router, x, y, width, off} = this.drawing.devices[i];
    const group = svg(layer, "g", {class: `device${router ? " router" : ""}${off ? " off" : ""}`, "data-device": i, transform: `translate(${x} ${y})`});
    svg(group, "rect", {x: -width / 2, y: -12, width, height: 24, rx: router ? 3 : 12});
    if (hook) this.offer(group, name);
    return group;
  }

  offer(group, label) {
    if (this.crowded) return;
    group.setAttribute("role", "button");
    group.setAttribute("tabindex", 0);
    group.setAttribute("aria-label", label);
  }

  listen({onLink, onDevice}) {
    const on = (name, act) => this.root.addEventListener(name, act);
    const choose = ({link, device}) => {
      if (link !== undefined) onLink?.(Number(link));
      if (device !== undefined) onDevice?.(Number(device));
    };
    on("click", event => { // one that no pointer made has a detail of 0
      if (event.detail === 0) choose(this.partOf(event));
      else if (!this.camera.dragged) choose(this.tell(this.partAt(event)));
    });
    on("keydown", event => {
      if (event.key !== "Enter" && event.key !== " " || event.target === this.root) return;
      event.preventDefault();
      if (!event.repeat) choose(this.partOf(event));
    });
    on("pointermove", event => event.buttons || this.tell(this.partAt(event)));
    on("pointerleave", event => event.pointerType === "touch" || this.tell({}));
    // These go on the host, since an SVG element that hears of focus takes it too.
    this.host.addEventListener("focusout", () => this.tell({}));
    this.host.addEventListener("focusin", event => {
      if (!event.target.matches(":focus-visible")) return;
      const {link, device} = this.tell(this.partOf(event));
      this.reveal({links: link ? [link] : [], devices: device ? [device] : []});
    });
  }

  partOf({target}) { return target.closest("[data-link], [data-device]")?.dataset ?? {}; }

  // partAt is what a pointer means. Of links that lie close, the topmost may not be it.
  partAt(event) {
    const part = this.partOf(event);
    if (part.link === undefined) return part;
    const under = document.elementsFromPoint(event.clientX, event.clientY).flatMap(target => this.partOf({target}).link ?? []);
    const {x, y} = this.camera.pointOf(event);
    return {link: this.geometry.nearest([part.link, ...under], x, y, 3 / this.camera.scale)};
  }

  // tell puts a part's name and state under the picture, and returns the part.
  tell(part) {
    const {link, device} = part, drawn = this.drawing.links[link] ?? this.drawing.devices[device];
    const {state, isr, note, off = drawn?.off} = this.state.links?.[link] ?? this.state.devices?.[device] ?? {};
    this.caption.textContent = [drawn?.name, off ? "off" : state, isr?.length && `ISR ${isr.join(", ")}`, note].filter(Boolean).join(" · ");
    this.pointed?.removeAttribute("data-pointed");
    this.pointed = this.links[link];
    this.pointed?.setAttribute("data-pointed", "");
    return part;
  }

  // fit shows some devices, or all.
  fit(only) { this.camera.fit(only?.map(i => this.drawing.devices[i])); }

  // reveal pans, and zooms out, as far as it must to show some devices and links.
  reveal({devices = [], links = []}) {
    this.camera.reveal([...devices, ...links.flatMap(i => this.drawing.links[i].ends)].map(i => this.drawing.devices[i]));
  }

  draw(state, moved = false) {
    const {devices = {}, links = {}, wires = [], codes = []} = state;
    this.wireLayer.replaceChildren();
    this.overLayer.replaceChildren();
    this.drawNames(devices, moved);
    const few = Object.keys(links).filter(i => this.phase(i, links[i]).match(/down|starting/)).length <= 6;
    for (const i in {...this.state.links, ...links}) this.drawLink(i, links[i] ?? {}, few);
    for (const i in {...this.state.devices, ...devices}) this.drawDevice(i, devices[i] ?? {});
    wires.forEach(wire => this.drawWire(wire));
    codes.forEach(code => this.drawCode(code));
    this.state = {links: {...links}, devices: {...devices}, wires, codes};
  }

  // drawNames names the devices that have room: the chosen and the broken first.
  drawNames(states, moved) {
    const where = test => Object.keys(states).filter(i => test(states[i])).map(Number), {devices} = this.drawing, {enlarged} = this.camera;
    const first = [...where(s => s.chosen), ...where(s => s.mark === "error" || s.mark === "fault")];
    if (!moved && String(first) === this.first) return;
    this.first = String(first);
    const before = this.named;
    this.named = this.geometry.named([...devices.keys()].filter(i => this.camera.sees(devices[i])), first, enlarged);
    for (const i of new Set([...before, ...this.named])) {
      const {label, x, y} = devices[i], group = this.devices[i], named = this.named.has(i);
      group.setAttribute("transform", `translate(${x} ${y}) scale(${named ? enlarged : 1})`);
      const height = named && enlarged > 1 ? 18 : 24; // a lower box lets more names in
      group.firstChild.setAttribute("height", height);
      group.firstChild.setAttribute("y", -height / 2);
      if (!named) group.lastChild.remove();
      else if (!before.has(i)) NetworkView.svg(group, "text", {y: 4}, label);
    }
  }

  // sign is a group at a point, whose size on the screen stays legible.
  sign(layer, name, [x, y], turn = 0) {
    return NetworkView.svg(layer, "g", {class: name, transform: `translate(${x} ${y}) scale(${this.camera.enlarged}) rotate(${turn})`});
  }

  phase(i, {state = "Run", off = this.drawing.links[i].off}) {
    return off ? "off" : {Run: "", Started: "starting", Connecting: "starting"}[state] ?? "down";
  }

  drawLink(i, link, named) {
    const {state, mark = "", chosen} = link, phase = this.phase(i, link), sign = name => this.sign(this.overLayer, name, this.geometry.along(i, 0, 0.5));
    this.links[i].setAttribute("class", `link ${phase} ${mark} ${chosen ? "chosen" : ""}`);
    if (mark === "fault") NetworkView.svg(sign("cross"), "path", {d: "M-5 -5l10 10m0 -10l-10 10"});
    if (phase && phase !== "off" && named) NetworkView.svg(sign("state"), "text", {y: -9}, state);
  }

  drawDevice(i, {isr = [], mark = "", chosen, off = this.drawing.devices[i].off}) {
    const {router, x, y, width} = this.drawing.devices[i];
    this.devices[i].setAttribute("class", ["device", router && "router", off && "off", isr.length && "set", chosen && "chosen", mark].filter(Boolean).join(" "));
    if (isr.length === 0 || this.named.size > 100 || !this.named.has(Number(i))) return;
    NetworkView.svg(this.sign(this.overLayer, "bits", [x, y]), "text", {x: width / 2, y: -16}, isr.length > 4 ? `${isr.length} bits` : isr.join(" "));
  }

  drawWire({link, from, kind, load}) {
    const {geometry} = this, group = NetworkView.svg(this.wireLayer, "g", {class: `wire ${kind}`});
    const path = NetworkView.svg(group, "path", {d: geometry.path(link, from, 4)});
    if (load !== undefined) path.style.strokeWidth = 1 + 4 * load;
    const [x, y] = geometry.along(link, from, 0.55, 4), [x2, y2] = geometry.along(link, from, 0.56, 4);
    NetworkView.svg(this.sign(group, "head", [x, y], Math.atan2(y2 - y, x2 - x) * 180 / Math.PI), "polygon", {points: "6,0 -5,5 -5,-5"});
  }

  drawCode({link, from, progress, kind, label}) {
    const group = this.sign(this.overLayer, `code ${kind}`, this.geometry.along(link, from, 0.25 + 0.5 * progress, 3));
    NetworkView.svg(group, "circle", {r: this.camera.scale < 0.25 ? 3 : 9});
    if (this.camera.scale >= 0.25) NetworkView.svg(group, "text", {y: 4.2}, label);
  }
}
