// Holds SARIF output against the format's JSON schema, as Microsoft's SARIF package ships it.

import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { join } from "node:path";
import { test } from "node:test";

import Ajv from "ajv-draft-04";
import formats from "ajv-formats";

import { folderWith, ifcref, model } from "./support.js";

// The schema's patterns are not valid in Unicode mode.
const ajv = new Ajv.default({ allErrors: true, strict: false, unicodeRegExp: false });
formats.default(ajv);
const validate = ajv.compile(createRequire(import.meta.url)("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json"));

const files = {
  "clean.ifc": model([]),
  "empty.ifc": "",
  "cut.ifc": model(["#1=IFCWALL('a"]).slice(0, -30),
  "a:b [ü] 100%#?.ifc": model(["#1=IFCWALL(\n1,\n2);", "#1=IFCNONSENSE();"]),
};

test("every kind of run keeps the schema", () => {
  const [loose, repository] = [folderWith(files), folderWith({ ...files, ".git/HEAD": "" })];
  ifcref(loose, "pack", "pavilion/pavilion.ifc", "--output", "packed.ifczip");
  for (const folder of [loose, repository]) {
    for (const paths of [["clean.ifc"], ["."], [join(folder, "pavilion"), "absent.ifc", "absent.ifc"]]) {
      validate(JSON.parse(ifcref(folder, "validate", "--format", "sarif", ...paths)));
      assert.equal(validate.errors, null);
    }
  }
});

test("the schema refuses a wrong log", () => {
  const log = JSON.parse(ifcref(folderWith(), "validate", "--format", "sarif"));
  log.runs[0].results[0].locations[0].physicalLocation.artifactLocation.uri = "a b.ifc";
  assert.equal(validate(log), false);
});
