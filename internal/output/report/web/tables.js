
// A table too wide for the page becomes a list of cards, in which each figure has
// its column's heading.
for (const table of document.querySelectorAll("table:has(th)")) {
  const [headings, ...rows] = table.rows;
  for (const row of rows) {
    for (const cell of row.cells) cell.dataset.heading = headings.cells[cell.cellIndex]?.textContent ?? "";
  }
  let fittedTo;
  const fit = () => {
    const box = table.parentElement, {paddingLeft, paddingRight} = getComputedStyle(box), room = box.clientWidth - parseFloat(paddingLeft) - parseFloat(paddingRight);
    if (room === fittedTo) return;
    fittedTo = room;
    table.classList.remove("cards");
    table.classList.toggle("cards", table.offsetWidth > room + 1);
  };
  addEventListener("resize", fit);
  matchMedia("print").addEventListener("change", fit);
  fit();
}
