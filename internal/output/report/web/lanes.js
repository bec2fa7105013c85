
// Lanes draws a line for each device behind a page of rows, and an arrow for each
// code or packet from when it left to when it arrived.
class Lanes {
  // least is the room that a device's line needs, with its name upright.
  static least = 13;

  // sequence gives the rows' phrases and peers. The lanes lie between left and right.
  constructor(sequence, page, columns, left, right) {
    const {devices} = sequence.network, step = (right - left) / columns.length;
    const widest = Math.max(0, ...columns.map(d => devices[d].width - 14)), slant = widest < step - 4 ? 0 : step > 18 ? 40 : 90;
    Object.assign(this, {sequence, page, columns, left, right, step, slant, timeline: sequence.timeline});
    this.top = Math.max(24, 20 + widest * Math.sin(slant * Math.PI / 180));
  }

  x(device) { return this.columns.includes(device) ? this.left + (this.columns.indexOf(device) + 0.5) * this.step : undefined; }

  // y is the height of a place among the rows, which differ in height.
  y(place) {
    const k = Math.max(0, Math.min(Math.floor(place), this.heights.length - 1)), [here, next = here + 19] = this.heights.slice(k);
    return here + (place - k) * (place < 0 ? 19 : next - here);
  }

  draw(root, heights, bottom, spans) {
    const {top, slant} = this;
    this.heights = heights;
    for (const d of this.columns) {
      const x = this.x(d), transform = `translate(${slant === 90 ? 3 : 0}) rotate(${-slant} ${x} ${top - 7})`;
      svg(root, "line", {class: "life", x1: x, x2: x, y1: top - 2, y2: bottom});
      svg(root, "text", {class: slant ? "head slanted" : "head", x, y: top - 7, transform}, this.sequence.network.devices[d].label);
    }
    for (const {device, from, to} of spans) {
      const x = this.x(device), y1 = this.y(from);
      svg(root, "line", {class: "held", "data-lane": device, "stroke-width": Math.min(7, this.step / 2), x1: x, x2: x, y1, y2: Math.max(y1 + 1, this.y(to))});
    }
    this.page.forEach((i, k) => this.drawRow(root, i, k));
  }

  drawRow(root, i, k) {
    const {topic, tone} = this.sequence.phrase(i), {at, device, flight} = this.timeline, y = this.y(k), x = this.x(device[i]);
    const row = svg(root, "g", {class: `arrow ${topic} ${tone}`}), peer = this.sequence.peer(i), stub = 16;
    if (topic === "gap") {
      svg(row, "line", {x1: this.left, x2: this.right, y1: y, y2: y});
    } else if (peer === undefined) {
      svg(row, "circle", {cx: x, cy: y, r: topic === "violation" ? 5.5 : 3.5});
    } else if (tone === "lost") {
      const end = x + 0.8 * ((this.x(peer) ?? x + stub) - x);
      svg(row, "line", {x1: x, y1: y, x2: end, y2: y});
      svg(row, "path", {d: `M${end - 4} ${y - 4}l8 8m0 -8l-8 8`});
    } else {
      const x1 = this.x(peer) ?? x - stub, y1 = this.x(peer) ? this.y(this.place(k, peer, at[i] - flight[i])) : y;
      const turn = Math.atan2(y - y1, x - x1) * 180 / Math.PI;
      svg(row, "line", {x1, y1, x2: x, y2: y});
      svg(row, "polygon", {points: "0,0 -9,3.5 -9,-3.5", transform: `translate(${x} ${y}) rotate(${turn})`});
    }
  }

  // place is where a send falls among the rows up to one. Of several rows at one
  // instant, it starts from the sender's.
  place(last, sender, time) {
    const {page} = this, at = k => this.timeline.at[page[k]], next = firstWhere(last, k => at(k) > time + 0.0005);
    if (next === 0) return -0.5;
    for (let k = next - 1; k >= 0 && at(k) === at(next - 1); k--) {
      if (this.timeline.device[page[k]] === sender && k < next - 1) return k;
    }
    return next - 1 + (time - at(next - 1)) / (at(next) - at(next - 1) || 1);
  }
}
