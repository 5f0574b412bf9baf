// Runs the `ifcref` that the variable IFCREF names, in scratch folders.

import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

const scratch = mkdtempSync(join(tmpdir(), "ifcref-"));
process.on("exit", () => rmSync(scratch, { recursive: true }));

/** A new folder with the sample building and these files. @param {Record<string, string>} files */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(scratch, "case-"));
  cpSync(new URL("../../testdata/pavilion", import.meta.url), join(folder, "pavilion"), { recursive: true });
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** @param {string} folder @param {string[]} args */
export function ifcref(folder, ...args) {
  const run = spawnSync(process.env.IFCREF ?? "ifcref", args, { cwd: folder, encoding: "utf8", maxBuffer: 2 ** 28 });
  if (run.error) throw run.error;
  return run.stdout;
}

/** @param {string[]} records */
export const model = (records) =>
  `ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','','');
FILE_SCHEMA(('IFC4'));\nENDSEC;\nDATA;\n${records.join("\n")}\nENDSEC;\nEND-ISO-10303-21;\n`;

/** Text as a model writes it. @param {string} text */
export const quoted = (text) =>
  `'${text.replace(/['\\]/g, "$&$&").replace(/[^ -~]/g, (c) => `\\X2\\${c.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}\\X0\\`)}'`;
