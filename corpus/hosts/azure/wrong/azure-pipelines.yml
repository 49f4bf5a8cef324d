trigger: ['*']
parameters:
  - name: ring
    type: string
    default: canary
    values: [canary, broad]
variables:
  configuration: Release
  label: ${{ parameters.ring }}-$(Build.SourceBranchName)
pool:
  vmImage: windows-latest
steps:
  - template: templates/pack.yml
    parameters:
      suffix: $(label)
  - script: powershell -Command "./Notify.ps1 '$(Build.RequestedFor)'"
