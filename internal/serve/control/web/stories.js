// showStories lists the violations. The first is open, and the reader's choice of the others stays.
function showStories(violations, chooseDevice) {
  byId("violations").hidden = violations.length === 0;
  const places = violations.map(v => JSON.stringify([v.rule, v.device, v.id, v.flow, v.bound]));
  const keys = places.map((place, i) => places.indexOf(place) === i ? place : place + i);
  keep(byId("stories"), "details", keys).forEach((details, i) => {
    const v = violations[i];
    if (!details.firstChild) {
      details.open = i === 0;
      const summary = add(details, "summary");
      ["b", "span", "span"].forEach(tag => add(summary, tag));
      add(details, "div", {className: "story"});
    }
    const [rule, headline, times] = details.firstChild.children;
    write(rule, `${v.expected ? "Expected" : "FAIL"} ${v.rule} `, v.expected ? "doubt" : "bad");
    write(headline, v.headline);
    write(times, v.count > 1 ? ` (${count(v.count)} times)` : "", "soft");
    tellStory(details.lastChild, v, chooseDevice);
  });
}

function tellStory(element, {story, hints = []}, chooseDevice) {
  const parts = [
    ...story.flatMap(({at_ns, device, text}) => [["time", instant(at_ns), ""], ["button", device, "name"], ["span", text, "text"]]),
    ...hints.map(hint => ["span", hint, "hint"]),
  ];
  parts.forEach(([tag, text, className], k) => {
    if (element.children[k]?.localName !== tag) element.insertBefore(document.createElement(tag), element.children[k] ?? null);
    write(element.children[k], text, className);
    if (tag === "button") element.children[k].onclick = () => chooseDevice(text);
  });
  while (element.children.length > parts.length) element.lastChild.remove();
}
