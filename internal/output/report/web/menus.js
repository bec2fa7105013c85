
// Menus is the player's lists of places, interrupts and devices. Arrow keys choose
// each entry that they pass, so a list keeps its place while it has the focus.
class Menus {
  constructor(player) {
    Object.assign(this, {player, timeline: player.timeline, devices: player.data.network.devices});
    const ids = [...new Set(this.timeline.phrases.map(p => p.id))].filter(id => id >= 0).sort((a, b) => a - b);
    byId("id").append(new Option("All interrupts", -1), ...ids.map(id => new Option(`Interrupt ${id}`, id)));
    byId("device").append(new Option("Filter by device…", -1));
    this.offer(byId("goto"), () => this.fillPlaces(), row => row >= 0 && player.visit(row));
    this.offer(byId("device"), () => this.fillDevices(), d => this.tryDevice(d));
  }

  offer(menu, fill, act) {
    menu.onfocus = menu.onpointerdown = () => { menu.value = -1; fill(); };
    menu.onblur = () => { menu.value = -1; };
    menu.onchange = () => act(Number(menu.value));
  }

  fillDevices() {
    this.tried = undefined;
    if (byId("device").length === 1) this.devices.forEach((d, i) => byId("device").append(new Option(d.name, i)));
  }

  // tryDevice adds a device to the filter, in place of the one that the keys just passed.
  tryDevice(device) {
    const {devices} = this.player;
    devices.delete(this.tried);
    this.tried = device < 0 || devices.has(device) ? undefined : device;
    if (device >= 0) devices.add(device);
    this.player.refilter();
    if (device >= 0) this.player.view.reveal({devices: [device]});
  }

  // fillPlaces lists what one can go to: of each kind, those nearest to hand.
  fillPlaces() {
    const menu = byId("goto"), {at, device} = this.timeline, {player} = this, most = 100, here = player.rows[Math.floor(player.position)];
    menu.replaceChildren(new Option("Go to…", -1));
    const kinds = {
      Violations: p => p.topic === "violation",
      Faults: p => p.effect === "strike" && p.topic,
      Interrupts: p => p.text.startsWith("raises") && (player.id < 0 || p.id === player.id),
    };
    for (const label in kinds) {
      const rows = player.rowsWhere(kinds[label]), from = Math.max(0, firstWhere(rows.length, k => rows[k] >= here) - most);
      const group = rows.length && element(menu, "optgroup", {label});
      for (const i of rows.slice(from, from + 2 * most)) {
        group.append(new Option(`${microseconds(at[i])}  ${this.devices[device[i]].label} ${player.phrase(i).text}`, i));
      }
    }
  }
}
