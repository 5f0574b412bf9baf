// The two things that the page does: checking, and comparing.

/** A form, and then its result in its place. */
class Task {
  #work = new Work();
  #form = element("div", { class: "form" });
  /** @type {ReturnType<typeof resultView> | undefined} */
  #result;
  #trial = element("p", { class: "trial" });
  #verb;
  #name;
  #start;
  node = element("div", { class: "task" }, this.#form);
  /** @type {Pile[]} */
  piles = [];
  /** @type {() => Settings} */
  settings = () => ({});

  /** @param {string} action @param {string} verb @param {string} name What saved files are called. */
  constructor(action, verb, name) {
    this.#verb = verb;
    this.#name = name;
    this.#start = button("button primary", () => this.run(), action);
    this.actions = element("div", { class: "actions", hidden: "" }, this.#start);
  }

  /** @param {string} title @param {string} lead @param {number[]} samples One for each pile. @param {HTMLElement} body @param {HTMLElement[]} after */
  lay(title, lead, samples, body, ...after) {
    const trySample = async () => {
      await Promise.all(this.piles.map((pile, place) => pile.take(Promise.resolve(sample(samples[place])), true)));
      this.onSample();
      await this.run();
    };
    this.#trial.append("Nothing at hand? ", button("button primary", trySample, "Try the sample"));
    this.#form.append(element("h1", {}, title), element("p", { class: "lead" }, lead), body, this.#trial, this.actions, this.#work.node, ...after);
  }

  onSample() {}

  /** Whatever was under way or on show is of other files now. */
  filesChanged() {
    const isEmpty = this.piles.every((pile) => pile.isEmpty);
    [this.#trial.hidden, this.actions.hidden] = [!isEmpty, isEmpty];
    this.#start.disabled = !this.piles.every((pile) => pile.isReady);
    this.#work.cancel();
    this.#closeResult();
  }

  #closeResult() {
    this.#result?.close();
    this.#result?.node.remove();
    [this.#result, this.#form.hidden] = [undefined, false];
  }

  async run() {
    if (this.#start.disabled) return;
    const piles = this.piles.map((pile) => pile.handed);
    const settings = { ...this.settings(), now: Math.floor(Date.now() / 1000) };
    const made = await this.#work.run(this.#verb, piles, { ...settings, format: "html" });
    if (!made) return;
    this.#result = resultView(made, piles, settings, this.#name, () => {
      this.#closeResult();
      this.#start.focus();
    });
    this.#form.hidden = true;
    this.node.append(this.#result.node);
    this.#result.back.focus();
  }
}

/** @param {string} label @param {string} hint */
function option(label, hint) {
  const input = element("input", { type: "checkbox", role: "switch" });
  return { input, node: element("label", { class: "option" }, input, element("span", {}, label, element("small", {}, hint))) };
}

function checking() {
  const task = new Task("Check", "Checking", "ifcref-findings");
  const switches = {
    bsi: option("buildingSMART's rules", "Predicts their Validation Service."),
    delivery: option("As one delivery", "Compares the models' storeys, positions, units and GlobalIds."),
  };
  const keys = /** @type {const} */ (["bsi", "delivery"]);
  const configured = { bsi: false, delivery: false };
  const pile = new Pile("Drop models, a folder or a ZIP here", "Add IDS files, dictionaries and an ifcref.toml if the project has them.", ["model", "ids", "dictionary", "configuration"], () => {
    for (const key of keys) {
      const asked = pile.contents?.[key] ?? configured[key];
      if (asked !== configured[key]) switches[key].input.checked = configured[key] = asked;
    }
    task.filesChanged();
    warmUp(pile.handed.files);
  });
  task.piles = [pile];
  task.settings = () => {
    const changed = keys.filter((key) => switches[key].input.checked !== configured[key]);
    return { dictionaries: pile.dictionaries, ...Object.fromEntries(changed.map((key) => [key, switches[key].input.checked])) };
  };
  task.onSample = () => keys.forEach((key) => (switches[key].input.checked = true));
  task.actions.prepend(...keys.map((key) => switches[key].node));
  acceptDrops(task.node, pile.zone, (files) => pile.take(files));
  const features = [
    ["The IFC standard", "Syntax, schema and every rule of IFC2X3, IFC4 and IFC4X3."],
    ["Your requirements", "IDS files, classification codes, and links to documents."],
    ["A list of work", "Who must fix what, as a page, a workbook or BCF."],
  ];
  const told = features.map(([title, text]) => element("li", {}, element("b", {}, title), text));
  const lead = "See in seconds what is wrong with a delivery, and who must fix it. Nothing is installed or uploaded: this page works offline.";
  task.lay("Check IFC models", lead, [0], pile.node, element("ul", { class: "features" }, ...told));
  return task;
}

function comparing() {
  const task = new Task("Compare", "Comparing", "ifcref-changes");
  task.piles = ["Drop the old version", "Drop the new version"].map((invitation) => new Pile(invitation, "A model, a folder or a ZIP.", ["model"], () => task.filesChanged()));
  for (const pile of task.piles) acceptDrops(pile.node, pile.zone, (files) => pile.take(files));
  const lead = "See what was added, removed and changed, object by object. What a new export merely writes differently is left out.";
  task.lay("Compare two versions", lead, [1, 2], element("div", { class: "versions" }, ...task.piles.map((pile) => pile.node)));
  return task;
}
