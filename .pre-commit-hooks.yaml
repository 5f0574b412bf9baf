# These build ifcref from source. To use one that is installed, set `language: system` on the hook.
# Of the files that `files` lets through, --models-only takes .ifc, .ifczip and what ifcref.toml includes.

- id: ifcref
  name: ifcref
  description: Check IFC models, and the links that a commit breaks.
  entry: ifcref validate --pre-commit --models-only
  language: rust
  files: (?i)\.(ifczip|zip|stpz|p21|(ifc|stp|step)(\.gz)?)$
  # A commit that only deletes a linked document names no model.
  always_run: true
  require_serial: true
  stages: [pre-commit, pre-merge-commit, pre-push, manual]
  minimum_pre_commit_version: 3.2.0

- id: ifcref-fix
  name: ifcref --fix
  description: Fix what can be fixed without loss, then check as `ifcref` does.
  entry: ifcref validate --pre-commit --models-only --fix
  language: rust
  files: (?i)\.(ifczip|zip|stpz|p21|(ifc|stp|step)(\.gz)?)$
  always_run: true
  require_serial: true
  stages: [pre-commit, pre-merge-commit, manual]
  minimum_pre_commit_version: 3.2.0

- id: ifcref-fmt
  name: ifcref fmt
  description: Rewrite IFC models as strict ISO 10303-21, one record a line.
  entry: ifcref fmt --force-exclude --models-only
  language: rust
  files: (?i)\.(ifczip|zip|stpz|p21|(ifc|stp|step)(\.gz)?)$
  require_serial: true
  stages: [pre-commit, pre-merge-commit, manual]
  minimum_pre_commit_version: 3.2.0
