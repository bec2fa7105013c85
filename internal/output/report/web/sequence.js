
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
    const turn = by => () => onChoose(this.first + by * this.size, 0);
    element(pages, "button", {type: "button", textContent: "Earlier", onclick: turn(-1)});
    this.count = element(pages, "span");
    element(pages, "button", {type: "button", textContent: "Later", onclick: turn(1)});
  }

  // show marks the current one of a filter's rows, and turns the page if it must.
  // lead, if given, is how many rows a new page has before it.
  show(filter, current, lead) {
    const beyond = current >= this.first + this.size;
    if (lead !== undefined || beyond || current < this.first) {
      this.filter = filter;
      this.first = Math.max(0, current - Math.min(lead ?? (beyond ? 3 : Infinity), this.size - 3));
      this.draw(filter.rows.slice(this.first, this.first + this.size), filter.id);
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
    const columns = this.columns(page), longest = Math.max(0, ...page.map(i => this.network.devices[device[i]].label.length + this.phrase(i).text.length));
    const words = Math.max(290, Math.min(20 + 6.5 * longest, width - left - 30 * columns.length));
    const right = Math.min(width - words, left + 90 * columns.length), step = (right - left) / columns.length;
    const widest = Math.max(...columns.map(d => this.network.devices[d].width - 14)), slant = widest < step - 4 ? 0 : step > 18 ? 40 : 90;
    const top = Math.max(24, 16 + widest * Math.sin(slant * Math.PI / 180)), bottom = top + this.size * pitch;
    this.x = d => columns.includes(d) ? left + (columns.indexOf(d) + 0.5) * step : undefined;
    this.step = step;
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
      const x = this.x(d), transform = `translate(${slant === 90 ? 3 : 0}) rotate(${-slant} ${x} ${top - 7})`;
      svg(this.root, "line", {class: "life", x1: x, x2: x, y1: top - 2, y2: bottom});
      svg(this.root, "text", {class: slant ? "head slanted" : "head", x, y: top - 7, transform}, this.network.devices[d].label);
    }
    if (id >= 0 && page.length) this.drawBits(page, columns, id);
    page.forEach((i, k) => this.drawRow(page, k, left, right));
    const all = this.filter.rows.length.toLocaleString("en");
    this.count.textContent = page.length ? `${(this.first + 1).toLocaleString("en")} to ${(this.first + page.length).toLocaleString("en")} of ${all}` : "No event passes the filter";
  }

  // columns orders a page's devices as they were chosen, or as they lie in the network.
  // The far ends of arrows get one only while there is room.
  columns(page) {
    const rows = page.filter(i => this.phrase(i).topic !== "gap"), {devices} = this.network;
    const acting = new Set([...this.filter.devices, ...rows.map(i => this.timeline.device[i])]);
    const all = new Set([...acting, ...rows.map(i => this.peer(i)).filter(d => d !== undefined)]);
    const present = devices.length <= 8 ? devices.keys() : all.size <= (this.filter.devices.size ? 8 : 20) ? all : acting;
    return this.filter.devices.size > 2 ? [...present] : [...present].sort((a, b) => devices[a].x - devices[b].x || devices[a].y - devices[b].y);
  }

  // drawBits thickens a device's line while its ISR bit is set.
  drawBits(page, columns, id) {
    page.forEach((i, k) => {
      this.past.seek(Math.max(i, this.settled(i, page[k + 1])));
      for (const d of columns.filter(d => this.past.isr.get(d)?.has(id))) {
        svg(this.root, "line", {class: "held", "stroke-width": Math.min(7, this.step / 2), x1: this.x(d), x2: this.x(d), y1: this.y(k ? k : -0.5), y2: this.y(Math.min(k + 1, page.length - 0.5))});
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
    const peer = this.peer(i), stub = 16, unseen = peer !== undefined && !this.x(peer) && tone !== "lost";
    svg(label, "tspan", {class: "what"}, unseen ? `${text}, from ${this.network.devices[peer].label}` : text);
    if (topic === "gap") {
      svg(row, "line", {x1: left, x2: right, y1: y, y2: y});
    } else if (peer === undefined) {
      svg(row, "circle", {cx: x, cy: y, r: topic === "violation" ? 5.5 : 3.5});
    } else if (tone === "lost") {
      const end = x + 0.8 * ((this.x(peer) ?? x + stub) - x);
      svg(row, "line", {x1: x, y1: y, x2: end, y2: y});
      svg(row, "path", {d: `M${end - 4} ${y - 4}l8 8m0 -8l-8 8`});
    } else {
      const x1 = this.x(peer) ?? x - stub, y1 = this.x(peer) ? this.y(this.place(page, k, peer, at[i] - flight[i])) : y;
      const turn = Math.atan2(y - y1, x - x1) * 180 / Math.PI;
      svg(row, "line", {x1, y1, x2: x, y2: y});
      svg(row, "polygon", {points: "0,0 -9,3.5 -9,-3.5", transform: `translate(${x} ${y}) rotate(${turn})`});
    }
  }

  // place is where a send falls among the rows up to one. Of several rows at one
  // instant, it starts from the sender's.
  place(page, last, sender, time) {
    const at = k => this.timeline.at[page[k]], next = firstWhere(last, k => at(k) > time + 0.0005);
    if (next === 0) return -0.5;
    for (let k = next - 1; k >= 0 && at(k) === at(next - 1); k--) {
      if (this.timeline.device[page[k]] === sender && k < next - 1) return k;
    }
    return next - 1 + (time - at(next - 1)) / (at(next) - at(next - 1) || 1);
  }
}
