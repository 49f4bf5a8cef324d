# From a command's parameters to a request, and from the reply to output or an error record.

$script:OptionNames = @{ SandboxProfile = 'profile'; Missing = 'missing'; Syntax = 'syntax'; Escape = 'escape' }
$script:HasWarnedOfCulture = $false
$script:Categories = @{
    'syntax' = 'ParserError'; 'not-allowed' = 'SecurityError'; 'unknown-name' = 'ObjectNotFound'
    'evaluation' = 'InvalidOperation'; 'limit' = 'LimitsExceeded'
}

# What all the items of one command share: the fields of their requests, and the variables that they may see.
function Get-Setting([System.Management.Automation.PSCmdlet] $Cmdlet, [double] $Seconds) {
    $bound = $Cmdlet.MyInvocation.BoundParameters
    $fields = @(foreach ($name in $bound.Keys) {
        if ($name -eq 'Pattern') { 'allow', $bound[$name] }
        elseif ($script:OptionNames.ContainsKey($name)) { $script:OptionNames[$name], $bound[$name].ToLowerInvariant() }
        elseif ($name -eq 'Culture') { 'culture', $bound[$name].Name }
        elseif ($name -eq 'Delimiter') { 'delimiters', $bound[$name][0], 'delimiters', $bound[$name][1] }
        elseif ($name -eq 'Decimal' -and $bound[$name]) { 'decimal', '' }
    })
    $variable = $bound['Variable']
    if ($null -ne $variable -and $variable -isnot [hashtable]) {
        $kind = $script:Kinds[$variable.GetType()]
        if ($null -eq $kind) { $kind = Get-Kind $variable.GetType() }
        if ($kind -eq 'Copy') { $kind = Get-CopyKind $variable }
        if ($kind -notin 'OrderedDictionary', 'Dictionary', 'PSCustomObject', 'Object') {
            Stop-Command $Cmdlet "-Variable takes a hashtable, or an object such as a row of Import-Csv, and not a $($variable.GetType().Name)." 'variable' InvalidArgument
        }
    }
    @{ Fields = $fields; Variable = $variable; Allowed = Split-Allowed $bound['Allow']; Seconds = $Seconds; HasCulture = $bound.ContainsKey('Culture') }
}

# Writes the result to the pipeline, a list item by item, as Invoke-Expression does.
function Invoke-Sandbox([System.Management.Automation.PSCmdlet] $Cmdlet, [string] $Operation, [string[]] $Source, [hashtable] $Setting) {
    $culture = [cultureinfo]::CurrentCulture.Name
    $request = @(
        $Operation
        foreach ($text in $Source) { 'source', "$text" }
        $Setting.Fields
        if ($culture -and -not $Setting.HasCulture -and -not $script:HasWarnedOfCulture) { 'sessionCulture', $culture }
    )
    $call = @{
        Cmdlet = $Cmdlet; Variable = $Setting.Variable; Allowed = $Setting.Allowed
        Held = $null; Numbers = $null; Enums = @{}; Returned = @{}; DependsOnCulture = $false
        Sent = [System.Collections.Generic.List[System.Collections.IList]]::new()
    }
    try {
        $reply = Invoke-Request sandbox $request $call $Setting.Seconds
    } catch {
        Stop-Command $Cmdlet $_.Exception.Message 'process' ResourceUnavailable
    }
    if ($call.DependsOnCulture) {
        $script:HasWarnedOfCulture = $true
        $WarningPreference = $Cmdlet.GetVariableValue('WarningPreference')
        $Cmdlet.WriteWarning("This text is worked out in the invariant culture, and this session's ($culture) would give another result. " +
            "Add -Culture (Get-Culture) to follow the session, or -Culture '' to keep the result. This is said only once.")
    }
    if ($reply[0] -eq 'result') {
        $tags = [System.Collections.Queue]::new($reply)
        $null = $tags.Dequeue()
        $call.Returned.Clear()
        $result = ConvertFrom-Tag $call $tags
        $withheld = if ($call.Returned.Count -gt 0) { Find-Withheld $call } else { $null }
        if (-not $withheld) { return $result }
        $reply = 'error', 'not-allowed', "the result is or holds a $withheld, which no text may read", 1, 1
    }
    Write-Refusal $Cmdlet $reply ($Source -join "`n")
}

function Write-Refusal([System.Management.Automation.PSCmdlet] $Cmdlet, [string[]] $Reply, [string] $Source) {
    $null, $code, $message, $line, $column = $Reply
    $exception = [InvalidOperationException]::new("$message (line $line, column $column)")
    $exception.Data['Code'] = $code
    $exception.Data['Line'] = [int] $line
    $exception.Data['Column'] = [int] $column
    $record = [System.Management.Automation.ErrorRecord]::new($exception, "noiex.$code", $script:Categories[$code], $Source)
    # A try/catch around Invoke-Expression must still catch after the name is changed. In a pipeline, the other items go on.
    $invocation = $Cmdlet.MyInvocation
    if ($invocation.ExpectingInput -or $invocation.BoundParameters.ContainsKey('ErrorAction')) {
        # A module's commands would otherwise follow only the global preference.
        $ErrorActionPreference = $Cmdlet.GetVariableValue('ErrorActionPreference')
        $Cmdlet.WriteError($record)
    } else {
        $Cmdlet.ThrowTerminatingError($record)
    }
}

function Invoke-Scan([System.Management.Automation.PSCmdlet] $Cmdlet, [string[]] $Fields) {
    try {
        $reply = Invoke-Request scan (@('scan') + $Fields)
    } catch {
        Stop-Command $Cmdlet $_.Exception.Message 'process' ResourceUnavailable
    }
    if ($reply[0] -eq 'error') { Stop-Command $Cmdlet $reply[1] 'scan' InvalidArgument }
    (ConvertFrom-Json -InputObject $reply[1]).findings
}

function Stop-Command([System.Management.Automation.PSCmdlet] $Cmdlet, [string] $Message, [string] $Id, [string] $Category) {
    $exception = [InvalidOperationException]::new($Message)
    $Cmdlet.ThrowTerminatingError([System.Management.Automation.ErrorRecord]::new($exception, "noiex.$Id", $Category, $null))
}
