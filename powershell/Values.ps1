# Values to and from tags. A single value is "Type:text". Any other stays here, and is "Held:" with a number that lasts for one call.
# What is withheld gets no number, so nothing can be asked of it.

$script:Invariant = [cultureinfo]::InvariantCulture
$script:SandboxEnums = @{
    DayOfWeek = [DayOfWeek]; DateTimeKind = [DateTimeKind]; MidpointRounding = [MidpointRounding]
    StringComparison = [StringComparison]; StringSplitOptions = [StringSplitOptions]
}

# A tag for each value. Values go in a list, because calling a function costs more than tagging does.
function ConvertTo-Tag([hashtable] $Call, [System.Collections.IList] $Values) {
    $Call.Sent.Add($Values)
    foreach ($value in $Values) {
        if ($null -eq $value) { 'Null:'; continue }
        if ($value -is [string]) { 'String:' + $value; continue }
        $type = $value.GetType()
        $kind = $script:Kinds[$type]
        if ($null -eq $kind) { $kind = Get-Kind $type }
        if ($kind -eq 'Plain') { "$($type.Name):$value"; continue }
        if ($kind -eq 'PSCustomObject') {
            # It has a text of its own, and not @{...}.
            if ($value.PSObject.Methods['ToString'] -isnot [System.Management.Automation.PSMethod]) { $kind = 'Object' }
        } elseif ($value -is [ValueType] -and $kind -in 'Real', 'DateTime', 'TimeSpan', 'Switch', 'Enum', 'Member') {
            ConvertTo-ValueTag $Call $value $kind
            continue
        }
        $name = $type.Name
        if ($kind -eq 'Copy') { $kind = Get-CopyKind $value; $name = (Get-CopiedType $value).Split('.')[-1] }
        if ($kind -eq 'Withheld') { "Withheld:$name"; continue }
        if ($null -eq $Call.Numbers) {
            $Call.Numbers = [System.Runtime.Serialization.ObjectIDGenerator]::new()
            $Call.Held = [System.Collections.Generic.List[object]]::new()
        }
        $isNew = $false
        $number = $Call.Numbers.GetId($value, [ref] $isNew) - 1
        if ($isNew) { $Call.Held.Add($value) }
        "Held:$number $kind $name"
    }
}

function ConvertTo-ValueTag([hashtable] $Call, $Value, [string] $Kind) {
    $type = $Value.GetType()
    switch ($Kind) {
        'Real' { $type.Name + ':' + $Value.ToString('G17', $script:Invariant) }
        'DateTime' { "DateTime:$($Value.Ticks) $($Value.Kind)" }
        'TimeSpan' { "TimeSpan:$($Value.Ticks)" }
        'Switch' { "Boolean:$($Value.IsPresent)" }
        default {
            $name = $type.Name
            if ($Kind -eq 'Member') {
                # Two enums may have one name.
                while ($script:SandboxEnums.ContainsKey($name) -or $Call.Enums[$name] -notin $null, $type) { $name += "'" }
                $Call.Enums[$name] = $type
            }
            "${Kind}:$name $($Value.ToString('D')) $Value"
        }
    }
}

