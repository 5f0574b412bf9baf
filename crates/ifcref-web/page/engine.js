// Unpacks the engine, and runs it in workers.

/** @param {string} base64 */
function decoded(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

/** @param {string} id */
const embedded = (id) => document.getElementById(id)?.textContent ?? "";

async function compile() {
  const unpacked = new Blob([decoded(embedded("engine"))]).stream().pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compile(await new Response(unpacked).arrayBuffer());
}

const compiled = compile();
const workerAddress = URL.createObjectURL(new Blob([decoded(embedded("worker"))], { type: "text/javascript" }));

const UNSUPPORTED = "This browser cannot run the checks: it is too old, or WebAssembly is switched off. Try a current Edge, Chrome or Firefox.";

/** @param {Failure} failure @param {string | undefined} model */
function explained(failure, model) {
  switch (failure.kind) {
    case "refused":
      return failure.message;
    case "memory":
      return `${model ?? "A file"} is too large for a browser. Remove it, and check it with the ifcref command, which has no such limit.`;
    case "fault":
      return `ifcref stopped${model ? ` at ${model}` : ""} because of a fault of its own. Please report this: ${failure.message}`;
  }
}

/**
 * Fails with a message for the user. Once the signal is given, it gives nothing.
 * @param {Handed[]} piles @param {Settings} settings @param {AbortSignal} signal @param {(step: Step) => void} onStep
 * @returns {Promise<Made | undefined>}
 */
async function runEngine(piles, settings, signal, onStep = () => {}) {
  const engine = await compiled.catch(() => Promise.reject(UNSUPPORTED));
  if (signal.aborted) return undefined;
  const worker = new Worker(workerAddress);
  /** @type {Promise<Made | undefined>} */
  const outcome = new Promise((resolve, reject) => {
    /** @type {string | undefined} */
    let model;
    signal.addEventListener("abort", () => resolve(undefined));
    worker.onerror = worker.onmessageerror = () => reject(UNSUPPORTED);
    worker.onmessage = (/** @type {MessageEvent<Answer>} */ { data }) => {
      if ("made" in data) resolve(data.made);
      else if ("failure" in data) reject(explained(data.failure, model));
      else {
        model = data.step.model;
        onStep(data.step);
      }
    };
    worker.postMessage(/** @satisfies {Order} */ ({ engine, piles, settings }));
  });
  return outcome.finally(() => worker.terminate());
}

/** So much of a model is enough to show the browser which code is hot. */
const WARM_UP_BYTES = 4e6;
let isWarm = false;

/** Browsers optimise only code that has run. So the start of a large model is checked in vain while the user looks at the list. @param {Dropped[]} files */
function warmUp(files) {
  const large = files.find(([path, file]) => /\.ifc$/i.test(path) && file.size > WARM_UP_BYTES);
  if (isWarm || !large) return;
  isWarm = true;
  /** @type {Handed} */
  const start = { files: [["start.ifc", large[1].slice(0, WARM_UP_BYTES)]], leftOut: [] };
  runEngine([start], { format: "html", bsi: true }, new AbortController().signal).catch(() => {});
}

/** A sample: 0 to be checked, 1 and 2 to be compared. @param {number} number @returns {Dropped[]} */
function sample(number) {
  /** @type {[string, string][][]} */
  const samples = JSON.parse(embedded("samples"));
  return samples[number].map(([path, content]) => [path, new Blob([decoded(content)])]);
}
