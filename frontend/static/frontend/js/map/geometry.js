// Planes and outlines. A view projects metres to the page with `place(a, b)`.

export const pathOf = (rings, place) =>
  rings.map((ring) => `M${ring.map((point) => place(...point).map((value) => value.toFixed(1))).join("L")}Z`).join("");

// The sea's surface as {up, level}: the points p with up·p = level.
export function seaPlane({ heel, trim, draught }, lpp) {
  const slope = [-trim / lpp, Math.tan((heel * Math.PI) / 180), 1];
  const up = slope.map((part) => part / Math.hypot(...slope));
  return { up, level: (up[0] * lpp) / 2 + up[2] * draught };
}

export const heightAt = ({ up, level }, x, y) => (level - up[0] * x - up[1] * y) / up[2];

// The part of an outline where `depth(a, b)`, which is linear, is positive.
export function clip(rings, depth) {
  const clipped = rings.map((ring) =>
    ring.flatMap((point, index) => {
      const next = ring[(index + 1) % ring.length];
      const [here, there] = [depth(...point), depth(...next)];
      const crossing = here > 0 !== there > 0 && point.map((value, axis) => value + ((next[axis] - value) * here) / (here - there));
      return [here > 0 && point, crossing].filter(Boolean);
    }),
  );
  return clipped.filter((ring) => ring.length > 2);
}

export function extent(rings, axis) {
  const values = rings.flat().map((point) => point[axis]);
  return [Math.min(...values), Math.max(...values)];
}

// The stretches inside an outline along `axis`, on the line where the other coordinate is `at`.
function stretches(rings, axis, at) {
  const other = 1 - axis;
  const crossings = rings.flatMap((ring) =>
    ring.flatMap((from, index) => {
      const to = ring[(index + 1) % ring.length];
      if (from[other] > at === to[other] > at) return [];
      return [from[axis] + ((to[axis] - from[axis]) * (at - from[other])) / (to[other] - from[other])];
    }),
  );
  crossings.sort((a, b) => a - b);
  return crossings.flatMap((low, index) => (index % 2 ? [] : [[low, crossings[index + 1]]]));
}

// The width that is free about `x` on the line at `level`.
export function widthAbout(rings, x, level) {
  const [left, right] = stretches(rings, 0, level).find(([a, b]) => a <= x && x <= b) ?? [x, x];
  return 2 * Math.min(x - left, right - x);
}

// The roomiest spot inside an outline, with the width and height free about it. A centroid may lie outside an L.
export function roomiestSpot(rings) {
  const [low, high] = extent(rings, 1);
  let best = { at: [rings[0][0][0], low], width: 0, height: 0 };
  for (const share of [0.5, 0.3, 0.7, 0.1, 0.9]) {
    const level = low + share * (high - low);
    for (const [left, right] of stretches(rings, 0, level)) {
      const middle = (left + right) / 2;
      const [bottom, top] = stretches(rings, 1, middle).find(([a, b]) => a <= level && level <= b) ?? [level, level];
      const [from, to] = stretches(rings, 0, (bottom + top) / 2).find(([a, b]) => a <= middle && middle <= b) ?? [left, right];
      if ((to - from) * (top - bottom) > 1.05 * best.width * best.height) {
        best = { at: [(from + to) / 2, (bottom + top) / 2], width: to - from, height: top - bottom };
      }
    }
  }
  return best;
}
