const byId = id => document.getElementById(id);
const token = new URLSearchParams(location.search).get("token");
const view = new NetworkView(byId("network"), JSON.parse(byId("drawing").textContent), {onLink: toggleLink});
const mostRows = 200;
let state;

async function call(path, body) {
  const response = await fetch(path, {
    method: body ? "POST" : "GET",
    body: body && JSON.stringify(body),
    headers: token ? {Authorization: "Bearer " + token} : {},
  });
  const answer = await response.json();
  if (!response.ok) throw new Error(answer.error);
  // Answers may cross, and emulated time never goes back.
  if (!state || answer.emulated_ns >= state.emulated_ns) show(state = answer);
}

function complain(text) {
  byId("problem").textContent = text;
  byId("problem").hidden = !text;
}

function order(path, body = {}) {
  call(path, body).then(() => complain(""), error => complain(error.message));
}

function toggleLink(i) {
  if (!state) return;
  const {link, cut} = state.links[i];
  if (cut) order("mend", {link});
  else order("faults", {kind: "disconnect", link});
}

// fill changes only the cells that differ, so that a button keeps its focus.
function fill(id, heads, rows) {
  const table = byId(id);
  table.parentElement.hidden = rows.length === 0;
  const all = [heads, ...rows.slice(0, mostRows)];
  if (rows.length > mostRows) all.push([`and ${rows.length - mostRows} more`]);
  while (table.rows.length > all.length) table.deleteRow(-1);
  all.forEach((values, r) => {
    const row = table.rows[r] ?? table.insertRow();
    values.forEach((value, c) => {
      let cell = row.cells[c] ?? row.appendChild(document.createElement(r ? "td" : "th"));
      if (value.act) {
        cell = cell.firstChild ?? cell.appendChild(document.createElement("button"));
        cell.onclick = value.act;
      }
      const text = value.label ?? value.toLocaleString("en");
      if (cell.textContent !== text) cell.textContent = text;
    });
  });
}

const seconds = ns => (ns / 1e9).toFixed(6) + " s";
const sum = counts => Object.values(counts).reduce((a, b) => a + b);

function show(s) {
  document.title = s.scenario + " – spwemu";
  byId("name").textContent = s.scenario;
  byId("clock").textContent = seconds(s.emulated_ns) + (s.paused ? ", paused" : "");
  byId("lag").textContent = s.lag_ns > 1e8 ? (s.lag_ns / 1e9).toFixed(1) + " s behind the wall clock" : "";
  byId("pause").textContent = s.paused ? "Resume" : "Pause";

  const client = n => !n.connected ? "none" : n.held ? "not reading" : "connected";
  const nodes = new Map(s.nodes.map(n => [n.node, n]));
  const struck = new Map(s.faults.filter(f => f.mendable).map(f => [f.where, f.kind]));
  const device = d => {
    const node = nodes.get(d.device);
    if (struck.has(d.device)) return {isr: d.isr, mark: "fault", note: struck.get(d.device)};
    return node ? {isr: d.isr, mark: node.connected ? "note" : undefined, note: "client: " + client(node)} : {isr: d.isr};
  };
  view.draw({
    devices: {...s.devices.map(device)},
    links: {...s.links.map(l => l.cut ? {state: l.state, mark: "fault", note: "cut"} : {state: l.state})},
  });

  fill("violations", ["story", "times"], s.violations.map(v => [v.rule + ": " + v.explanation, v.count]));
  fill("nodes", ["node", "listens on", "client", "packets sent", "received", "dropped"],
    s.nodes.map(n => [n.node, n.listen, client(n), n.packets_sent, n.packets_received, n.packets_dropped]));
  fill("links", ["link", "state", "restarts", "errors", ""],
    s.links.map((l, i) => [l.link, l.cut ? "cut" : l.state, l.restarts, sum(l.errors), {label: l.cut ? "Mend" : "Cut", act: () => toggleLink(i)}]));
  fill("interrupts", ["id", "raised", "refused", "delivered", "acked", "timed out", "lost"],
    s.interrupts.map(i => [i.id, i.raised, i.refused, i.delivered, i.acknowledged, i.timed_out, i.lost]));
  fill("traffic", ["flow", "sent", "received", "errored", "lost"],
    s.traffic.map(t => [t.from + " -> " + t.to, t.sent, t.received, t.errored, t.lost]));
  fill("faults", ["fault", "on", "at", "fired"], s.faults.map(f => [f.kind, f.where, seconds(f.at_ns), f.fired]).reverse());
}

byId("pause").onclick = () => order(state?.paused ? "resume" : "pause");
byId("controls").onsubmit = event => {
  event.preventDefault();
  order("step", {by: byId("by").value});
};

(async function follow() {
  try {
    if (!document.hidden || !state) await call("state");
    setTimeout(follow, 250);
  } catch {
    complain("spwemu no longer answers. This is the last state that it gave; reload to try again.");
  }
})();
