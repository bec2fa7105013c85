"use strict";

// NetworkView draws a network and a state of it. It knows nothing of time.
//
//   const view = new NetworkView(element, drawing, {onLink(i) {}, onDevice(i) {}});
//   view.draw({
//     devices: {3: {isr: [0, 7], mark: "fault", note: "stalled"}},
//     links:   {0: {state: "ErrorWait", mark: "fault", note: "cut"}},
//     wires:   [{link: 1, from: 0, kind: "packet"}],   // or blocked, wanted, chain
//     codes:   [{link: 1, from: 1, progress: 0.5, kind: "interrupt", label: "3"}], // or ack, tick
//   });
//
// drawing is netview.Draw's. Every part of a state may be left out, and a link
// that is not named is in Run. A mark is fault, error, warning or note. from is
// the end of the link that sends.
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
    this.drawing = drawing;
    this.state = {};
    host.classList.add("netview");
    this.root = svg(host, "svg", {role: "group", "aria-label": "The network"});
    this.tip = svg(this.root, "title");
    const [links, wires, devices, over] = [0, 1, 2, 3].map(() => svg(this.root, "g"));
    Object.assign(this, {wireLayer: wires, overLayer: over});
    // Names too small to read are not worth their time; zooming in adds them.
    this.crowded = drawing.devices.length > 1000;
    this.links = drawing.links.map((link, i) => this.addLink(links, i, hooks.onLink));
    this.devices = drawing.devices.map((device, i) => this.addDevice(devices, i, hooks.onDevice));
    this.listen(hooks);
    this.addZoom(host);
  }

  addLink(layer, i, hook) {
    const svg = NetworkView.svg, d = this.path(i, 0);
    if (this.crowded && !hook) return svg(layer, "path", {class: "link", "data-link": i, d});
    const group = svg(layer, "g", {class: "link", "data-link": i});
    svg(group, "path", {class: "reach", d});
    svg(group, "path", {d});
    if (hook) this.offer(group, this.drawing.links[i].name);
    return group;
  }

  addDevice(layer, i, hook) {
    const svg = NetworkView.svg, {name, router, x, y, width} = this.drawing.devices[i];
    const group = svg(layer, "g", {class: router ? "device router" : "device", "data-device": i});
    svg(group, "rect", {x: x - width / 2, y: y - 12, width, height: 24, rx: router ? 3 : 12});
    if (!this.crowded) this.name(group, i);
    if (hook && !this.crowded) this.offer(group, name);
    return group;
  }

  name(group, i) {
    const {label, x, y} = this.drawing.devices[i];
    if (group.childElementCount === 1) NetworkView.svg(group, "text", {x, y: y + 4}, label);
  }

  offer(group, label) {
    group.setAttribute("role", "button");
    group.setAttribute("tabindex", 0);
    group.setAttribute("aria-label", label);
  }

  listen({onLink, onDevice}) {
    const find = event => event.target.closest("[data-link], [data-device]")?.dataset ?? {};
    const choose = event => {
      const {link, device} = find(event);
      if (link) onLink?.(Number(link));
      if (device) onDevice?.(Number(device));
    };
    this.root.addEventListener("click", event => this.dragged || choose(event));
    this.root.addEventListener("keydown", event => event.key === "Enter" && choose(event));
    this.root.addEventListener("pointerover", event => {
      const {link, device} = find(event);
      const part = this.drawing.links[link] ?? this.drawing.devices[device];
      const {state, isr, note} = this.state.links?.[link] ?? this.state.devices?.[device] ?? {};
      this.tip.textContent = [part?.name, state, isr?.length && `ISR ${isr.join(", ")}`, note].filter(Boolean).join("\n");
    });
  }

  // curve is the four points of a wire's cubic, shifted to its sender's right.
  curve(i, from, shift = 0) {
    const link = this.drawing.links[i];
    const a = this.drawing.devices[link.ends[from]], b = this.drawing.devices[link.ends[1 - from]];
    const length = Math.hypot(b.x - a.x, b.y - a.y);
    if (length === 0) return [[a.x - 6, a.y], [a.x - 30, a.y - 50], [a.x + 30, a.y - 50], [a.x + 6, a.y]];
    const ux = (b.x - a.x) / length, uy = (b.y - a.y) / length;
    const bow = (from ? -link.bend : link.bend) * 4 / 3, lead = link.bend ? Math.min(length / 3, 24) : length / 3;
    const point = (along, left) => [a.x + ux * along + uy * (left - shift), a.y + uy * along - ux * (left - shift)];
    return [point(0, 0), point(lead, bow), point(length - lead, bow), point(length, 0)];
  }

  path(i, from, shift) {
    const [start, ...rest] = this.curve(i, from, shift).map(p => p.map(Math.round).join(" "));
    return `M${start}C${rest.join(" ")}`;
  }

  along(i, from, t, shift) {
    const points = this.curve(i, from, shift), s = 1 - t, weights = [s * s * s, 3 * s * s * t, 3 * s * t * t, t * t * t];
    return [0, 1].map(axis => points.reduce((sum, p, k) => sum + p[axis] * weights[k], 0));
  }

  draw(state) {
    const {devices = {}, links = {}, wires = [], codes = []} = state;
    this.wireLayer.replaceChildren();
    this.overLayer.replaceChildren();
    const few = Object.values(links).filter(link => (link.state ?? "Run") !== "Run").length <= 6;
    for (const i in {...this.state.links, ...links}) this.drawLink(i, links[i] ?? {}, few);
    for (const i in {...this.state.devices, ...devices}) this.drawDevice(i, devices[i] ?? {});
    wires.forEach(wire => this.drawWire(wire));
    codes.forEach(code => this.drawCode(code));
    this.state = {links: {...links}, devices: {...devices}};
  }

  drawLink(i, {state = "Run", mark = ""}, named) {
    const phase = {Run: "", Started: "starting", Connecting: "starting"}[state] ?? "down";
    this.links[i].setAttribute("class", `link ${phase} ${mark}`);
    const [x, y] = this.along(i, 0, 0.5);
    if (mark === "fault") NetworkView.svg(this.overLayer, "path", {class: "cross", d: `M${x - 5} ${y - 5}l10 10m0 -10l-10 10`});
    if (phase && named) NetworkView.svg(this.overLayer, "text", {class: "state", x, y: y - 9}, state);
  }

  drawDevice(i, {isr = [], mark = ""}) {
    const {router, x, y, width} = this.drawing.devices[i];
    this.devices[i].setAttribute("class", `device ${router ? "router" : ""} ${isr.length ? "set" : ""} ${mark}`);
    if (isr.length === 0 || this.devices.length > 100) return;
    const bits = isr.length > 4 ? `${isr.length} bits` : isr.join(" ");
    NetworkView.svg(this.overLayer, "text", {class: "bits", x: x + width / 2, y: y - 16}, bits);
  }

  drawWire({link, from, kind}) {
    const group = NetworkView.svg(this.wireLayer, "g", {class: `wire ${kind}`});
    NetworkView.svg(group, "path", {d: this.path(link, from, 4)});
    const [x, y] = this.along(link, from, 0.55, 4), [x2, y2] = this.along(link, from, 0.56, 4);
    const turn = Math.atan2(y2 - y, x2 - x) * 180 / Math.PI;
    NetworkView.svg(group, "polygon", {points: "6,0 -5,5 -5,-5", transform: `translate(${x} ${y}) rotate(${turn})`});
  }

  drawCode({link, from, progress, kind, label}) {
    const [x, y] = this.along(link, from, 0.25 + 0.5 * progress, 3);
    const group = NetworkView.svg(this.overLayer, "g", {class: `code ${kind}`});
    NetworkView.svg(group, "circle", {cx: x, cy: y, r: 8});
    NetworkView.svg(group, "text", {x, y: y + 3.3}, label);
  }

  addZoom(host) {
    const bar = document.createElement("div");
    bar.className = "zoom";
    for (const [text, title, act] of [["+", "Zoom in", () => this.zoom(1.6)], ["−", "Zoom out", () => this.zoom(1 / 1.6)], ["Fit", "Show it all", () => this.fit()]]) {
      bar.append(Object.assign(document.createElement("button"), {type: "button", textContent: text, title, onclick: act}));
    }
    host.append(bar);
    this.root.addEventListener("wheel", event => {
      if (!event.ctrlKey) return; // a plain wheel scrolls the page
      event.preventDefault();
      const {x, y} = new DOMPoint(event.clientX, event.clientY).matrixTransform(this.root.getScreenCTM().inverse());
      this.zoom(event.deltaY < 0 ? 1.2 : 1 / 1.2, x, y);
    }, {passive: false});
    this.root.addEventListener("pointerdown", () => { this.dragged = false; });
    this.root.addEventListener("pointermove", ({buttons, movementX, movementY}) => {
      if (buttons !== 1 || !this.dragged && Math.hypot(movementX, movementY) < 2) return;
      this.dragged = true;
      const scale = this.root.getScreenCTM().a;
      this.look({...this.box, x: this.box.x - movementX / scale, y: this.box.y - movementY / scale});
    });
    this.fit();
  }

  // fit shows some devices, or all.
  fit(only) {
    const devices = only?.map(i => this.drawing.devices[i]) ?? this.drawing.devices;
    const span = (low, high, least) => {
      const from = devices.reduce((m, d) => Math.min(m, low(d)), Infinity), to = devices.reduce((m, d) => Math.max(m, high(d)), -Infinity);
      return devices.length ? [(from + to) / 2, Math.max(least, to - from + 72)] : [0, least];
    };
    const [x, width] = span(d => d.x - d.width / 2, d => d.x + d.width / 2, 440), [y, height] = span(d => d.y, d => d.y, 260);
    this.look({x, y, width, height});
  }

  zoom(by, x = this.box.x, y = this.box.y) {
    const box = this.box;
    this.look({x: x + (box.x - x) / by, y: y + (box.y - y) / by, width: box.width / by, height: box.height / by});
  }

  look(box) {
    const {x, y, width, height} = this.box = box, size = Math.max(width, height);
    this.root.setAttribute("viewBox", [x - width / 2, y - height / 2, width, height].join(" "));
    this.root.classList.toggle("far", size > 2000);
    if (!this.crowded || size > 2000) return;
    this.drawing.devices.forEach((d, i) => Math.abs(d.x - x) < size && Math.abs(d.y - y) < size && this.name(this.devices[i], i));
  }
}
