
whenLoaded(({network, findings}) => {
  const buttons = [...byId("findings").querySelectorAll("button")];
  let chosen = "";

  // choose marks the findings that pass a test; the same choice again undoes it.
  function choose(name, test, narrow) {
    chosen = chosen === name ? "" : name;
    const passes = (f, i) => !chosen || test(f, i), state = {devices: {}, links: {}};
    // The gravest come first, and their marks stand.
    for (const f of findings.filter(passes)) {
      for (const kind in state) {
        for (const i of f[kind]) {
          const {mark = f.severity, note = ""} = state[kind][i] ?? {};
          state[kind][i] = {mark, note: note.includes(f.check) ? note : `${note} ${f.check}`.trim()};
        }
      }
    }
    view.draw(state);
    if (chosen) showOnMap(view, {devices: Object.keys(state.devices), links: Object.keys(state.links)});
    else view.fit();
    buttons.forEach((button, i) => {
      button.hidden = narrow && !passes(findings[i], i);
      button.setAttribute("aria-pressed", Boolean(chosen) && test(findings[i], i));
    });
  }

  const view = new NetworkView(byId("network"), network, {
    onDevice: d => choose(`device ${d}`, f => f.devices.includes(d), true),
    onLink: l => choose(`link ${l}`, f => f.links.includes(l), true),
  });
  buttons.forEach((button, n) => { button.onclick = () => choose(`finding ${n}`, (f, i) => i === n, false); });
  choose("", null, false);
});
