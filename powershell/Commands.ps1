function Invoke-SafeExpression {
    <#
    .SYNOPSIS
    Works out a PowerShell expression without running it as code.
    .DESCRIPTION
    Replaces Invoke-Expression for formulas, conditions and literals. The result has the value and the .NET type that
    PowerShell would give. A command, an assignment, a script block or an unlisted method is refused with its position.
    .PARAMETER Command
    The expression. The name is Invoke-Expression's; its alias is -Expression.
    .PARAMETER Variable
    The variables that the text may read: a hashtable, or an object whose properties are the variables, such as a row of Import-Csv.
    .PARAMETER Allow
    The names of your own variables that the text may read, such as 'name', 'app*' or 'env:USERNAME'. No others are visible.
    * is all of them, and env:* the environment. The text can read an object's properties, and call none of its methods.
    .PARAMETER SandboxProfile
    What the text may hold: math, variables, data, expression (the default), or extended for loops and pipelines. Its alias is -Profile.
    .PARAMETER Pattern
    A regex that the whole expression must match. It can only narrow the profile.
    .PARAMETER Missing
    What a variable that is not visible gives: error (the default), empty or keep.
    .PARAMETER Culture
    The culture for -f and ToString. The default is the invariant culture, with one warning if the session's would give another result.
    .PARAMETER Decimal
    Reads fractions as exact decimals, so that 5 - 4.9 is 0.1.
    .PARAMETER TimeoutSec
    How long one text may take. The default is 10; 0 is no limit.
    .EXAMPLE
    Invoke-SafeExpression '$net * 1.19' -Variable @{ net = 100 }

    Gives 119, a Double.
    .EXAMPLE
    Get-Content formulas.txt | Invoke-SafeExpression -Profile math

    Gives a number for each line, and an error record for each line that is not a formula.
    #>
    [CmdletBinding(PositionalBinding = $false)]
    param(
        [Parameter(Mandatory, Position = 0, ValueFromPipeline)] [Alias('Expression')] [AllowEmptyString()] [string] $Command,
        [Parameter(Position = 1)] [Alias('Variables', 'Vars')] [object] $Variable,
        [string[]] $Allow,
        [Alias('Profile')] [ValidateSet('math', 'variables', 'data', 'expression', 'extended')] [string] $SandboxProfile,
        [string] $Pattern,
        [ValidateSet('error', 'empty', 'keep')] [string] $Missing,
        [ValidateNotNull()] [cultureinfo] $Culture,
        [switch] $Decimal,
        [ValidateRange(0, 86400)] [double] $TimeoutSec = 10
    )
    begin {
        Assert-FullLanguage
        $setting = Get-Setting $PSCmdlet $TimeoutSec
    }
    process { if (-not [string]::IsNullOrWhiteSpace($Command)) { Invoke-Sandbox $PSCmdlet 'eval' $Command $setting } }
}

