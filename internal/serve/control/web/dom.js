// The page is redrawn several times a second. These change only what differs, so
// that focus and selected text stay. Every text goes in as text.

const byId = id => document.getElementById(id);

function add(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

function write(element, text, className = element.className) {
  if (element.textContent !== text) element.textContent = text;
  if (element.className !== className) element.className = className;
}

// tell shows an element only while it has something to say.
function tell(element, text, className) {
  write(element, text, className);
  element.hidden = !text;
}

// keep gives a parent one child for each key, in order, and returns them. A child
// stays with its key, so a button never comes to mean something else.
function keep(parent, tag, keys) {
  const wanted = new Set(keys.map(String));
  [...parent.children].filter(child => !wanted.has(child.dataset.key)).forEach(child => child.remove());
  const old = new Map([...parent.children].map(child => [child.dataset.key, child]));
  let next = parent.firstElementChild;
  return [...wanted].map(key => {
    const child = old.get(key) ?? document.createElement(tag);
    if (!old.has(key)) child.dataset.key = key;
    if (child === next) next = next.nextElementSibling;
    else parent.insertBefore(child, next);
    return child;
  });
}

// Table shows a list. A column is {head, cell, figure}, and cell(item, index) gives
// a count, a text, {text, tone}, or a button as {text, act, tone, label}.
class Table {
  static mostRows = 200;

  constructor(id, columns) {
    const table = byId(id), heads = table.createTHead().insertRow();
    for (const {head, figure} of columns) add(heads, "th", {textContent: head, scope: "col", className: figure ? "figure" : ""});
    Object.assign(this, {table, columns, body: table.createTBody(), more: table.createCaption(), frame: table.closest("div, section")});
    new ResizeObserver(() => requestAnimationFrame(() => this.fit())).observe(this.frame);
  }

  // show takes the items' indexes in the order wanted, if not all are, and a text that a row must hold.
  show(items, {indexes = [...items.keys()], query = ""} = {}) {
    const cells = i => this.columns.map(column => Table.content(column.cell(items[i], i)));
    if (query) indexes = indexes.filter(i => cells(i).some(cell => cell.text.toLowerCase().includes(query)));
    const shown = indexes.slice(0, Table.mostRows), left = indexes.length - shown.length;
    keep(this.body, "tr", shown).forEach((row, r) => cells(shown[r]).forEach((content, c) => this.fill(row, c, content)));
    tell(this.more, left ? `and ${count(left)} more, which a search finds` : "");
    this.frame.hidden = shown.length === 0;
    requestAnimationFrame(() => this.fit());
  }

  static content(value) { return typeof value === "object" ? value : {text: typeof value === "number" ? count(value) : value}; }

  fill(row, c, {text, tone = "", act, label}) {
    const {head, figure} = this.columns[c], cell = row.cells[c] ?? row.insertCell();
    if (!cell.dataset.head) cell.dataset.head = head;
    if (!act) return write(cell, text, `${figure ? "figure" : ""} ${tone}`);
    if (!cell.firstElementChild) cell.replaceChildren(Object.assign(document.createElement("button"), {type: "button"}));
    write(Object.assign(cell.firstElementChild, {onclick: act, ariaLabel: label}), text, tone);
  }

  // fit stacks a table that is wider than its title. It stays so as its figures change, until the width does.
  fit() {
    const room = this.frame.firstElementChild.offsetWidth;
    if (room !== this.room) this.table.classList.remove("stacked");
    if (this.table.offsetWidth > room + 1) this.table.classList.add("stacked");
    this.room = room;
  }
}
