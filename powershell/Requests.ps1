# From a command's parameters to a request, and from the reply to output or an error record.

$script:OptionNames = @{ SandboxProfile = 'profile'; Pattern = 'allow'; Missing = 'missing'; Syntax = 'syntax'; Escape = 'escape' }
$script:Categories = @{
    'syntax' = 'ParserError'; 'not-allowed' = 'SecurityError'; 'unknown-name' = 'ObjectNotFound'
    'evaluation' = 'InvalidOperation'; 'limit' = 'LimitsExceeded'
}

# The JSON of the sandbox options that a command's parameters ask for.
function Get-SandboxOption([System.Management.Automation.PSCmdlet] $Cmdlet) {
    $bound = $Cmdlet.MyInvocation.BoundParameters
    $options = @{}
    foreach ($name in $script:OptionNames.Keys) {
        if (-not $bound.ContainsKey($name)) { continue }
        $text = if ($name -eq 'Pattern') { $bound[$name] } else { $bound[$name].ToLowerInvariant() }
        $options[$script:OptionNames[$name]] = ConvertTo-JsonString $text
    }
    if ($bound.ContainsKey('Culture')) { $options['culture'] = ConvertTo-JsonString $bound['Culture'].Name }
    if ($bound.ContainsKey('Delimiter')) { $options['delimiters'] = ConvertTo-JsonArray $bound['Delimiter'] }
    if ($bound['Decimal']) { $options['decimal'] = 'true' }
    # The sandbox has no time zones. Given the local time as UTC, its Get-Date shows what this session's does.
    $options['now'] = ConvertTo-JsonString ([datetime]::Now.ToString('yyyy-MM-ddTHH:mm:ss.fffZ', $script:Invariant))
    try {
        $options['vars'] = Get-VisibleVariable $Cmdlet.SessionState $bound['Allow'] $bound['Variable']
    } catch {
        Stop-Command $Cmdlet $_.Exception.Message 'variable' InvalidArgument
    }
    $options['env'] = Get-VisibleEnvironment $bound['Allow']
    ConvertTo-JsonObject $options
}

function Get-VisibleVariable([System.Management.Automation.SessionState] $Caller, [string[]] $Allow, $Given) {
    $visible = @{}
    foreach ($name in $Allow) {
        $name = $name.TrimStart('$')
        if ($name -like 'env:*') { continue }
        if (-not [WildcardPattern]::ContainsWildcardCharacters($name)) {
            $variable = $Caller.PSVariable.Get($name)
            if ($null -ne $variable) { $visible[$variable.Name] = ConvertTo-TaggedVariable $name $variable.Value }
            continue
        }
        foreach ($variable in Find-Variable $Caller $name) {
            try {
                $visible[$variable.Name] = ConvertTo-TaggedVariable $variable.Name $variable.Value
            } catch {
                Write-Verbose "$_"
            }
        }
    }
    if ($null -ne $Given) {
        foreach ($entry in $Given.GetEnumerator()) { $visible["$($entry.Key)"] = ConvertTo-TaggedVariable $entry.Key $entry.Value }
    }
    ConvertTo-JsonObject $visible
}

# Get-Variable and the variable: drive would list this module's variables, so the search runs in the caller's session state.
function Find-Variable([System.Management.Automation.SessionState] $Caller, [string] $Wildcard) {
    $callerScope = [psmoduleinfo]::new($false)
    $callerScope.SessionState = $Caller
    foreach ($found in & $callerScope { Microsoft.PowerShell.Utility\Get-Variable -Name $args[0] } $Wildcard) {
        $variable = $Caller.PSVariable.Get($found.Name)
        if ($null -ne $variable) { $variable }
    }
}

function ConvertTo-TaggedVariable([string] $Name, $Value) {
    try {
        ConvertTo-Tagged $Value 0
    } catch {
        throw "The variable '$Name' cannot be passed: $($_.Exception.Message)."
    }
}

function Get-VisibleEnvironment([string[]] $Allow) {
    $visible = [System.Collections.Generic.Dictionary[string, string]]::new()
    foreach ($name in $Allow) {
        if ($name -notmatch '^\$?env:(.+)') { continue }
        $wildcard = $Matches[1]
        foreach ($entry in [Environment]::GetEnvironmentVariables().GetEnumerator()) {
            if ($entry.Key -like $wildcard) { $visible[$entry.Key] = ConvertTo-JsonString $entry.Value }
        }
    }
    ConvertTo-JsonObject $visible
}

# Writes the result to the pipeline, a list item by item, as Invoke-Expression does.
function Invoke-Sandbox([System.Management.Automation.PSCmdlet] $Cmdlet, [string] $Operation, [string] $Source, [string] $Options) {
    $json = '{"op":"' + $Operation + '","tagged":true,"source":' + (ConvertTo-JsonString $Source) + ',"options":' + $Options + '}'
    $reply = Get-Reply $Cmdlet $json
    if ($reply.ok) {
        $result = ConvertFrom-Tagged $reply.value
        return $result
    }
    $failure = $reply.error
    $exception = [InvalidOperationException]::new("$($failure.message) (line $($failure.line), column $($failure.column))")
    $exception.Data['Code'] = $failure.code
    $exception.Data['Line'] = [int] $failure.line
    $exception.Data['Column'] = [int] $failure.column
    $record = [System.Management.Automation.ErrorRecord]::new($exception, "noiex.$($failure.code)", $script:Categories[$failure.code], $Source)
    # A try/catch around Invoke-Expression must still catch after the name is changed. In a pipeline, the other items go on.
    $invocation = $Cmdlet.MyInvocation
    if ($invocation.ExpectingInput -or $invocation.BoundParameters.ContainsKey('ErrorAction')) {
        $Cmdlet.WriteError($record)
    } else {
        $Cmdlet.ThrowTerminatingError($record)
    }
}

function Get-Reply([System.Management.Automation.PSCmdlet] $Cmdlet, [string] $Json) {
    try {
        Send-Request $Json
    } catch {
        Stop-Command $Cmdlet $_.Exception.Message 'process' ResourceUnavailable
    }
}

function Stop-Command([System.Management.Automation.PSCmdlet] $Cmdlet, [string] $Message, [string] $Id, [string] $Category) {
    $exception = [InvalidOperationException]::new($Message)
    $Cmdlet.ThrowTerminatingError([System.Management.Automation.ErrorRecord]::new($exception, "noiex.$Id", $Category, $null))
}
