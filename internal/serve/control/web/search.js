// Search offers the devices and links whose names hold a text. Enter chooses the best.
class Search {
  static mostMatches = 8;

  constructor({devices, links}, choose, onChange) {
    this.places = [...devices.map(({name}, device) => ({name, place: {device}})), ...links.map(({name}, link) => ({name, place: {link}}))];
    byId("query").oninput = () => {
      this.offer(choose);
      onChange();
    };
    byId("search").onsubmit = event => {
      event.preventDefault();
      byId("matches").querySelector("button")?.click();
    };
  }

  get query() { return byId("query").value.trim().toLowerCase(); }

  offer(choose) {
    const {query} = this, list = byId("matches"), isExact = ({name}) => name.toLowerCase() === query;
    list.replaceChildren();
    if (!query) return;
    const found = this.places.filter(({name}) => name.toLowerCase().includes(query)).sort((a, b) => isExact(b) - isExact(a));
    for (const {name, place} of found.slice(0, Search.mostMatches)) add(list, "button", {type: "button", textContent: name, onclick: () => choose(place)});
    const left = found.length - Search.mostMatches;
    if (found.length === 0 || left > 0) add(list, "span", {className: "soft", textContent: left > 0 ? `and ${count(left)} more` : "No device or link has that name."});
  }
}
