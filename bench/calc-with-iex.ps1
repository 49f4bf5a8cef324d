# The pipeline that calc replaces. It is unsafe on purpose, and is only ever given the benchmark's own file.
param($InputFile, $OutputFile)

Select-String -LiteralPath $InputFile -Pattern '^(\w+)\s*=\s*(.+)$' | ForEach-Object {
    $groups = $_.Matches[0].Groups
    "$($groups[1].Value) = $(Invoke-Expression $groups[2].Value)"
} | Set-Content -LiteralPath $OutputFile
