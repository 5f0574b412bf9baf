// A place to drop files, and the list of what they were taken for.

/** @type {Record<Role, string>} */
const ROLES = { model: "Model", ids: "IDS", dictionary: "Dictionary", configuration: "Settings" };

/** @param {number} bytes */
function size(bytes) {
  const power = Math.min(3, Math.floor(Math.log10(Math.max(bytes, 1)) / 3));
  return `${number(Number((bytes / 1000 ** power).toPrecision(3)))} ${["bytes", "kB", "MB", "GB"][power]}`;
}

/** The file or folder that was dropped. @param {string} path */
const topOf = (path) => path.split("/")[0];

/** The engine's messages begin in lower case, which a file's name must keep. @param {string} text */
const sentence = (text) => text.replace(/^(?!ifcref)[a-z](?=[a-z]* )/, (letter) => letter.toUpperCase());

/** The engine draws a mistake in a file with its source lines. @param {string} text */
function problem(text) {
  if (text.includes("\n")) return element("pre", { class: "problem error", tabindex: "0" }, text.replace(/^\n+|\s+$/g, ""));
  return element("p", { class: "problem error" }, sentence(text));
}

class Pile {
  /** @type {Map<string, Blob>} */
  #files = new Map();
  /** @type {Set<string>} */
  #leftOut = new Set();
  /** The names that the user gave to the systems of tables. @type {Map<string, string>} */
  #systems = new Map();
  #hasSample = false;
  #listing = new AbortController();
  #list = element("ul", { class: "files card", hidden: "" });
  #status = element("div", { role: "status" });
  #onChange;
  #roles;
  /** What the engine made of the files, once it has looked. @type {Contents | undefined} */
  contents;

  /** @param {string} invitation @param {string} hint @param {Role[]} roles Those that are of use here. @param {() => void} onChange */
  constructor(invitation, hint, roles, onChange) {
    this.#onChange = onChange;
    this.#roles = roles;
    const take = this.take.bind(this);
    const choosers = element("div", { class: "choices" }, chooser("Choose files", false, take), chooser("Choose a folder", true, take));
    this.zone = element("div", { class: "zone" }, element("h2", {}, invitation), element("p", { class: "faint" }, hint), choosers);
    this.node = element("div", { class: "pile", role: "group", "aria-label": invitation }, this.zone, this.#list, this.#status);
  }

  get isEmpty() {
    return this.#files.size === 0;
  }

  get isReady() {
    return this.contents !== undefined && !this.contents.obstacle && this.#shown.every(({ error }) => !error);
  }

  /** @returns {Handed} */
  get handed() {
    return { files: [...this.#files], leftOut: [...this.#leftOut] };
  }

  get dictionaries() {
    const unnamed = this.contents?.files.filter((file) => file.is_unnamed) ?? [];
    return Object.fromEntries(unnamed.map(({ path, system }) => [path, this.#systems.get(path)?.trim() || system]));
  }

  get #shown() {
    return this.contents?.files.filter(({ role }) => this.#roles.includes(role)) ?? [];
  }

  /** What has the name of something earlier takes its place, and anything takes the sample's. @param {Promise<Dropped[]>} coming */
  async take(coming, isSample = false) {
    try {
      const files = await coming;
      const replaced = this.#hasSample ? [...this.#files] : files;
      this.#hasSample = isSample;
      new Set(replaced.map(([path]) => topOf(path))).forEach((top) => this.#forget(top));
      for (const [path, file] of files) this.#files.set(path, file);
      await this.#refresh();
      if (files.length === 0) this.#status.append(problem("There is no file in that."));
    } catch {
      this.#status.replaceChildren(problem("The browser could not read what was dropped. Try the buttons instead."));
    }
  }

  /** @param {string} top */
  #forget(top) {
    for (const known of [this.#files, this.#leftOut, this.#systems]) {
      for (const path of known.keys()) if (topOf(path) === top) known.delete(path);
    }
  }

  async #refresh() {
    this.#listing.abort();
    const { signal } = (this.#listing = new AbortController());
    this.contents = undefined;
    this.#status.replaceChildren(element("p", { class: "faint" }, "Looking at the files\u2026"));
    this.#onChange();
    let trouble;
    try {
      const made = await runEngine([this.handed], {}, signal);
      const all = made && JSON.parse(await made.output.text());
      if (signal.aborted) return;
      this.contents = /** @type {Contents} */ (all[0]);
      trouble = this.isEmpty ? undefined : this.contents.obstacle;
    } catch (message) {
      trouble = String(message);
    }
    this.#status.replaceChildren(trouble ? problem(trouble) : "");
    this.#draw();
    this.#onChange();
  }

  #draw() {
    const hadFocus = this.#list.contains(document.activeElement);
    const tops = [...new Set([...this.#files.keys()].map(topOf))];
    this.#list.replaceChildren(...tops.flatMap((top) => this.#rows(top)));
    this.#list.hidden = this.isEmpty;
    this.node.classList.toggle("filled", !this.isEmpty);
    // The button that had the focus is gone with its row.
    if (hadFocus) (this.#list.querySelector("button") ?? this.zone.querySelector("button"))?.focus();
  }

  /** One for a file. For a folder or a ZIP file, a further one for each file in it that takes part. @param {string} top */
  #rows(top) {
    const inside = this.#shown.filter(({ path }) => topOf(path) === top);
    const remove = () => this.#forget(top);
    if (inside[0]?.path === top) return [this.#listedRow(inside[0], top, remove)];
    const own = this.#files.get(top);
    const isArchive = top.toLowerCase().endsWith(".zip");
    if (own && !isArchive) return [this.#row(badge("neutral", "Other"), top, top, `${size(own.size)} \u00b7 no model, but links may lead to it`, remove)];
    const others = this.contents?.others[top];
    const gist = others ? `with ${count(others, "other file")} that links may lead to` : "";
    const rows = inside.map((file) => this.#listedRow(file, file.path.slice(top.length + 1), () => this.#leftOut.add(file.path)));
    rows.forEach((row) => row.classList.add("inside"));
    return [this.#row(badge("neutral", own ? "ZIP" : "Folder"), top, top, gist, remove), ...rows];
  }

  /** @param {Listed} file @param {string} name @param {() => void} remove */
  #listedRow({ path, role, size: bytes, gist, error, system }, name, remove) {
    const row = this.#row(badge(error ? "error" : role === "model" ? "accent" : "good", ROLES[role]), path, name, gist ?? size(bytes), remove);
    if (error) row.append(problem(error));
    if (system !== null) {
      const input = element("input", { type: "text", value: this.#systems.get(path) ?? system, spellcheck: "false" });
      input.addEventListener("input", () => this.#systems.set(path, input.value));
      row.append(element("label", { class: "system" }, element("small", {}, "Its name in the models"), input));
    }
    return row;
  }

  /** @param {HTMLElement} kind @param {string} path @param {string} name @param {string} gist @param {() => void} remove */
  #row(kind, path, name, gist, remove) {
    const remover = button("remove", () => {
      remove();
      this.#refresh();
    }, "\u00d7");
    remover.setAttribute("aria-label", `Remove ${printable(path)}`);
    return element("li", {}, kind, element("span", {}, element("span", { class: "name" }, name), " ", element("small", {}, gist)), remover);
  }
}
