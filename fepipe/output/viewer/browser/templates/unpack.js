// The page's data, with the arrays that packing.py wrote.

function readData(id) {
  return JSON.parse(document.getElementById(id).textContent);
}

async function unpackArray({ packed, shape: [rows, columns], resolution }) {
  const bytes = Uint8Array.from(atob(packed), (letter) => letter.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  const planes = new Uint8Array(await new Response(stream).arrayBuffer());
  const values = new Float64Array(rows * columns);
  for (let column = 0; column < columns; column++) {
    for (let row = 0, count = 0; row < rows; row++) {
      let unsigned = 0;
      for (let at = column * rows + row, unit = 1; at < planes.length; at += values.length) {
        unsigned += unit * planes[at];
        unit *= 256;
      }
      count += unsigned % 2 ? -(unsigned + 1) / 2 : unsigned / 2;
      values[row * columns + column] = count * resolution;
    }
  }
  return values;
}

async function unpack(data) {
  if (data === null || typeof data !== "object") return data;
  if ("packed" in data) return unpackArray(data);
  await Promise.all(Object.keys(data).map(async (key) => (data[key] = await unpack(data[key]))));
  return data;
}
