# The module's files.

Test-That 'the manifest is valid, and every command and parameter has help' {
    $commands = (Test-ModuleManifest $Module).ExportedFunctions.Keys
    Assert-Same @($commands).Count 4
    foreach ($help in $commands | ForEach-Object { Get-Help $_ -Full }) {
        if (-not $help.Examples) { throw "$($help.Name) has no example" }
        foreach ($parameter in $help.Parameters.Parameter) { if (-not $parameter.Description) { throw "-$($parameter.Name) has no help" } }
    }
}

Test-That 'uses only the syntax of 5.1, and only ASCII, which 5.1 reads without a mark' {
    $newer = 'QuestionMark', 'QuestionQuestion', 'QuestionQuestionEquals', 'QuestionDot', 'QuestionLBracket', 'AndAnd', 'OrOr', 'Clean'
    foreach ($file in Get-ChildItem (Split-Path $Module) -Filter *.ps*1) {
        $tokens = $null
        $null = [System.Management.Automation.Language.Parser]::ParseFile($file.FullName, [ref] $tokens, [ref] $null)
        Assert-Same @($tokens | Where-Object { $_.Kind -in $newer -or $_.Text -cmatch '`[ue]|[^\x00-\x7f]' }).Count 0
    }
}

if ($StandsAlone) {
    Test-That 'holds a build for the .NET Framework, and the licence of each part' {
        $folder = Split-Path $Module
        foreach ($name in 'Noiex.Engine', 'Jint', 'Acornima') { Assert-Same (Test-Path "$folder/engine/net462/$name.dll") $true }
        $notices = Get-Content "$folder/THIRD-PARTY-NOTICES.txt"
        foreach ($name in 'Jint', 'Acornima', 'System.Memory', 'acorn', 'yaml', 'typescript') { Assert-Same @($notices -cmatch "^$name \d").Count 1 }
        Assert-Same ((Get-Content "$folder/LICENSE.txt" -Raw) -match 'MIT') $true
    }
}
