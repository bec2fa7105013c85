// The value of this script is the flaws of the page, as Tab.Flaws describes them.
const flaws = [], shown = e => e.checkVisibility({visibilityProperty: true}) && e.getClientRects().length > 0;
const report = (flaw, e) => flaws.push(`${flaw}: ${(e.textContent.trim() || e.tagName).slice(0, 60)}`);

// outside reports whether a box juts out of the window, or out of something that
// clips it. What can be scrolled to up or down is not out of reach.
function outside(box, e) {
  const beyond = (frame, upright) => box.left < frame.left - 1 || box.right > frame.right + 1 || upright && (box.top < frame.top - 1 || box.bottom > frame.bottom + 1);
  for (; e; e = e.parentElement) {
    const {overflowX, overflowY} = getComputedStyle(e);
    if (e.matches("svg.zoomed")) return false; // it is panned on purpose
    if (overflowX !== "visible" && beyond(e.getBoundingClientRect(), overflowY === "hidden")) return true;
  }
  return beyond({left: -scrollX, right: document.documentElement.clientWidth - scrollX}, false);
}

const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT), range = document.createRange();
while (texts.nextNode()) {
  const node = texts.currentNode, e = node.parentElement;
  if (!node.data.trim() || e.closest("select, title") || !shown(e)) continue;
  const {a, b} = e.getScreenCTM?.() ?? {a: 1, b: 0}, size = parseFloat(getComputedStyle(e).fontSize) * Math.hypot(a, b);
  if (size < 10.999) report(`${size.toFixed(1)} px`, node); // a rotation rounds
  range.selectNode(node);
  // A space may hang beyond the end of a line.
  const box = range.getBoundingClientRect(), hang = getComputedStyle(e).whiteSpace === "pre-wrap" ? size : 0;
  if (outside({left: box.left, right: box.right - hang, top: box.top + 1, bottom: box.bottom - 1}, e)) report("cut off", node);
}

for (const e of [...document.body.querySelectorAll("*")].filter(shown)) {
  const control = e.matches("a[href], button, input, select, summary, [role=button]"), box = e.getBoundingClientRect();
  const scrolls = e.scrollHeight > e.clientHeight + 1 && getComputedStyle(e).overflowY === "auto";
  if (control && outside(box, e.parentElement)) report("out of view", e);
  if (e.matches("input[type=range]") && box.width < 200) report("too small", e);
  if ((control || e.onclick) && e.tabIndex < 0 || scrolls && e.tabIndex < 0 && !e.querySelector("button, summary")) report("no keyboard", e);
}
flaws
