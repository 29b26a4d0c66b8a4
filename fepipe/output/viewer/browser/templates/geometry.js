// From a position's arrays to the cells that vtk.js draws. Points are flat arrays of x, y and z.

const AXES = [0, 1, 2];
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const rowOf = (array, row, width = 3) => Array.from(array.subarray(width * row, width * (row + 1)));
const channels = (colour) => [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));

// A triangle repeats its third node.
function nodesOf(model, element) {
  const nodes = rowOf(model.quads, element, 4);
  return nodes[2] === nodes[3] ? nodes.slice(0, 3) : nodes;
}

function meanOf(vectors, nodes) {
  return AXES.map((axis) => nodes.reduce((sum, n) => sum + vectors[3 * n + axis], 0) / nodes.length);
}

function cells(lists) {
  const flat = [];
  for (const list of lists) flat.push(list.length, ...list);
  return Uint32Array.from(flat);
}

function deformed(points, step, times, nodeOf = (row) => row) {
  const move = (at) => step.displacement[3 * nodeOf(Math.floor(at / 3)) + (at % 3)];
  return Float32Array.from(points, (value, at) => value + (step ? times * move(at) : 0));
}

function usedNodes(model, elements) {
  const isUsed = new Uint8Array(model.points.length / 3);
  for (const element of elements) {
    for (let corner = 0; corner < 4; corner++) isUsed[model.quads[4 * element + corner]] = 1;
  }
  return isUsed;
}

function partEdges(model, elements) {
  const lines = [];
  for (const element of elements.filter((each) => model.partEdges[each])) {
    const nodes = rowOf(model.quads, element, 4);
    for (let side = 0; side < 4; side++) {
      if (model.partEdges[element] & (1 << side)) lines.push([nodes[side], nodes[(side + 1) % 4]]);
    }
  }
  return cells(lines);
}

function cellColours(elements, bands, scale) {
  const palette = scale.colours.map(channels);
  const colours = new Uint8Array(3 * elements.length);
  elements.forEach((element, cell) => colours.set(palette[bands[element]], 3 * cell));
  return colours;
}

// Each beam that stands on the shown nodes is a strip, from its foot to its free edge.
function beamStrips(model, points, isUsed) {
  const corners = [];
  const starts = [];
  for (let beam = 0; beam < model.beams.length / 2; beam++) {
    const ends = rowOf(model.beams, beam, 2);
    if (!ends.every((node) => isUsed[node])) continue;
    const feet = ends.map((node) => rowOf(points, node));
    const tops = feet.map((foot) => foot.map((at, axis) => at + model.beamWebs[3 * beam + axis]));
    starts.push(corners.length / 3);
    corners.push(...feet[0], ...feet[1], ...tops[1], ...tops[0]);
  }
  return {
    points: Float32Array.from(corners),
    polys: cells(starts.map((at) => [at, at + 1, at + 2, at + 3])),
    lines: cells(starts.flatMap((at) => [[at, at + 1], [at + 2, at + 3]])),
  };
}

// The points' coordinates along a camera's three axes: right, up and away.
function projected(points, axes) {
  const seen = new Float64Array(points.length);
  for (let at = 0; at < points.length; at += 3) {
    const point = [points[at], points[at + 1], points[at + 2]];
    for (const axis of AXES) seen[at + axis] = dot(point, axes[axis]);
  }
  return seen;
}

// The element in front at (x, y) of the projected points, and its depth there.
function elementAt(model, elements, seen, x, y) {
  const turn = (a, b) => (seen[a] - x) * (seen[b + 1] - y) - (seen[b] - x) * (seen[a + 1] - y);
  let hit = null;
  for (const element of elements) {
    for (const corner of [1, 2]) {
      const [a, b, c] = [0, corner, corner + 1].map((n) => 3 * model.quads[4 * element + n]);
      const weights = [turn(b, c), turn(c, a), turn(a, b)];
      const area = weights[0] + weights[1] + weights[2];
      if (Math.abs(area) < 1e-6 || weights.some((weight) => weight * area < 0)) continue;
      const depth = dot(weights, [seen[a + 2], seen[b + 2], seen[c + 2]]) / area;
      if (!hit || depth < hit.depth) hit = { element, depth };
    }
  }
  return hit;
}
