
// Geometry says where a drawing's links run, and which names have room.
class Geometry {
  constructor(drawing) { this.drawing = drawing; }

  // curve is the four points of a wire's cubic, shifted to its sender's right.
  curve(i, from, shift = 0) {
    const link = this.drawing.links[i];
    const a = this.drawing.devices[link.ends[from]], b = this.drawing.devices[link.ends[1 - from]];
    const length = Math.hypot(b.x - a.x, b.y - a.y);
    if (length === 0) return [[a.x - 6, a.y], [a.x - 30, a.y - 50], [a.x + 30, a.y - 50], [a.x + 6, a.y]];
    const ux = (b.x - a.x) / length, uy = (b.y - a.y) / length;
    const bow = (from ? -link.bend : link.bend) * 4 / 3, lead = link.bend ? Math.min(length / 3, 24) : length / 3;
    const point = (along, left) => [a.x + ux * along + uy * (left - shift), a.y + uy * along - ux * (left - shift)];
    return [point(0, 0), point(lead, bow), point(length - lead, bow), point(length, 0)];
  }

  path(i, from, shift) {
    const [start, ...rest] = this.curve(i, from, shift).map(p => p.map(Math.round).join(" "));
    return `M${start}C${rest.join(" ")}`;
  }

  along(i, from, t, shift) {
    const points = this.curve(i, from, shift), s = 1 - t, weights = [s * s * s, 3 * s * s * t, 3 * s * t * t, t * t * t];
    return [0, 1].map(axis => points.reduce((sum, p, k) => sum + p[axis] * weights[k], 0));
  }

  // distance is from a point to a link, which is taken as a few straight pieces.
  distance(i, x, y) {
    const pieces = 12;
    let least = Infinity, [ax, ay] = this.along(i, 0, 0);
    for (let k = 1; k <= pieces; k++) {
      const [bx, by] = this.along(i, 0, k / pieces), dx = bx - ax, dy = by - ay;
      const t = Math.max(0, Math.min(1, ((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy || 1)));
      least = Math.min(least, Math.hypot(ax + t * dx - x, ay + t * dy - y));
      [ax, ay] = [bx, by];
    }
    return least;
  }

  // nearest is the one of some links that a point means. A link's middle is its
  // own, within a reach, though another may cross there.
  nearest(links, x, y, reach) {
    const score = i => {
      const [mx, my] = this.along(i, 0, 0.5), toMiddle = Math.hypot(mx - x, my - y);
      return toMiddle < reach ? toMiddle - reach : this.distance(i, x, y);
    };
    return links.map(i => [score(i), i]).sort((a, b) => a[0] - b[0])[0]?.[1];
  }

  // named is those of the devices in view whose boxes fit when enlarged. A box may
  // not touch another, nor hide a device unless it is one of those that come first.
  named(inView, first, enlarged) {
    const {devices} = this.drawing, named = new Set(), tooMany = inView.length > 400;
    if (enlarged === 1) return new Set(inView);
    const near = (a, b, across, down) => Math.abs(a.x - b.x) < across * enlarged && Math.abs(a.y - b.y) < down * enlarged;
    const rest = tooMany ? [] : inView.toSorted((a, b) => devices[b].router - devices[a].router);
    for (const i of new Set([...first.slice(0, 100), ...rest])) {
      const d = devices[i];
      if ([...named].some(k => near(d, devices[k], (d.width + devices[k].width) / 2, 18))) continue;
      if (first.includes(i) || !inView.some(k => k !== i && near(d, devices[k], d.width / 2 + 3, 12))) named.add(i);
    }
    return named;
  }
}
