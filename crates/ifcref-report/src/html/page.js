// Puts the page together.

/** @type {Data} */
const data = JSON.parse(document.getElementById("data")?.textContent ?? "");

const sections = {
  Summary: summarySection(data),
  ...(data.files.some(({ about }) => about.specifications) && { Requirements: specificationsSection(data.files) }),
  ...(data.verdict && { Findings: findingsSection(data.files, data.verdict.rules ?? []) }),
  Register: registerSection(data.files),
};

for (const [name, section] of Object.entries(sections)) {
  document.getElementById("main")?.append(section);
  document.getElementById("sections")?.append(element("a", { href: `#${section.id}` }, name));
}
