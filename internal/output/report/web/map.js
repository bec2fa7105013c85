
// A campaign's map shows a fixed state. A button with data-spot picks some of it out.
whenLoaded(({network, state, spots}) => {
  const buttons = [...document.querySelectorAll("[data-spot]")];

  function choose(spot, isPressed) {
    const shown = structuredClone(state);
    for (const kind in spot) spot[kind].forEach(i => { shown[kind][i] = {...shown[kind][i], chosen: true}; });
    view.draw(shown);
    buttons.forEach(button => button.setAttribute("aria-pressed", isPressed(button)));
    showOnMap(view, spot);
  }

  // choosePart goes from a device or a link to the first case beside the map that concerns it.
  function choosePart(kind, i) {
    choose({[kind]: [i]}, button => spots[button.dataset.spot][kind].includes(i));
    const listed = document.querySelector(".scrolls details:has([aria-pressed=true])");
    if (!listed) return;
    listed.open = true;
    listed.scrollIntoView({block: "nearest"});
  }

  const view = new NetworkView(byId("network"), network, {onDevice: d => choosePart("devices", d), onLink: l => choosePart("links", l)});
  view.draw(state);
  buttons.forEach(button => { button.onclick = () => choose(spots[button.dataset.spot], other => other === button); });
});
