# The answers to what the sandbox asks while it works. src/module/caller.ts and held.ts put the questions.

function Get-Answer([hashtable] $Call, [string[]] $Question) {
    switch ($Question[0]) {
        'variable' { return Get-VariableTag $Call $Question[1] $Question[2] }
        'environment' { return Get-EnvironmentTag $Call $Question[1] }
        'missing' { return Get-MissingReason $Call $Question[1] }
        'contents' { return Get-ContentsTag $Call $Call.Held[[int] $Question[1]] }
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
    if ($Question[0] -ne 'text') { $argument = ConvertFrom-Tag $Call ([System.Collections.Queue]::new(@($Question[1]))) }
    foreach ($object in $objects) {
        if ($script:Kinds[$object.GetType()] -eq 'Withheld') { Get-WithheldTag $object; continue }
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

function Get-WithheldTag($Object) { "Refused:this is a $($Object.GetType().Name), which no text may read" }

function Get-ContentsTag([hashtable] $Call, $Object) {
    $kind = $script:Kinds[$Object.GetType()]
    if ($kind -eq 'Withheld') { return Get-WithheldTag $Object }
    if ($kind -eq 'Object') { return "Refused:only the properties that the text names are read of a $($Object.GetType().Name)" }
    ConvertTo-Tag $Call (Get-Contents $Object)
}

function Get-PropertyTag([hashtable] $Call, [System.Collections.IList] $Objects, [string] $Name) {
    $values = [System.Collections.Generic.List[object]]::new()
    $instead = @{}
    foreach ($object in $Objects) {
        $value = $null
        if ($script:Kinds[$object.GetType()] -eq 'Withheld') {
            $instead[$values.Count] = Get-WithheldTag $object
        } else {
            $member = if ($Name) { $object.PSObject.Members[$Name] } else { $null }
            $refusal = if ($null -eq $member -or $member -is [psnoteproperty]) { $null } else { Get-MemberRefusal $object $member }
            if ($null -eq $member) { $instead[$values.Count] = 'None:' }
            elseif ($refusal) { $instead[$values.Count] = "Refused:$refusal" }
            else { $value = $member.Value }
        }
        $values.Add($value)
    }
    $tags = @(ConvertTo-Tag $Call $values)
    foreach ($at in $instead.Keys) { $tags[$at] = $instead[$at] }
    $tags
}

# The dictionary looks the key up itself, so its own rules for case hold.
function Get-EntryTag([hashtable] $Call, $Table, $Key) {
    if ($null -eq $Key -or $Table -isnot [System.Collections.IDictionary]) { return 'None:' }
    if (-not ([System.Collections.IDictionary] $Table).Contains($Key)) { return 'None:' }
    ConvertTo-Tag $Call (, ([System.Collections.IDictionary] $Table).get_Item($Key))
}

function Get-ElementTag([hashtable] $Call, $Object, $Key) {
    $type = $Object.GetType()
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
    if ($Style -and $Object -is [IFormattable]) {
        $culture, $format = $Style.Split([char[]] ':', 2)
        try { return 'String:' + ([IFormattable] $Object).ToString($format, [cultureinfo] $culture) } catch { return "Failed:this is not a format for a $name" }
    }
    if ($script:Kinds[$Object.GetType()] -in 'List', 'Collection', 'Dictionary') { 'String:' + $Object.ToString() } else { "String:$Object" }
}

function Get-ComparisonTag($Object, $Other, [bool] $WantsOrder) {
    $type = $Object.GetType()
    $isValue = (Get-Lineage $type).Where({ $_ -in $script:ValueTypes }).Count -gt 0 -and -not $type.Assembly.IsDynamic
    $isHeld = $null -ne $Other -and $script:Kinds[$Other.GetType()] -in 'Object', 'Withheld', 'PSCustomObject', 'Array', 'List', 'Collection', 'Hashtable', 'OrderedDictionary', 'Dictionary'
    if ($isValue -and (-not $isHeld -or $Other -is $type)) {
        if (-not $WantsOrder) { return "Boolean:$($Object -eq $Other)" }
        try { return "Int32:$([int] ($Object -gt $Other) - [int] ($Object -lt $Other))" } catch { return "Failed:this $($type.Name) cannot be compared with that value" }
    }
    if (-not $WantsOrder -and $type.GetMethod('Equals', [type[]] @([object])).DeclaringType -eq [object]) { return 'Boolean:False' }
    if ($WantsOrder -and $Object -isnot [IComparable]) { return "Failed:$($type.Name) has no order, so it cannot be compared" }
    "Refused:comparing this $($type.Name) needs a method of its own, which is not called; compare a property"
}
