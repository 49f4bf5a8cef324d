# The variables that -Variable and -Allow show to a text.

$script:ScopePrefix = '^(?:global|script|local|private|variable):'

# -Allow's names, apart for variables and for the environment. $PSItem is $_.
function Split-Allowed([string[]] $Allow) {
    $allowed = @{ Variables = @(); Environment = @() }
    foreach ($written in $Allow) {
        $name = $written.TrimStart('$') -replace $script:ScopePrefix
        if ($name -like 'env:*') { $allowed.Environment += $name.Substring(4) }
        elseif ($name -eq 'PSItem') { $allowed.Variables += '_' }
        else { $allowed.Variables += $name }
    }
    $allowed
}

function Test-Allowed([string] $Name, [string[]] $Patterns) {
    foreach ($pattern in $Patterns) { if ($Name -eq $pattern -or $Name -like $pattern) { return $true } }
    $false
}

function Get-VariableTag([hashtable] $Call, [string] $Name, [string] $Scope) {
    $given = $Call.Variable
    if ($given -is [System.Collections.IDictionary]) {
        if (([System.Collections.IDictionary] $given).Contains($Name)) { return Get-ItemTag $Call $given $Name }
        foreach ($entry in $given.GetEnumerator()) { if ($Name -eq $entry.Key) { return Get-ItemTag $Call $given $entry.Key } }
    } elseif ($null -ne $given -and $null -ne $given.PSObject.Properties[$Name]) {
        return Get-PropertyTag $Call (, $given) $Name
    }
    $variable = Get-AllowedVariable $Call $Name $Scope
    if ($null -eq $variable) { return 'None:' }
    # What a command that wrote nothing leaves behind. It would become a plain $null on the way into a function.
    if ($null -eq $variable.Value -and $variable.Value -is [psobject]) { return 'Nothing:' }
    $tag = ConvertTo-Tag $Call (, $variable.Value)
    # To a wildcard, what is withheld is not there.
    if ($tag.StartsWith('Withheld:') -and $Call.Allowed.Variables -notcontains $Name) { 'None:' } else { $tag }
}

function Get-AllowedVariable([hashtable] $Call, [string] $Name, [string] $Scope) {
    if ($Name -eq 'PSItem') { $Name = '_' }
    # With a colon, a name could lead to another drive.
    if ($Name.Contains(':') -or -not (Test-Allowed $Name $Call.Allowed.Variables)) { return $null }
    if ($Scope -and $Scope -ne 'variable') { $Name = "${Scope}:$Name" }
    $Call.Cmdlet.SessionState.PSVariable.Get($Name)
}

function Get-EnvironmentTag([hashtable] $Call, [string] $Name) {
    if (-not (Test-Allowed $Name $Call.Allowed.Environment)) { return 'None:' }
    $value = [Environment]::GetEnvironmentVariable($Name)
    # Windows ignores the case of these names, and templates count on it.
    if ($null -eq $value) { foreach ($entry in [Environment]::GetEnvironmentVariables().GetEnumerator()) { if ($entry.Key -eq $Name) { $value = $entry.Value } } }
    if ($null -eq $value) { 'None:' } else { "String:$value" }
}

# For the message: withheld and a type, or else unset or hidden, and the names that may have been meant.
function Get-MissingReason([hashtable] $Call, [string] $Name) {
    if ($Name.StartsWith('env:')) { if (Test-Allowed $Name.Substring(4) $Call.Allowed.Environment) { return 'unset' } else { return 'hidden' } }
    $variable = Get-AllowedVariable $Call $Name
    if ($null -ne $variable -and (ConvertTo-Tag $Call (, $variable.Value)) -cmatch '^Withheld:(.*)') { return 'withheld', $Matches[1] }
    if ($null -ne $variable -or (Test-Allowed $Name $Call.Allowed.Variables)) { 'unset' } else { 'hidden' }
    if ($Call.Variable -is [System.Collections.IDictionary]) { foreach ($entry in $Call.Variable.GetEnumerator()) { "$($entry.Key)" } }
    elseif ($null -ne $Call.Variable) { foreach ($property in $Call.Variable.PSObject.Properties) { $property.Name } }
    if ($Call.Allowed.Variables.Count -eq 0) { return }
    # Get-Variable would list this module's variables, so it runs in the caller's session state.
    $callerScope = [psmoduleinfo]::new($false)
    $callerScope.SessionState = $Call.Cmdlet.SessionState
    foreach ($found in & $callerScope { Microsoft.PowerShell.Utility\Get-Variable }) {
        if (Test-Allowed $found.Name $Call.Allowed.Variables) { $found.Name }
    }
}
