# The answers to what the sandbox asks while it works. src/module/caller.ts and held.ts put the questions.

function Get-Answer([hashtable] $Call, [string[]] $Question) {
    switch ($Question[0]) {
        'variable' { return Get-VariableTag $Call $Question[1] $Question[2] }
        'environment' { return Get-EnvironmentTag $Call $Question[1] }
        'missing' { return Get-MissingReason $Call $Question[1] }
        'contents' { return Get-ContentsTag $Call $Call.Held[[int] $Question[1]] }
        'notes' { return Get-NoteTag $Call $Question[1] }
        'offset' { return "Int32:$([int] [TimeZoneInfo]::Local.GetUtcOffset((ConvertTo-Instant $Question[1])).TotalMinutes)" }
        'daylight' { return "Boolean:$([TimeZoneInfo]::Local.IsDaylightSavingTime((ConvertTo-Instant $Question[1])))" }
        'member' { return ConvertTo-Tag $Call (, [enum]::ToObject($Call.Enums[$Question[1]], [long] $Question[2])) }
        'parse' {
            $member = $Question[2] -as $Call.Enums[$Question[1]]
            if ($null -eq $member) { return 'None:' } else { return ConvertTo-Tag $Call (, $member) }
        }
        'culture' { $Call.DependsOnCulture = $true; return }
    }
    # The others have one argument, and are asked of several objects at once.
    $objects = [System.Collections.Generic.List[object]]::new()
    for ($at = 2; $at -lt $Question.Count; $at++) { $objects.Add($Call.Held[[int] $Question[$at]]) }
    if ($Question[0] -eq 'property') { return Get-PropertyTag $Call $objects $Question[1] }
    if ($Question[0] -in 'count', 'item') { return Get-ListTag $Call $objects $Question[1] }
    if ($Question[0] -ne 'text') { $argument = ConvertFrom-Tag $Call ([System.Collections.Queue]::new(@($Question[1]))) }
    # To look an object up is to ask it for its hash code or its text.
    if ($Question[0] -in 'entry', 'element' -and $Question[1].StartsWith('Held:') -and -not (Test-ValueType $argument.GetType())) {
        return , "Refused:a $($argument.GetType().Name) cannot be a key; name a property of it" * $objects.Count
    }
    foreach ($object in $objects) {
        switch ($Question[0]) {
            'entry' { Get-EntryTag $Call $object $argument }
            'element' { Get-ElementTag $Call $object $argument }
            'text' { Get-TextTag $object $Question[1] }
            default { Get-ComparisonTag $object $argument ($_ -eq 'compare') }
        }
    }
}

function ConvertTo-Instant([long] $Milliseconds) {
    [DateTimeOffset]::FromUnixTimeMilliseconds([Math]::Min([Math]::Max($Milliseconds, -62135596800000), 253402300799999))
}

function Get-ContentsTag([hashtable] $Call, $Object) {
    if ($script:Kinds[$Object.GetType()] -in 'Object', 'Copy') { return "Refused:only the properties that the text names are read of a $($Object.GetType().Name)" }
    ConvertTo-Tag $Call (Get-Contents $Object)
}

function Get-PropertyTag([hashtable] $Call, [System.Collections.IList] $Objects, [string] $Name) {
    $values = [System.Collections.Generic.List[psobject]]::new()
    $instead = @{}
    foreach ($object in $Objects) {
        $value = $null
        $member = if ($Name) { $object.PSObject.Members[$Name] } else { $null }
        # The sandbox has this method of a custom object itself.
        if ($Name -eq 'ToString' -and $member -is [System.Management.Automation.PSMethod] -and $object -is [System.Management.Automation.PSCustomObject]) { $member = $null }
        $refusal = if ($null -eq $member -or $member -is [psnoteproperty]) { $null } else { Get-MemberRefusal $object $member }
        # PowerShell would give a 1 for each row.
        if ($null -eq $member -and $Name -eq 'Count' -and $object -is [System.Data.DataTable]) { $instead[$values.Count] = 'Refused:a DataTable has no Count; write .Rows.Count' }
        elseif ($null -eq $member) { $instead[$values.Count] = 'None:' }
        elseif ($refusal) { $instead[$values.Count] = "Refused:$refusal" }
        else { $value = $member.Value }
        if ($null -eq $value -and $value -is [psobject]) { $instead[$values.Count] = 'Nothing:' }
        $values.Add($value)
    }
    $tags = @(ConvertTo-Tag $Call $values)
    foreach ($at in $instead.Keys) { $tags[$at] = $instead[$at] }
    $tags
}

# Each list's item at $Place or, with no place, its count. What is asked beside a list need not be one.
function Get-ListTag([hashtable] $Call, [System.Collections.IList] $Lists, [string] $Place) {
    $values = [System.Collections.Generic.List[psobject]]::new()
    foreach ($list in $Lists) {
        $count = if ($list -is [System.Collections.IList]) { ([System.Collections.ICollection] $list).get_Count() } else { 0 }
        if (-not $Place) { $values.Add($count) }
        elseif ([int] $Place -lt $count -and $script:Kinds[$list.GetType()] -ne 'Collection') { $values.Add(([System.Collections.IList] $list).get_Item([int] $Place)) }
        else { $values.Add($null) }
    }
    ConvertTo-Tag $Call $values
}

