
// Camera pans and zooms an SVG by buttons, keys, mouse and touch. x and y are the
// point in the middle, and scale is the screen's pixels for one of the drawing's.
class Camera {
  // Text of 12 units is never drawn under 11 pixels.
  static leastScale = 0.92;

  constructor(host, root, devices, onMove) {
    Object.assign(this, {host, root, devices, onMove, pointers: new Map()});
    this.addButtons();
    this.listenToKeys();
    this.listenToPointers();
    new ResizeObserver(() => this.fitted ? this.fit(this.only) : this.look(this)).observe(host);
  }

  get width() { return this.host.clientWidth || 440; }
  get height() { return this.host.clientHeight || 300; }
  // enlarged is how much larger than the rest boxes and words are drawn.
  get enlarged() { return Math.max(1, Camera.leastScale / this.scale); }

  addButtons() {
    const bar = this.host.appendChild(Object.assign(document.createElement("div"), {className: "zoom"}));
    for (const [textContent, title, onclick] of [["+", "Zoom in", () => this.zoom(1.6)], ["−", "Zoom out", () => this.zoom(1 / 1.6)], ["Fit", "Show it all", () => this.fit()]]) {
      bar.append(Object.assign(document.createElement("button"), {type: "button", textContent, title, ariaLabel: title, onclick}));
    }
  }

  listenToKeys() {
    const step = 60, keys = {
      ArrowLeft: () => this.pan(step, 0), ArrowRight: () => this.pan(-step, 0), ArrowUp: () => this.pan(0, step), ArrowDown: () => this.pan(0, -step),
      "+": () => this.zoom(1.6), "=": () => this.zoom(1.6), "-": () => this.zoom(1 / 1.6), 0: () => this.fit(),
    };
    this.host.addEventListener("keydown", event => {
      if (!keys[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      keys[event.key]();
    });
  }

  listenToPointers() {
    const on = (name, act) => this.root.addEventListener(name, act, {passive: false});
    on("wheel", event => {
      if (!event.ctrlKey) return; // a plain wheel scrolls the page
      event.preventDefault();
      this.zoom(event.deltaY < 0 ? 1.2 : 1 / 1.2, this.pointOf(event));
    });
    on("pointerdown", event => {
      if (event.isPrimary) this.pointers.clear();
      this.pointers.set(event.pointerId, event);
      this.dragged = this.pointers.size > 1;
    });
    on("pointermove", event => event.buttons === 1 && this.pointers.has(event.pointerId) && this.drag(event));
    for (const name of ["pointerup", "pointercancel"]) on(name, event => this.pointers.delete(event.pointerId));
  }

  // drag measures from where the pointer went down until that is too far for a
  // click, however slowly it went. Two fingers zoom as well.
  drag(event) {
    const apart = (a, b) => Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY) || 1, last = this.pointers.get(event.pointerId);
    if (!this.dragged && apart(event, last) < (event.pointerType === "touch" ? 8 : 4)) return;
    this.dragged = true;
    this.root.setPointerCapture(event.pointerId);
    this.pointers.set(event.pointerId, event);
    const other = [...this.pointers.values()].find(p => p !== event);
    if (other) this.zoom(apart(event, other) / apart(last, other), this.pointOf(other));
    else this.pan(event.clientX - last.clientX, event.clientY - last.clientY);
  }

  pointOf({clientX, clientY}) { return new DOMPoint(clientX, clientY).matrixTransform(this.root.getScreenCTM().inverse()); }

  // sees reports whether a device's box lies in the view; whole, or else in part.
  sees({x, y, width}, whole) {
    const size = (whole ? 1 : -1) * this.enlarged;
    return Math.abs(x - this.x) + size * width / 2 <= this.width / 2 / this.scale && Math.abs(y - this.y) + size * 12 <= this.height / 2 / this.scale;
  }

  // framing is the closest view of some devices, up to a scale.
  framing(devices, scale) {
    const span = (centre, half) => devices.reduce(([from, to], d) => [Math.min(from, centre(d) - half(d)), Math.max(to, centre(d) + half(d))], [Infinity, -Infinity]);
    const [top, bottom] = span(d => d.y, () => 0);
    scale = Math.min(scale, (this.height - 96) / (bottom - top));
    for (let tries = 0; ; tries++) {
      const [left, right] = span(d => d.x, d => d.width / 2 * Math.max(1, Camera.leastScale / scale)), over = (right - left) * scale / (this.width - 12);
      if (over <= 1 || tries === 20) return {x: (left + right) / 2, y: (top + bottom) / 2 - 8 / scale, scale};
      scale /= over * 1.01;
    }
  }

  // fit shows some devices, or all, and keeps to them as the page changes size.
  fit(only) {
    const devices = only ?? this.devices;
    this.only = only;
    this.look(devices.length ? this.framing(devices, 1.25) : {x: 0, y: 0, scale: 1}, true);
  }

  // reveal moves only if it must, and zooms only out.
  reveal(devices) {
    if (!devices.every(d => this.sees(d, true))) this.look(this.framing(devices, this.scale));
  }

  pan(right, down) { this.look({x: this.x - right / this.scale, y: this.y - down / this.scale, scale: this.scale}); }

  zoom(by, {x, y} = this) {
    by = Math.min(by, 6 / this.scale);
    this.look({x: x + (this.x - x) / by, y: y + (this.y - y) / by, scale: this.scale * by});
  }

  look({x, y, scale}, fitted = false) {
    Object.assign(this, {x, y, scale, fitted});
    const width = this.width / scale, height = this.height / scale;
    this.root.setAttribute("viewBox", [x - width / 2, y - height / 2, width, height].join(" "));
    this.root.classList.toggle("zoomed", !fitted || Boolean(this.only)); // else a finger scrolls the page
    this.root.classList.toggle("far", scale < 0.25);
    this.onMove();
  }
}
