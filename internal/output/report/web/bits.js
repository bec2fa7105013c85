
// heldSpans is, for each of some devices, the spans of a page of rows during which
// an ISR bit is set. A span is a device and two places, where row k lies at k. The
// rows that a filter hides change the bit too, at a place that goes by their time.
function heldSpans(replay, page, devices, id) {
  const {at, device, phrase, phrases} = replay.timeline, isSet = d => replay.isr.get(d)?.has(id), since = new Map(), spans = [];
  const note = (d, place, set = isSet(d)) => {
    if (set && !since.has(d)) since.set(d, place);
    if (set || !since.has(d)) return;
    spans.push({device: d, from: since.get(d), to: place});
    since.delete(d);
  };
  replay.seek(page[0] - 1);
  devices.forEach(d => note(d, -0.5));
  page.forEach((row, k) => {
    const next = page[k + 1], gap = next !== undefined && phrases[phrase[next]].topic === "gap";
    const hidden = i => next === undefined || gap ? at[i] === at[row] && i !== next : i < next;
    replay.seek(row);
    devices.forEach(d => note(d, k));
    for (let i = row + 1; hidden(i); i++) {
      replay.seek(i);
      if (devices.includes(device[i])) note(device[i], k + ((at[i] - at[row]) / (at[next] - at[row]) || 0));
    }
    // Of what follows the page, or lies in a gap, nothing is known.
    if (next === undefined || gap) devices.forEach(d => note(d, k + 0.4, false));
  });
  return spans;
}