# A single value is sent without its notes, such as the PSPath of a line. For each that has this one: its tag, and the note's.
function Get-NoteTag([hashtable] $Call, [string] $Name) {
    $pairs = [System.Collections.Generic.List[psobject]]::new()
    foreach ($values in $Call.Sent) {
        foreach ($value in $values) {
            if ($value -isnot [string] -and $value -isnot [ValueType]) { continue }
            $note = $value.PSObject.Properties[$Name]
            if ($null -ne $note -and ($note -is [psnoteproperty] -or $value -is [switch])) { $pairs.Add($value); $pairs.Add($note.Value) }
        }
    }
    ConvertTo-Tag $Call $pairs
    $Call.Sent.RemoveAt($Call.Sent.Count - 1)
}

# The dictionary looks the key up itself, so its own rules for case hold.
function Get-EntryTag([hashtable] $Call, $Table, $Key) {
    if ($null -eq $Key -or $Table -isnot [System.Collections.IDictionary]) { return 'None:' }
    $typed = $Table.GetType().GetInterface('System.Collections.Generic.IDictionary`2')
    $keyType = if ($typed) { $typed.GetGenericArguments()[0] } else { [object] }
    if ($keyType.IsEnum -or $keyType -eq [guid] -or $script:Types[$keyType.Name] -eq $keyType) {
        $Key = $Key -as $keyType
        if ($null -eq $Key) { return 'None:' }
    }
    if (-not ([System.Collections.IDictionary] $Table).Contains($Key)) { return 'None:' }
    Get-ItemTag $Call $Table $Key
}

function Get-ItemTag([hashtable] $Call, [System.Collections.IDictionary] $Table, $Key) {
    $value = ([System.Collections.IDictionary] $Table).get_Item($Key)
    if ($null -eq $value -and $value -is [psobject]) { 'Nothing:' } else { ConvertTo-Tag $Call (, $value) }
}

function Get-ElementTag([hashtable] $Call, $Object, $Key) {
    $type = $Object.GetType()
    if ($type.FullName -match '^System\.(Value)?Tuple`' -and $Key -is [int] -and $Key -ge 0) { return Get-PropertyTag $Call (, $Object) "Item$($Key + 1)" }
    if ($type.GetCustomAttributes([System.Reflection.DefaultMemberAttribute], $true).Count -eq 0 -and $Object -isnot [array]) { return 'None:' }
    $isCollection = $script:Kinds[$type] -in 'List', 'Collection' -or $Object -is [System.Data.DataRow] -or $Object -is [System.Xml.XmlNode]
    if (-not $isCollection -or $type.Assembly.IsDynamic -or $Object -is [array]) { return "Refused:this $($type.Name) cannot be indexed; name a property" }
    try { $value = $Object[$Key] } catch { return "Failed:this $($type.Name) has no such item" }
    ConvertTo-Tag $Call (, $value)
}

# $Style is empty for the text inside a string, and else a culture, a colon and a format.
function Get-TextTag($Object, [string] $Style) {
    $name = $Object.GetType().Name
    if (-not (Test-HasText $Object)) { return "Refused:the text of this $name comes from a method of its own, which is not called; name a property" }
    if ($Style -and $Object -is [IFormattable] -and $name -ne 'PSObject') {
        $culture, $format = $Style.Split([char[]] ':', 2)
        try { return 'String:' + ([IFormattable] $Object).ToString($format, [cultureinfo] $culture) } catch { return "Failed:this is not a format for a $name" }
    }
    if ($script:Kinds[$Object.GetType()] -in 'List', 'Collection', 'Dictionary') { 'String:' + $Object.ToString() } else { "String:$Object" }
}

function Get-ComparisonTag($Object, $Other, [bool] $WantsOrder) {
    $type = $Object.GetType()
    $isHeld = $null -ne $Other -and $script:Kinds[$Other.GetType()] -in 'Object', 'Copy', 'PSCustomObject', 'Array', 'List', 'Collection', 'Hashtable', 'OrderedDictionary', 'Dictionary'
    if ((Test-ValueType $type) -and (-not $isHeld -or $Other.GetType() -eq $type)) {
        if (-not $WantsOrder) { return "Boolean:$($Object -eq $Other)" }
        try { return "Int32:$([int] ($Object -gt $Other) - [int] ($Object -lt $Other))" } catch { return "Failed:this $($type.Name) cannot be compared with that value" }
    }
    if (-not $WantsOrder -and $type.GetMethod('Equals', [type[]] @([object])).DeclaringType -eq [object]) { return 'Boolean:False' }
    if ($WantsOrder -and $Object -isnot [IComparable]) { return "Failed:$($type.Name) has no order, so it cannot be compared" }
    "Refused:comparing this $($type.Name) needs a method of its own, which is not called; compare a property"
}
