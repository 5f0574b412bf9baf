// One finding, and the element that it is about.

/** @param {Entry<Finding>} entry */
function findingItem({ item, path }) {
  return element("li", {},
    element("p", {}, item.message),
    item.element && elementFacts(item.element),
    element("p", {}, element("b", {}, "What to do: "), item.help, " ", item.fixable && badge("good", "can be fixed automatically")),
    item.excerpts && element("div", { class: "source" }, ...item.excerpts.flatMap(sourceLine)),
    element("small", {}, `${path}, line ${item.line}, column ${item.column}`));
}

/** @param {FoundElement} it */
function elementFacts({ global_id, type, storey }) {
  /** @param {string} label @param {Child} value */
  const fact = (label, value) => value && element("span", {}, element("span", { class: "faint" }, `${label} `), value);
  return element("p", { class: "element" }, fact("GlobalId", copyable(global_id)), fact("Type", type), fact("Storey", storey));
}

/** @param {string} globalId */
function copyable(globalId) {
  const text = element("code", { class: "global-id" }, globalId);
  const copy = button("copy", async () => {
    getSelection()?.selectAllChildren(text);
    // Outside a secure context there is no clipboard, and the selection is left for the reader to copy.
    const isCopied = await navigator.clipboard?.writeText(globalId).then(() => true, () => false);
    copy.textContent = isCopied ? "Copied" : "Selected";
    setTimeout(() => (copy.textContent = "Copy"), 1500);
  }, "Copy");
  copy.setAttribute("aria-label", printable(`Copy the GlobalId ${globalId}`));
  return element("span", {}, text, " ", copy);
}

/** @param {Excerpt} excerpt */
function sourceLine({ line, parts }) {
  const text = parts.map((part) => (typeof part === "string" ? part : element("mark", { class: part.role }, part.text)));
  const labels = parts.map((part) => typeof part !== "string" && part.label && element("span", { class: part.role }, part.label));
  return [element("pre", { class: "number" }, String(line)), element("pre", {}, ...text), element("div", { class: "labels" }, ...labels)];
}

/** All that a requirement allows, of which a message names only the first few. @param {Cause} cause */
const allowedValues = ({ required }) => required && element("p", { class: "required" }, element("b", {}, "Required: "), required);

/** Says that a list lacks some of its findings. @param {number} missing */
const notInPage = (missing) =>
  missing > 0 && element("p", { class: "cut note warning" }, `${count(missing, "more finding")} did not fit in this page. A spreadsheet of the check has all.`);

/**
 * How many items of each list go to the printer: all of a short one, and an equal share of what is left for the others.
 * @param {number[]} lengths
 */
function printedOfEach(lengths) {
  let left = PRINTED;
  for (const [place, length] of [...lengths].sort((a, b) => a - b).entries()) {
    const share = Math.floor(left / (lengths.length - place));
    if (length > share) return Math.max(share, 1);
    left -= length;
  }
  return PRINTED;
}

/** A card whose content is made when it is first opened. @param {HTMLDetailsElement} card @param {boolean} isOpen @param {() => Child[]} content */
function fillOnOpening(card, isOpen, content) {
  const fill = () => {
    if (card.open && card.children.length === 1) card.append(element("div", {}, ...content()));
  };
  card.addEventListener("toggle", fill);
  card.open = isOpen;
  fill();
  return card;
}
