- id: noiex
  name: noiex
  description: Finds where outside text can become code in PowerShell, pipelines, batch files and JavaScript.
  language: node
  entry: noiex scan
  # The file names follow. Without this, one that starts with a dash would be read as a flag.
  args: ['--']
  # The last choice takes files without an extension, which noiex knows by their #! line.
  files: '(?i)\.(ps[dm]?1|ya?ml|bat|cmd|(ba|da|k|z)?sh|[cm]?[jt]s|[jt]sx|(docker|container)file)$|(^|/)(package\.json|(docker|container)file[^/]*|[^./]+)$'
  require_serial: true
