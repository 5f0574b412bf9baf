// The work in progress, and its result.

/** @type {Record<Format, { label: string, purpose: string }>} */
const FORMATS = {
  html: { label: "HTML", purpose: "this report, to send on" },
  xlsx: { label: "XLSX", purpose: "a list for Excel" },
  bcf: { label: "BCF", purpose: "topics for a modelling program" },
  json: { label: "JSON", purpose: "for other programs" },
};

/** Shows how far a run is, lets it be cancelled, and says what went wrong. */
class Work {
  #running = new AbortController();
  node = element("div", { class: "work" });

  cancel() {
    this.#running.abort();
    this.node.replaceChildren();
  }

  /** Gives nothing if it fails or is cancelled. @param {string} verb @param {Handed[]} piles @param {Settings} settings */
  async run(verb, piles, settings) {
    this.cancel();
    const { signal } = (this.#running = new AbortController());
    const [bar, words] = [element("progress", { "aria-label": verb }), element("p", { role: "status" }, `${verb}\u2026`)];
    const [cancel, focused] = [button("button", () => this.cancel(), "Cancel"), document.activeElement];
    this.node.replaceChildren(element("div", { class: "card progress" }, words, bar, cancel));
    cancel.focus();
    try {
      const made = await runEngine(piles, settings, signal, ({ model, done, total }) => {
        const place = total > 1 && done < total ? ` (${done + 1} of ${total})` : "";
        words.textContent = done < total ? `${verb} ${model}${place}` : `Comparing ${model} with the others`;
        if (total > 1) Object.assign(bar, { max: total + 1, value: done + 0.5 });
      });
      if (made) this.node.replaceChildren();
      return made;
    } catch (message) {
      this.node.replaceChildren(element("div", { role: "alert" }, problem(String(message))));
      return undefined;
    } finally {
      if (focused instanceof HTMLElement && document.activeElement === document.body) focused.focus();
    }
  }
}

/** @param {Blob} content @param {string} name */
function download(content, name) {
  const address = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  element("a", { href: address, download: name }).click();
  // The browser reads it while it asks where to save.
  setTimeout(() => URL.revokeObjectURL(address), 600_000);
}

/**
 * The report itself, under a bar that saves it. Other formats are made when they are asked for, from the same order.
 * @param {Made} made @param {Handed[]} piles @param {Settings} settings @param {string} name @param {() => void} goBack
 */
function resultView({ output, notices }, piles, settings, name, goBack) {
  const [work, address] = [new Work(), URL.createObjectURL(new Blob([output], { type: "text/html" }))];
  const saver = (/** @type {Format} */ format) => {
    const made = button("button", async () => {
      const content = format === "html" ? output : (await work.run("Writing", piles, { ...settings, format }))?.output;
      if (content) download(content, `${name}.${format}`);
    }, FORMATS[format].label);
    made.title = `Save as ${FORMATS[format].label}: ${FORMATS[format].purpose}`;
    return made;
  };
  const savers = /** @type {Format[]} */ (Object.keys(FORMATS)).map(saver);
  const back = button("button", goBack, "\u2190 Files");
  const bar = element("div", { class: "bar" }, back, element("h1", { class: "unseen" }, "Result"),
    element("div", { class: "choices", role: "group", "aria-label": "Save as" }, element("span", { class: "faint" }, "Save as"), ...savers));
  const frame = element("iframe", { title: "Report", src: address, allow: "clipboard-write" });
  const said = notices.map((text) => element("p", { class: "problem warning" }, sentence(text)));
  const close = () => {
    work.cancel();
    URL.revokeObjectURL(address);
  };
  return { node: element("div", { class: "outcome" }, bar, work.node, ...said, frame), back, close };
}
