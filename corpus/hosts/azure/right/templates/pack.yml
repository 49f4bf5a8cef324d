parameters:
  - name: suffix
    type: string
steps:
  - task: PowerShell@2
    inputs:
      filePath: eng/Pack.ps1
      arguments: -Configuration $(configuration) -Suffix $env:SUFFIX
    env:
      SUFFIX: ${{ parameters.suffix }}
