
const microseconds = ns => `${(ns / 1000).toFixed(3)} us`;

// Sequence charts a page of rows: a line for each device, and an arrow for each
// code or packet from when it left to when it arrived. Rows are evenly spaced.
class Sequence {
  static pitch = 19;

  constructor(host, data, onChoose) {
    Object.assign(this, {host, onChoose, timeline: data.timeline, network: data.network, violations: data.violations});
    this.size = data.network.devices.length > 40 ? 33 : 21;
    this.past = new Replay(data); // for the ISR bits at the top of a page
    this.root = svg(host, "svg", {role: "img", "aria-label": "Sequence chart"});
    const pages = element(host, "div", {className: "pages"});
    const turn = by => () => onChoose(this.first + by * this.size + (this.size >> 1), true);
    element(pages, "button", {type: "button", textContent: "Earlier", onclick: turn(-1)});
    this.count = element(pages, "span");
    element(pages, "button", {type: "button", textContent: "Later", onclick: turn(1)});
  }

  // show marks the current one of some rows, and turns the page if it must. lead
  // is the share of a new page that lies before it.
  show(rows, current, id, lead) {
    if (lead !== undefined || rows !== this.rows || current < this.first || current >= this.first + this.size) {
      lead ??= rows === this.rows && current >= this.first + this.size ? 0.2 : 0.7;
      this.first = Math.max(0, Math.min(current - Math.floor(lead * this.size), rows.length - this.size));
      this.rows = rows;
      this.draw(rows.slice(this.first, this.first + this.size), id);
    }
    this.bands.forEach((band, k) => band.classList.toggle("current", this.first + k === current));
  }

  phrase(i) { return this.timeline.phrases[this.timeline.phrase[i]]; }

  // peer is the device at the other end of a row's arrow, if it has one.
  peer(i) {
    const {wire, flight} = this.timeline;
    if (flight[i] > 0) return this.network.links[wire[i] >> 1].ends[(wire[i] & 1) ^ (this.phrase(i).tone === "lost")];
  }

  draw(page, id) {
    const {pitch} = Sequence, {at, device} = this.timeline;
    const width = Math.max(560, this.host.clientWidth), left = 16 + 6.7 * microseconds(at[page.at(-1)] ?? 0).length;
    const columns = this.columns(page), right = Math.min(width - 290, left + 90 * columns.length), step = (right - left) / columns.length;
    const slanted = columns.some(d => this.network.devices[d].width - 10 > step);
    const top = slanted ? 22 + 0.65 * Math.max(...columns.map(d => this.network.devices[d].width - 14)) : 24, bottom = top + this.size * pitch;
    this.x = d => left + (columns.indexOf(d) + 0.5) * step;
    this.y = k => top + (k + 0.5) * pitch;
    this.root.replaceChildren();
    this.root.setAttribute("viewBox", `0 0 ${width} ${bottom + 4}`);
    this.bands = page.map((i, k) => {
      const band = svg(this.root, "rect", {class: `band ${this.phrase(i).topic}`, y: top + k * pitch, width, height: pitch});
      band.onclick = () => this.onChoose(this.first + k);
      svg(band, "title", {}, `${this.network.devices[device[i]].name} ${this.words(i)}`);
      return band;
    });
    for (const d of columns) {
      const x = this.x(d), transform = slanted ? `rotate(-40 ${x} ${top - 7})` : "rotate(0)";
      svg(this.root, "line", {class: "life", x1: x, x2: x, y1: top - 2, y2: bottom});
      svg(this.root, "text", {class: slanted ? "head slanted" : "head", x, y: top - 7, transform}, this.network.devices[d].label);
    }
    if (id >= 0 && page.length) this.drawBits(page, columns, id);
    page.forEach((i, k) => this.drawRow(page, k, left, right));
    const all = this.rows.length.toLocaleString("en");
    this.count.textContent = page.length ? `${(this.first + 1).toLocaleString("en")} to ${(this.first + page.length).toLocaleString("en")} of ${all}` : "No event passes the filter";
  }

  // columns orders a page's devices as they lie from left to right in the network.
  columns(page) {
    const rows = page.filter(i => this.phrase(i).topic !== "gap"), {devices} = this.network;
    const present = devices.length <= 8 ? devices.keys() : new Set(rows.flatMap(i => [this.timeline.device[i], this.peer(i) ?? this.timeline.device[i]]));
    return [...present].sort((a, b) => devices[a].x - devices[b].x || devices[a].y - devices[b].y);
  }

  // drawBits thickens a device's line while its ISR bit is set.
  drawBits(page, columns, id) {
    page.forEach((i, k) => {
      this.past.seek(Math.max(i, this.settled(i, page[k + 1])));
      for (const d of columns.filter(d => this.past.isr.get(d)?.has(id))) {
        svg(this.root, "line", {class: "held", x1: this.x(d), x2: this.x(d), y1: this.y(k ? k : -0.5), y2: this.y(Math.min(k + 1, page.length - 0.5))});
      }
    });
  }

  // settled is the last row of the same instant as one, short of the next listed.
  settled(i, next = this.timeline.at.length) {
    while (i + 1 < next && this.timeline.at[i + 1] === this.timeline.at[i]) i++;
    return i;
  }

  words(i) {
    const {topic, text} = this.phrase(i);
    return topic === "violation" ? `${text}: ${this.violations[this.timeline.value[i]].headline}` : text;
  }

  drawRow(page, k, left, right) {
    const i = page[k], {topic, tone, text} = this.phrase(i), {at, device, flight} = this.timeline, y = this.y(k), x = this.x(device[i]);
    const row = svg(this.root, "g", {class: `row ${topic} ${tone}`});
    svg(row, "text", {class: "time", x: left - 8, y: y + 4}, microseconds(at[i]));
    const label = svg(row, "text", {x: right + 6, y: y + 4});
    if (topic !== "gap") svg(label, "tspan", {class: "who"}, `${this.network.devices[device[i]].label} `);
    svg(label, "tspan", {class: "what"}, text);
    const peer = this.peer(i);
    if (topic === "gap") {
      svg(row, "line", {x1: left, x2: right, y1: y, y2: y});
    } else if (peer === undefined) {
      svg(row, "circle", {cx: x, cy: y, r: topic === "violation" ? 5.5 : 3.5});
    } else if (tone === "lost") {
      const end = x + 0.8 * (this.x(peer) - x);
      svg(row, "line", {x1: x, y1: y, x2: end, y2: y});
      svg(row, "path", {d: `M${end - 4} ${y - 4}l8 8m0 -8l-8 8`});
    } else {
      const x1 = this.x(peer), y1 = this.y(this.place(page, k, at[i] - flight[i])), turn = Math.atan2(y - y1, x - x1) * 180 / Math.PI;
      svg(row, "line", {x1, y1, x2: x, y2: y});
      svg(row, "polygon", {points: "0,0 -9,3.5 -9,-3.5", transform: `translate(${x} ${y}) rotate(${turn})`});
    }
  }

  // place is where a time falls among the rows up to one.
  place(page, last, time) {
    const at = k => this.timeline.at[page[k]], next = firstWhere(last, k => at(k) > time);
    return next === 0 ? -0.5 : next - 1 + (time - at(next - 1)) / (at(next) - at(next - 1));
  }
}
