# Parses every file under a folder, and does nothing else.
param([string]$Folder)

$files = [IO.DirectoryInfo]::new($Folder).GetFiles('*', 'AllDirectories')
$bytes = 0
foreach ($file in $files) {
    $null = [Management.Automation.Language.Parser]::ParseFile($file.FullName, [ref]$null, [ref]$null)
    $bytes += $file.Length
}
@{ files = $files.Count; bytes = $bytes } | ConvertTo-Json
