# These build ifcref from source. To use one that is installed, set `language: system` on the hook.

- id: ifcref
  name: ifcref
  description: Check IFC models, and the links that a commit breaks.
  entry: ifcref validate --pre-commit
  language: rust
  files: (?i)\.ifc(zip)?$
  # A commit that only deletes a linked document names no model.
  always_run: true
  require_serial: true

- id: ifcref-fix
  name: ifcref --fix
  description: Mend what can be mended without loss, then check as `ifcref` does.
  entry: ifcref validate --pre-commit --fix
  language: rust
  files: (?i)\.ifc(zip)?$
  always_run: true
  require_serial: true

- id: ifcref-fmt
  name: ifcref fmt
  description: Rewrite IFC models as strict ISO 10303-21, one record a line.
  entry: ifcref fmt --force-exclude
  language: rust
  files: (?i)\.ifc(zip)?$
  require_serial: true