# Takes one value from the queue. It returns exactly one object, also when that is an array.
function ConvertFrom-Tag([hashtable] $Call, [System.Collections.Queue] $Tags) {
    $kind, $text = $Tags.Dequeue().Split([char[]] ':', 2)
    switch ($kind) {
        'String' { return $text }
        'Boolean' { return $text -eq 'True' }
        'Null' { return $null }
        'Held' { $Call.Returned[[int] $text] = $true; return , $Call.Held[[int] $text] }
        'DateTime' { $ticks, $clock = $text.Split(' '); return [datetime]::new([long] $ticks, [DateTimeKind] $clock) }
        'TimeSpan' { return [timespan]::new([long] $text) }
        'BigInteger' { return [bigint]::Parse($text, $script:Invariant) }
        'Version' { return [version]::Parse($text) }
        'Member' { $enum, $number, $null = $text.Split(' '); return [enum]::ToObject($Call.Enums[$enum], [long] $number) }
        'Enum' {
            $enum, $number, $name = $text.Split([char[]] ' ', 3)
            if ($script:SandboxEnums.ContainsKey($enum)) { return [enum]::ToObject($script:SandboxEnums[$enum], [long] $number) }
            return $name
        }
        'Array' {
            $count, $element = $text.Split(' ')
            $elementType = $script:Types[$element]
            if ($null -eq $elementType) { $elementType = [object] }
            $array = [array]::CreateInstance($elementType, [int] $count)
            for ($at = 0; $at -lt $array.Length; $at++) {
                # The commonest items are spared a call, which costs more than they do.
                $kind, $text = $Tags.Peek().Split([char[]] ':', 2)
                if ($kind -eq 'String') { $array[$at] = $text } elseif ($kind -eq 'Int32') { $array[$at] = [int] $text }
                else { $array[$at] = ConvertFrom-Tag $Call $Tags; continue }
                $null = $Tags.Dequeue()
            }
            return , $array
        }
    }
    if ($script:Types.ContainsKey($kind)) { return [Convert]::ChangeType($text, $script:Types[$kind], $script:Invariant) }
    $table = if ($kind -eq 'Hashtable') { @{} }
    elseif (-not $kind.StartsWith('CaseSensitive')) { [ordered] @{} }
    elseif ($kind -eq 'CaseSensitiveHashtable' -or $PSVersionTable.PSVersion -lt '7.3') { [hashtable]::new([StringComparer]::Ordinal) }
    else { [System.Management.Automation.OrderedHashtable]::new() }
    for ($left = [int] $text; $left -gt 0; $left--) { $table.Add((ConvertFrom-Tag $Call $Tags), (ConvertFrom-Tag $Call $Tags)) }
    if ($kind -eq 'PSCustomObject') { [pscustomobject] $table } else { $table }
}

# A list's items, or the names and values of a dictionary or a custom object, in turn. Script properties are passed over.
function Get-Contents($Container) {
    # A list of objects would lose the notes on a string.
    $contents = [System.Collections.Generic.List[psobject]]::new()
    if ($Container -is [System.Collections.IDictionary]) {
        foreach ($entry in $Container.GetEnumerator()) { $contents.Add($entry.Key); $contents.Add($entry.Value) }
    } elseif ($Container -is [System.Management.Automation.PSCustomObject]) {
        foreach ($property in $Container.PSObject.Properties) {
            if ($property -isnot [psnoteproperty] -and (Get-MemberRefusal $Container $property)) { continue }
            $contents.Add($property.Name)
            $contents.Add($property.Value)
        }
    } else {
        foreach ($item in $Container) { $contents.Add($item) }
    }
    , $contents
}

# The name of a withheld type that is in what $Call gave back, at any depth of lists, dictionaries and custom objects.
function Find-Withheld([hashtable] $Call) {
    $pending = [System.Collections.Generic.Stack[object]]::new()
    foreach ($number in $Call.Returned.Keys) { $pending.Push($Call.Held[$number]) }
    $seen = [System.Runtime.Serialization.ObjectIDGenerator]::new()
    $isNew = $false
    while ($pending.Count -gt 0) {
        $value = $pending.Pop()
        $type = $value.GetType()
        $kind = $script:Kinds[$type]
        if ($null -eq $kind) { $kind = Get-Kind $type }
        if ($kind -eq 'Withheld') { return $type.Name }
        if ($kind -eq 'Copy' -and (Get-CopyKind $value) -eq 'Withheld') { return (Get-CopiedType $value).Split('.')[-1] }
        if ($value -is [byte[]] -or $kind -notin 'PSCustomObject', 'Array', 'List', 'Collection', 'Hashtable', 'OrderedDictionary', 'Dictionary') { continue }
        $null = $seen.GetId($value, [ref] $isNew)
        if (-not $isNew) { continue }
        foreach ($part in (Get-Contents $value)) { if ($null -ne $part -and $part -isnot [string]) { $pending.Push($part) } }
    }
}
