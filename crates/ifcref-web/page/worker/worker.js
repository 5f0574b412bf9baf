// Runs the engine on one order. WebAssembly never gives memory back, so each order has a worker of its own.

/** A file is read in pieces of this size, so that it is never in memory twice. */
const PIECE = 1 << 24;

/** @param {Answer} answer */
const tell = (answer) => postMessage(answer);

/** @param {Blob} file @param {Uint8Array} buffer */
function fill(file, buffer) {
  const reader = new FileReaderSync();
  try {
    for (let start = 0; start < buffer.length; start += PIECE) {
      const piece = file.slice(start, Math.min(start + PIECE, buffer.length));
      buffer.set(new Uint8Array(reader.readAsArrayBuffer(piece)), start);
    }
  } catch {
    return "it was changed or moved after it was added; add it again";
  }
}

/** The engine stops without a panic only when it runs out of memory. @param {unknown} thrown @param {string} panic @returns {Failure} */
function failureOf(thrown, panic) {
  if (typeof thrown === "string") return { kind: "refused", message: thrown };
  const lacksMemory = panic ? panic.includes("capacity overflow") : thrown instanceof WebAssembly.RuntimeError || /memory|alloc/i.test(String(thrown));
  return lacksMemory ? { kind: "memory" } : { kind: "fault", message: panic || String(thrown) };
}

onmessage = (/** @type {MessageEvent<Order>} */ { data: { engine, piles, settings } }) => {
  const [pieces, notices] = [/** @type {Blob[]} */ ([]), /** @type {string[]} */ ([])];
  let panic = "";
  const host = {
    read: (/** @type {number} */ pile, /** @type {number} */ file, /** @type {Uint8Array} */ buffer) => fill(piles[pile].files[file][1], buffer),
    write: (/** @type {Uint8Array<ArrayBuffer>} */ bytes) => void pieces.push(new Blob([bytes])),
    notice: (/** @type {string} */ text) => void notices.push(text),
    progress: (/** @type {string} */ model, /** @type {number} */ done, /** @type {number} */ total) => tell({ step: { model, done, total } }),
    panicked: (/** @type {string} */ message) => void (panic = message),
  };
  Object.assign(self, { host });
  const listed = piles.map(({ files, leftOut }) => ({ files: files.map(([path, file]) => [path, file.size]), left_out: leftOut }));
  try {
    wasm_bindgen.initSync({ module: engine });
    wasm_bindgen.run(JSON.stringify({ piles: listed, ...settings }));
    tell({ made: { output: new Blob(pieces), notices } });
  } catch (thrown) {
    tell({ failure: failureOf(thrown, panic) });
  }
};
