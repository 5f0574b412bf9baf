name: ifcref
description: Validate IFC models and their links, and annotate the findings
branding:
  icon: check-square
  color: blue

inputs:
  paths:
    description: Models or folders to check, one a line
    default: .
  arguments:
    description: >-
      Flags for `ifcref validate`, separated by white space. With `--staged` the committed models are
      judged as the hook judges them; leave it out to check models that the job generates.
    default: --staged
  build:
    description: Whether to build ifcref from this action's source. With `false`, it must be on the PATH.
    default: "true"

runs:
  using: composite
  steps:
    - name: Build ifcref
      if: inputs.build == 'true'
      shell: bash
      run: |
        cd "$GITHUB_ACTION_PATH" || exit
        rustup toolchain install stable --profile minimal --no-self-update
        cargo +stable install --locked --path . --root "$RUNNER_TEMP/ifcref"
        echo "$RUNNER_TEMP/ifcref/bin" >> "$GITHUB_PATH"

    # Inputs come in through the environment, so that the shell never reads them as code.
    - name: Validate
      shell: bash
      env:
        IFCREF_PATHS: ${{ inputs.paths }}
        IFCREF_ARGUMENTS: ${{ inputs.arguments }}
      run: |
        read -r -d '' -a arguments <<< "$IFCREF_ARGUMENTS" || true
        paths=()
        while read -r path; do
          if [ -n "$path" ]; then paths+=("$path"); fi
        done <<< "$IFCREF_PATHS"
        ifcref validate --format github "${arguments[@]}" -- "${paths[@]:-.}"
