// Injector is the form that strikes the chosen device or link. The server says
// which kinds of fault there are, and which keys each takes.
class Injector {
  static examples = {for: "100us", bits: "6, 7", ber: "1e-5", id: "3", every: "50us"};
  static choices = {code: ["", "interrupt", "ack", "time_code", "data"]};
  static switches = ["reply"];

  constructor(kinds, order) {
    this.kinds = kinds;
    byId("kind").onchange = () => this.askForKeys();
    byId("inject").onsubmit = event => {
      event.preventDefault();
      order("faults", this.fault());
    };
  }

  // aim takes link, router or node, and the names of the places that may be struck.
  aim(target, places) {
    const offer = (select, values) => select.replaceChildren(...values.map(value => new Option(value, value)));
    offer(byId("place"), places);
    byId("place").parentElement.hidden = places.length === 1;
    byId("inject").hidden = false;
    if (target === this.target) return;
    this.target = target;
    offer(byId("kind"), this.kinds.filter(kind => kind.strikes.includes(target)).map(kind => kind.name));
    this.askForKeys();
  }

  askForKeys() {
    const {needs, may} = this.kinds.find(kind => kind.name === byId("kind").value);
    byId("keys").replaceChildren();
    for (const name of [...needs, ...may]) {
      const label = add(byId("keys"), "label", {textContent: name + " "}), required = needs.includes(name);
      if (name in Injector.choices) add(label, "select", {name}).append(...Injector.choices[name].map(value => new Option(value || "default", value)));
      else if (Injector.switches.includes(name)) add(label, "input", {name, type: "checkbox", value: "true"});
      else add(label, "input", {name, required, autocomplete: "off", placeholder: "e.g. " + (Injector.examples[name] ?? "1")});
    }
  }

  fault() {
    const fault = {kind: byId("kind").value, [this.target === "link" ? "link" : "device"]: byId("place").value};
    for (const [key, typed] of new FormData(byId("inject"))) {
      const values = typed.split(",").map(part => part.trim()).filter(Boolean).map(part => part === "true" || (isFinite(part) ? Number(part) : part));
      if (values.length) fault[key] = values.length > 1 ? values : values[0];
    }
    return fault;
  }
}
