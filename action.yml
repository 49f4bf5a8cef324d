name: noiex
description: Finds where outside text can become code in PowerShell, pipelines, batch files and JavaScript.
branding:
  icon: shield
  color: blue

inputs:
  paths:
    description: The files and folders to scan, one on each line.
    default: .
  format:
    description: github (annotations and a job summary), sarif, text, json, gitlab or junit.
    default: github
  output:
    description: A file to write the report to.
  fail-on:
    description: The least severity that fails the step, error, warning, note or never. The default is noiex.json's, or warning.
  since:
    description: Report only what is new since this branch, tag or commit. It needs a checkout with fetch-depth 0.
  baseline:
    description: A file of known findings, which are not reported.
  shard:
    description: Scan one share of the files, as in 2/4.
  args:
    description: More flags for noiex scan, separated by spaces.

runs:
  using: composite
  steps:
    # In the action's own folder, so that the scanned project's .npmrc and scripts play no part.
    - name: Build noiex
      shell: bash
      working-directory: ${{ github.action_path }}
      run: npm ci --include=dev --ignore-scripts --no-audit --no-fund && node tools/build.js

    - name: Scan
      shell: bash
      env:
        NOIEX: ${{ github.action_path }}/dist/noiex.js
        NOIEX_PATHS: ${{ inputs.paths }}
        NOIEX_FORMAT: ${{ inputs.format }}
        NOIEX_OUTPUT: ${{ inputs.output }}
        NOIEX_FAIL_ON: ${{ inputs.fail-on }}
        NOIEX_SINCE: ${{ inputs.since }}
        NOIEX_BASELINE: ${{ inputs.baseline }}
        NOIEX_SHARD: ${{ inputs.shard }}
        NOIEX_ARGS: ${{ inputs.args }}
      run: |
        set -f
        flags=("--format=$NOIEX_FORMAT" $NOIEX_ARGS)
        if [ -n "$NOIEX_OUTPUT" ]; then flags+=("--output=$NOIEX_OUTPUT"); fi
        if [ -n "$NOIEX_FAIL_ON" ]; then flags+=("--fail-on=$NOIEX_FAIL_ON"); fi
        if [ -n "$NOIEX_SINCE" ]; then flags+=("--since=$NOIEX_SINCE"); fi
        if [ -n "$NOIEX_BASELINE" ]; then flags+=("--baseline=$NOIEX_BASELINE"); fi
        if [ -n "$NOIEX_SHARD" ]; then flags+=("--shard=$NOIEX_SHARD"); fi
        IFS=$'\r\n'
        node "$NOIEX" scan "${flags[@]}" -- $NOIEX_PATHS
