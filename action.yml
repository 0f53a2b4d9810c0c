name: stringer-migrate
description: Fails on Go compile-time assertions that are in the old form, or that check less than they claim
inputs:
  args:
    description: Options and paths to add to `--check --strict --format github`, quoted as in a shell but not expanded
    default: ""
  working-directory:
    description: The folder to check, from the root of the workspace
    default: .
  sarif-file:
    description: Write SARIF to this file, from the root of the workspace, in place of annotations
    default: ""
runs:
  using: composite
  steps:
    - name: Check assertions
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      # An expression inside `run` would become part of the script, so the inputs go through the environment.
      env:
        INPUT_ARGS: ${{ inputs.args }}
        INPUT_SARIF_FILE: ${{ inputs.sarif-file }}
      run: node "$GITHUB_ACTION_PATH/scripts/action.js"
