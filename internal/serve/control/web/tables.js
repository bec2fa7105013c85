// The columns of the tables that list a state.

const text = (head, cell) => ({head, cell});
const figure = (head, cell) => ({head, cell, figure: true});
const trouble = n => ({text: count(n), tone: n ? "bad" : ""});
const moment = ns => ns === null ? "" : instant(ns);

function held({verdict, margin}, over) {
  if (verdict !== "inconclusive") return verdict === "pass" ? {text: "yes", tone: "good"} : {text: "NO", tone: "bad"};
  if (over || margin === null) return {text: over ? "not shown" : "not yet tested", tone: "soft"};
  return margin < 0 ? {text: "short so far", tone: "doubt"} : {text: "so far", tone: "good"};
}

const requirementColumns = isOver => [
  text("on", q => q.on),
  text("bound", q => q.bound),
  figure("limit", q => inUnit(q.unit, q.limit)),
  figure("measured", q => inUnit(q.unit, q.measured)),
  figure("margin", q => inUnit(q.unit, q.margin)),
  text("held", q => held(q, isOver())),
];

const mendColumn = mend => text("", (f, i) => f.mendable && f.status === "on" ? {text: "Mend", label: `Mend ${f.kind} on ${f.where}`, act: () => mend(i)} : "");

const faultColumns = (mend, choosePlace) => [
  text("fault", f => f.kind),
  text("on", f => ({text: f.where, tone: "name", act: () => choosePlace(f)})),
  text("status", f => ({text: f.status === "waiting" ? "due at " + instant(f.at_ns) : f.status, tone: f.status === "on" ? "bad" : "soft"})),
  text("set by", f => f.by),
  figure("from", f => moment(f.from_ns)),
  figure("until", f => moment(f.until_ns)),
  figure("fired", f => f.fired),
  mendColumn(mend),
];

const reactionColumns = [
  text("of", r => r.device),
  text("to", r => r.when),
  figure("made at", r => moment(r.made_ns) || "not made"),
];

const clientColumns = [
  text("node", n => n.node),
  text("listens on", n => n.listen),
  text("client", clientState),
  figure("packets sent", n => n.packets_sent),
  figure("received", n => n.packets_received),
  figure("dropped", n => n.packets_dropped),
];

const interruptColumns = [
  text("id", i => `${i.id}: ${names(i.sources)} -> ${names(i.handlers)}`),
  figure("raised", i => i.raised),
  figure("refused", i => i.refused),
  text("why", i => tally(i.refusals)),
  figure("delivered", i => i.delivered),
  figure("acked", i => i.acknowledged),
  figure("timed out", i => trouble(i.timed_out)),
  figure("lost", i => trouble(i.lost)),
  figure("latency min / mean / max", i => latency(i.latency_ns)),
];

const trafficColumns = [
  text("flow", flowName),
  figure("waiting", t => t.waiting),
  figure("sent", t => t.sent),
  figure("received", t => t.received),
  figure("errored", t => trouble(t.errored)),
  figure("lost", t => trouble(t.lost)),
  figure("delivered", t => rate(t.delivered_bps)),
  figure("end to end min / mean / max", t => latency(t.end_to_end_ns)),
  text("also", ({dropped, spilled, stuck, reordered, unsent, rmap = {}}) => tally({
    dropped_at_a_full_queue: dropped, spilled_by_a_watchdog: spilled, left_waiting: stuck, overtaken: reordered, unsent,
    answered: rmap.replies, timed_out: rmap.timed_out, sent_again: rmap.retried, failed: rmap.failed,
  })),
];

const linkColumns = choose => [
  text("link", (l, link) => ({text: l.link, tone: "name", act: () => choose({link})})),
  text("state", l => ({text: linkState(l), tone: l.off ? "soft" : l.cut || l.down ? "bad" : ""})),
  figure("mean load, out / back", l => l.load.map(percent).join(" / ")),
  figure("blocked, out / back", l => l.blocked_ns.map(span).join(" / ")),
  figure("restarts", l => l.restarts),
  text("errors", l => tally(l.errors)),
];
