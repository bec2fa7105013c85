// Figures of the state, as people read them.

const count = n => n.toLocaleString("en");
const plural = (n, noun) => `${count(n)} ${noun}${n === 1 ? "" : "s"}`;
const percent = share => share > 0 && share < 0.0005 ? "<0.1%" : (100 * share).toFixed(1) + "%";
const rate = bps => (bps / 1e6).toFixed(2) + "\u00a0Mbit/s";

// instant is a time of the clock, to the nanosecond or, if it needs them, the picosecond.
function instant(ns) {
  const [whole, ps] = ns.toFixed(3).split("."), digits = whole.padStart(10, "0");
  return `${digits.slice(0, -9)}.${(digits.slice(-9) + (ps === "000" ? "" : ps)).match(/.../g).join("\u202f")}\u00a0s`;
}

// span is a length of time, to three figures.
function span(ns) {
  const [size, unit] = [[1e9, "s"], [1e6, "ms"], [1e3, "µs"]].find(([size]) => Math.abs(ns) >= 0.9995 * size) ?? [1, "ns"];
  return `${Number((ns / size).toPrecision(3))}\u00a0${unit}`;
}

const inUnit = (unit, figure) => figure === null ? "–" : {ns: span, bps: rate, count}[unit](figure);
const latency = ({min, mean, max}) => max ? [min, mean, max].map(span).join(" / ") : "–";
const names = all => all.length > 4 ? plural(all.length, "node") : all.join(", ") || "nobody";
const flowName = flow => flow.name ? `${flow.name} (${flow.from} -> ${flow.to})` : `${flow.from} -> ${flow.to}`;

// tally lists the counts that are not 0: "2 disconnect, 1 parity".
const tally = counts => Object.entries(counts).filter(([, n]) => n).map(([what, n]) => `${count(n)} ${what.replaceAll("_", " ")}`).join(", ");

function linkState(link) {
  if (link.cut) return "cut";
  if (link.off) return link.down ? "off: " + link.down : "off";
  return link.down ? "down: " + link.down : link.state;
}

const clientState = node => !node.connected ? "none" : node.held ? "not reading" : "connected";
const codeName = code => `${code.kind.replace("_", "-")} ${code.value}`;
