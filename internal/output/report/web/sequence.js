
const microseconds = ns => `${(ns / 1000).toFixed(3)} us`;

// Sequence lists a page of rows, with their Lanes between the times and the words.
// Where there is little room, the times go with the words.
class Sequence {
  constructor(host, data, onChoose) {
    Object.assign(this, {host, onChoose, timeline: data.timeline, network: data.network, violations: data.violations});
    this.past = new Replay(data); // for the ISR bits at the top of a page
    this.sheet = element(host, "div", {className: "sheet"});
    const pages = element(host, "div", {className: "pages"});
    const turn = by => () => onChoose(this.first + by * this.size, 0);
    element(pages, "button", {type: "button", textContent: "Earlier", onclick: turn(-1)});
    this.count = element(pages, "span");
    element(pages, "button", {type: "button", textContent: "Later", onclick: turn(1)});
  }

  // show marks the current one of a filter's rows, and turns the page if it must.
  // lead, if given, is how many rows a new page has before it.
  show(filter, current, lead) {
    this.measure();
    const beyond = current >= this.first + this.size;
    if (lead !== undefined || beyond || current < this.first) {
      this.filter = filter;
      lead ??= beyond ? 3 : this.size - 3;
      this.wanted = current - lead; // a wider window may have room to start there
      this.first = Math.max(0, current - Math.min(lead, this.size - 3));
      this.draw(filter.rows.slice(this.first, this.first + this.size));
    }
    this.bands.forEach((band, k) => band.classList.toggle("current", this.first + k === current));
  }

  // measure sets how wide the lanes may be, and so how many rows make a page.
  measure() {
    const width = this.host.clientWidth;
    this.narrow = width < 520;
    this.left = this.narrow ? 6 : 16 + 6.7 * microseconds(this.timeline.at.at(-1) ?? 0).length;
    this.room = this.narrow ? 0.42 * width : width - this.left - 230;
    this.size = Math.max(6, Math.min(this.network.devices.length > 40 ? 33 : 21, Math.floor(this.room / Lanes.least)));
  }

  phrase(i) { return this.timeline.phrases[this.timeline.phrase[i]]; }

  // peer is the device at the other end of a row's arrow, if it has one.
  peer(i) {
    const {wire, flight} = this.timeline;
    if (flight[i] > 0) return this.network.links[wire[i] >> 1].ends[(wire[i] & 1) ^ (this.phrase(i).tone === "lost")];
  }

  draw(page) {
    const {left, room, sheet} = this, columns = this.columns(page), {id} = this.filter;
    const width = Math.min(room, columns.length * Math.max(30, Math.min(90, (room - 90) / columns.length)));
    const lanes = new Lanes(this, page, columns, left, left + width || left);
    for (const [name, pixels] of Object.entries({top: lanes.top, left, right: lanes.right})) sheet.style.setProperty(`--${name}`, `${pixels}px`);
    sheet.classList.toggle("narrow", this.narrow);
    sheet.replaceChildren();
    this.bands = page.map((i, k) => this.addBand(i, k, columns));
    const spans = id >= 0 && page.length ? heldSpans(this.past, page, columns, id) : [], last = this.bands.at(-1);
    lanes.draw(svg(sheet, "svg", {"aria-hidden": true}), this.bands.map(band => band.offsetTop + 9.5), last ? last.offsetTop + last.offsetHeight : lanes.top, spans);
    const all = this.filter.rows.length.toLocaleString("en");
    this.count.textContent = page.length ? `${(this.first + 1).toLocaleString("en")} to ${(this.first + page.length).toLocaleString("en")} of ${all}` : "No event passes the filter";
  }

  // columns orders a page's devices as they were chosen, or as they lie in the network.
  // Those that do not act on the page get one only while there is room.
  columns(page) {
    const rows = page.filter(i => this.phrase(i).topic !== "gap"), {devices} = this.network;
    const acting = rows.map(i => this.timeline.device[i]), chosen = new Set([...this.filter.devices, ...acting]), fit = this.room / Lanes.least;
    const all = new Set([...chosen, ...rows.map(i => this.peer(i)).filter(d => d !== undefined)]);
    const present = devices.length <= 8 ? devices.keys() : all.size <= Math.min(fit, this.filter.devices.size ? 8 : 20) ? all : chosen.size <= fit ? chosen : new Set(acting);
    return this.filter.devices.size > 2 ? [...present] : [...present].sort((a, b) => devices[a].x - devices[b].x || devices[a].y - devices[b].y);
  }

  // settled is the last row of the same instant as one, short of the next listed.
  settled(i, next = this.timeline.at.length) {
    while (i + 1 < next && this.timeline.at[i + 1] === this.timeline.at[i]) i++;
    return i;
  }

  addBand(i, k, columns) {
    const {topic, tone, text} = this.phrase(i), {at, device, value} = this.timeline, {devices} = this.network, peer = this.peer(i);
    const band = element(this.sheet, "div", {className: `band ${topic} ${tone} ${this.filter.story.has(i) ? "told" : ""}`});
    band.addEventListener("click", () => this.onChoose(this.first + k)); // by keyboard, the slider goes from row to row
    const unseen = peer !== undefined && !columns.includes(peer) && tone !== "lost";
    const what = topic === "violation" ? `${text}: ${this.violations[value[i]].headline}` : unseen ? `${text}, from ${devices[peer].label}` : text;
    element(band, "span", {className: "time", textContent: `${microseconds(at[i])} `});
    if (topic !== "gap") element(band, "span", {className: "who", textContent: `${devices[device[i]].name} `});
    element(band, "span", {className: "what", textContent: what});
    return band;
  }
}
