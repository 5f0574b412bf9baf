/** The script that wasm-bindgen generates, which stands before the worker's own. */
declare const wasm_bindgen: {
  initSync(options: { module: WebAssembly.Module }): void;
  /** Throws a string if the engine refuses. */
  run(request: string): void;
};
