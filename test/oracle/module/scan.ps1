# Invoke-NoiexScan.

Test-That 'scans files, folders and text' {
    $folder = New-Item -ItemType Directory (Join-Path $Scratch scan)
    Push-Location $folder
    try {
        Set-Content -LiteralPath 'a[1].ps1' "`niex (Read-Host)"
        Set-Content 'clean.ps1' '1'
        foreach ($found in (Invoke-NoiexScan), (Invoke-NoiexScan *.ps1), (Invoke-NoiexScan 'a[1].ps1'), (Get-ChildItem | Invoke-NoiexScan)) {
            Assert-Same ($found.Rule, $found.File, $found.Line) ('unsafe-iex', 'a[1].ps1', 2)
        }
        Assert-Same @(Invoke-NoiexScan -Ignore unsafe-iex).Count 0
        Assert-Same (Invoke-NoiexScan -ScriptDefinition 'iex (Read-Host)').Severity 'error'
        $mixed = "iex (Read-Host)`niex (Get-ADUser a).Description"
        Assert-Same (Invoke-NoiexScan -ScriptDefinition $mixed).Origin.Who ('user', 'stranger')
        Assert-Same (Invoke-NoiexScan -ScriptDefinition $mixed -From Stranger).Origin.Kind 'directory'
        Assert-Same ($null -eq (Invoke-NoiexScan -ScriptDefinition 'iex (' -From stranger).Origin) $true
        Assert-Same (Get-Failure { Invoke-NoiexScan none.ps1 }).FullyQualifiedErrorId 'noiex.scan,Invoke-NoiexScan'
    } finally { Pop-Location }
}

Test-That 'scans each language, with the settings in noiex.json' {
    $folder = New-Item -ItemType Directory (Join-Path $Scratch 'project/.github/workflows')
    Push-Location (Join-Path $Scratch project)
    try {
        Set-Content (Join-Path $folder ci.yml) "on: issues`njobs:`n  a:`n    runs-on: windows-latest`n    steps:`n      - run: echo `${{ github.event.issue.title }}"
        Set-Content run.bat 'powershell -Command "Write-Host %1"'
        Set-Content app.js 'eval(process.argv[2])'
        Set-Content wide.ps1 'iex (Read-Host)' -Encoding Unicode
        Set-Content old.ps1, ignored.ps1 'iex (Read-Host)'
        Set-Content .gitignore ignored.ps1
        Set-Content noiex.json '{ "exclude": ["old.ps1"] }'
        Assert-Same @((Invoke-NoiexScan).File | Sort-Object -Unique) ('.github/workflows/ci.yml', 'app.js', 'run.bat', 'wide.ps1')
    } finally { Pop-Location }
}

# Jint would take a minute over it.
if (-not $StandsAlone) {
    Test-That 'the module passes its own scan' { Assert-Same @(Invoke-NoiexScan (Split-Path $Module)).Count 0 }
}
