name: Upload symbols
description: Sends symbol files to the symbol server
inputs:
  pattern:
    description: Which files to send
    default: '*.pdb'
runs:
  using: composite
  steps:
    - shell: pwsh
      run: Get-ChildItem -Recurse -Filter "${{ inputs.pattern }}" | Send-Symbols