function Expand-SafeString {
    <#
    .SYNOPSIS
    Fills in a template without running it as code.
    .DESCRIPTION
    Replaces $ExecutionContext.InvokeCommand.ExpandString, and Invoke-Expression on text wrapped in double quotes.
    It expands $name, ${name}, $env:NAME and $( ) around a safe expression. An inserted value is never expanded again.
    .PARAMETER Template
    The text to fill in. Lines, as Get-Content gives them, come back as lines.
    .PARAMETER Variable
    The variables that the text may read: a hashtable, or an object whose properties are the variables, such as a row of Import-Csv.
    .PARAMETER Allow
    The names of your own variables that the text may read, such as 'name', 'app*' or 'env:USERNAME'. No others are visible.
    * is all of them, and env:* the environment. The text can read an object's properties, and call none of its methods.
    .PARAMETER SandboxProfile
    What the text may hold: math, variables, data, expression (the default), or extended for loops and pipelines. Its alias is -Profile.
    .PARAMETER Pattern
    A regex that each expansion, as written, must match. It can only narrow the profile.
    .PARAMETER Missing
    What a variable that is not visible gives: error (the default), empty or keep.
    .PARAMETER Culture
    The culture for -f and ToString. The default is the invariant culture, with one warning if the session's would give another result.
    .PARAMETER Decimal
    Reads fractions as exact decimals, so that 5 - 4.9 is 0.1.
    .PARAMETER TimeoutSec
    How long one text may take. The default is 10; 0 is no limit.
    .PARAMETER Syntax
    How names are marked: powershell ($name, the default), percent (%NAME%) or token (#NAME#).
    .PARAMETER Delimiter
    The opening and the closing mark of the token syntax, such as '{{', '}}'.
    .PARAMETER Escape
    Escapes each inserted value for the document being made: json, xml, html, csv or single-quoted.
    .EXAMPLE
    Expand-SafeString 'Hello $name' -Variable @{ name = 'Ada' }

    Gives Hello Ada.
    .EXAMPLE
    Get-Content web.config.in -Raw | Expand-SafeString -Allow server, 'env:APP_*' -Escape xml

    Fills in a file from $server and the environment variables that begin with APP_.
    #>
    [CmdletBinding(PositionalBinding = $false)]
    [OutputType([string])]
    param(
        [Parameter(Mandatory, Position = 0, ValueFromPipeline)] [Alias('String')]
        [AllowNull()] [AllowEmptyString()] [AllowEmptyCollection()] [string[]] $Template,
        [Parameter(Position = 1)] [Alias('Variables', 'Vars')] [object] $Variable,
        [string[]] $Allow,
        [Alias('Profile')] [ValidateSet('math', 'variables', 'data', 'expression', 'extended')] [string] $SandboxProfile,
        [string] $Pattern,
        [ValidateSet('error', 'empty', 'keep')] [string] $Missing,
        [ValidateNotNull()] [cultureinfo] $Culture,
        [switch] $Decimal,
        [ValidateRange(0, 86400)] [double] $TimeoutSec = 10,
        [ValidateSet('powershell', 'percent', 'token')] [string] $Syntax,
        [ValidateCount(2, 2)] [string[]] $Delimiter,
        [ValidateSet('json', 'xml', 'html', 'csv', 'single-quoted')] [string] $Escape
    )
    begin {
        Assert-FullLanguage
        $setting = Get-Setting $PSCmdlet $TimeoutSec
    }
    process { if ($null -eq $Template) { '' } elseif ($Template.Count -gt 0) { Invoke-Sandbox $PSCmdlet 'expand' $Template $setting } }
}

function ConvertFrom-FieldList {
    <#
    .SYNOPSIS
    Splits a list of quoted and bare fields into strings.
    .DESCRIPTION
    Replaces Invoke-Expression "Write-Output -- $list". Fields are separated by commas or spaces, and may be in single or
    double quotes. Each comes back as typed: $HOME, (x) and 007 are not changed.
    .PARAMETER InputObject
    The list.
    .EXAMPLE
    ConvertFrom-FieldList 'one, "two, three", $HOME'

    Gives three strings, the last of which is $HOME.
    #>
    [CmdletBinding()]
    [OutputType([string])]
    param(
        [Parameter(Mandatory, Position = 0, ValueFromPipeline)] [AllowEmptyString()] [string] $InputObject
    )
    begin {
        Assert-FullLanguage
        $setting = Get-Setting $PSCmdlet 0
    }
    process { Invoke-Sandbox $PSCmdlet 'fields' $InputObject $setting }
}

function Invoke-NoiexScan {
    <#
    .SYNOPSIS
    Finds the places where text can become code.
    .DESCRIPTION
    Runs noiex scan, with the settings in noiex.json, and gives one object for each finding. Nothing that it scans is run.
    .PARAMETER Path
    The files and folders to scan, with wildcards or from Get-ChildItem. The default is the current folder.
    .PARAMETER ScriptDefinition
    Text to scan in place of files.
    .PARAMETER FileName
    The name to give that text. Its extension says which language it is in.
    .PARAMETER From
    Gives only the findings whose text these people choose: stranger, user, unknown or maintainer.
    .PARAMETER Select
    Runs only these rules.
    .PARAMETER Ignore
    Leaves these rules out.
    .PARAMETER Exclude
    Leaves out the paths that match these patterns, written as in .gitignore.
    .PARAMETER Pedantic
    Also gives notes: code that is safe as written.
    .EXAMPLE
    Invoke-NoiexScan ./scripts | Where-Object Severity -EQ error

    Lists the places in a folder where outside text can become code.
    #>
    [CmdletBinding(DefaultParameterSetName = 'Path', PositionalBinding = $false)]
    [OutputType('Noiex.Finding')]
    param(
        [Parameter(ParameterSetName = 'Path', Position = 0, ValueFromPipeline, ValueFromPipelineByPropertyName)]
        [Alias('FullName')] [ValidateNotNullOrEmpty()] [string[]] $Path = '.',
        [Parameter(ParameterSetName = 'Text', Mandatory)] [AllowEmptyString()] [string] $ScriptDefinition,
        [Parameter(ParameterSetName = 'Text')] [string] $FileName = 'script.ps1',
        [ValidateSet('stranger', 'user', 'unknown', 'maintainer')] [string[]] $From,
        [string[]] $Select,
        [string[]] $Ignore,
        [string[]] $Exclude,
        [switch] $Pedantic
    )
    begin {
        Assert-FullLanguage
        $paths = [System.Collections.Generic.List[string]]::new()
    }
    process {
        foreach ($item in $Path) {
            # A file may be called a[1].ps1, so the name as it stands is tried before its wildcards.
            $literal = $PSCmdlet.GetUnresolvedProviderPathFromPSPath($item)
            $matched = @(if (-not (Test-Path -LiteralPath $literal)) { Convert-Path -Path $item -ErrorAction Ignore })
            if ($matched.Count -gt 0) { $paths.AddRange([string[]] $matched) } else { $paths.Add($literal) }
        }
    }
    end {
        $isText = $PSCmdlet.ParameterSetName -eq 'Text'
        if (-not $isText -and $paths.Count -eq 0) { return }
        $fields = @(
            'cwd', $PSCmdlet.SessionState.Path.CurrentFileSystemLocation.ProviderPath
            if ($isText) { 'source', $ScriptDefinition, 'fileName', $FileName } else { foreach ($item in $paths) { 'paths', $item } }
            foreach ($name in 'from', 'select', 'ignore', 'exclude') { foreach ($item in $PSBoundParameters[$name]) { $name, $item } }
            if ($Pedantic) { 'pedantic', '' }
        )
        foreach ($finding in Invoke-Scan $PSCmdlet $fields) {
            [pscustomobject] @{
                PSTypeName = 'Noiex.Finding'
                Rule = $finding.rule; Severity = $finding.severity; File = $finding.file
                Line = [int] $finding.line; Column = [int] $finding.column; EndLine = [int] $finding.endLine; EndColumn = [int] $finding.endColumn
                Message = $finding.message; Help = $finding.help; Trace = $finding.trace; Fingerprint = $finding.fingerprint
                Origin = if ($finding.PSObject.Properties['origin']) { [pscustomobject] @{ Who = $finding.origin.who; Kind = $finding.origin.kind } } else { $null }
            }
        }
    }
}

function Assert-FullLanguage {
    if ($script:LanguageMode -eq 'FullLanguage') { return }
    $message = "noiex cannot run in Constrained Language mode (this session is in $script:LanguageMode), which keeps it from .NET. " +
        'Have the Noiex module trusted by your AppLocker or App Control policy, so that it loads in FullLanguage.'
    Write-Error -Message $message -ErrorId 'noiex.language-mode' -Category PermissionDenied -ErrorAction Stop
}
