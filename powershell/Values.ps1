# .NET values to and from the tagged JSON of `noiex batch`: "Type:text", or an array that begins with its type.

$script:Invariant = [cultureinfo]::InvariantCulture
$script:MaxDepth = 50
$script:Unprintable = [regex] '[\x00-\x1f\ud800-\udfff]'
$script:AsUnicodeEscape = [System.Text.RegularExpressions.MatchEvaluator] { '\u' + ([int] $args[0].Value[0]).ToString('x4') }

# A reply can name only these types, so it cannot make the session load or construct any other.
$script:Types = @{
    Object = [object]; String = [string]; Char = [char]; Boolean = [bool]
    SByte = [sbyte]; Byte = [byte]; Int16 = [int16]; UInt16 = [uint16]; Int32 = [int]; UInt32 = [uint32]
    Int64 = [long]; UInt64 = [uint64]; BigInteger = [bigint]; Single = [single]; Double = [double]; Decimal = [decimal]
    DateTime = [datetime]; TimeSpan = [timespan]; Version = [version]
}
$script:Enums = @{ DayOfWeek = [DayOfWeek]; DateTimeKind = [DateTimeKind]; MidpointRounding = [MidpointRounding] }

function ConvertTo-JsonString([string] $Text) {
    $escaped = $Text.Replace('\', '\\').Replace('"', '\"').Replace("`r", '\r').Replace("`n", '\n').Replace("`t", '\t')
    '"' + $script:Unprintable.Replace($escaped, $script:AsUnicodeEscape) + '"'
}

# ConvertFrom-Json replaces half of a surrogate pair when it is escaped, and keeps it when it is not.
function Restore-LoneSurrogate([string] $Json) {
    if (-not $Json.Contains('\ud')) { return $Json }
    [regex]::Replace($Json, '\\(ud[0-9a-f]{3}|.)', { if ($args[0].Length -eq 2) { $args[0].Value } else { [regex]::Unescape($args[0].Value) } })
}

function ConvertTo-JsonArray([string[]] $Texts) {
    '[' + (@(foreach ($text in $Texts) { ConvertTo-JsonString $text }) -join ',') + ']'
}

# The values of $Members are JSON already.
function ConvertTo-JsonObject([System.Collections.IDictionary] $Members) {
    '{' + (@(foreach ($member in $Members.GetEnumerator()) { (ConvertTo-JsonString $member.Key) + ':' + $member.Value }) -join ',') + '}'
}

function ConvertTo-Tagged($Value, [int] $Depth) {
    if ($null -eq $Value) { return 'null' }
    if ($Depth -gt $script:MaxDepth) { throw "it holds itself, or is more than $script:MaxDepth levels deep" }
    $Depth++
    if ($Value -is [System.Collections.IDictionary]) {
        $kind = if ($Value -is [System.Collections.Specialized.OrderedDictionary]) { 'OrderedDictionary' } else { 'Hashtable' }
        $parts = foreach ($entry in $Value.GetEnumerator()) { ConvertTo-Tagged $entry.Key $Depth; ConvertTo-Tagged $entry.Value $Depth }
    } elseif ($Value -is [System.Collections.IList]) {
        $kind = if ($Value -is [array] -and $Value.Rank -eq 1) { $Value.GetType().Name } else { 'Object[]' }
        $parts = foreach ($item in $Value) { ConvertTo-Tagged $item $Depth }
    } elseif ($Value -is [System.Management.Automation.PSCustomObject]) {
        $kind = 'PSCustomObject'
        # Reading any other kind of property could run code.
        $parts = foreach ($property in $Value.PSObject.Properties.Match('*', 'NoteProperty')) {
            ConvertTo-Tagged $property.Name $Depth
            ConvertTo-Tagged $property.Value $Depth
        }
    } else {
        return ConvertTo-JsonString (Get-TaggedText $Value)
    }
    '[' + ((@(ConvertTo-JsonString $kind) + @($parts)) -join ',') + ']'
}

function Get-TaggedText($Value) {
    $type = $Value.GetType()
    if ($Value -is [string] -or $Value -is [guid] -or $Value -is [uri]) { return "String:$Value" }
    if ($Value -is [switch]) { return "Boolean:$($Value.IsPresent)" }
    if ($Value -is [double] -or $Value -is [single]) { return $type.Name + ':' + $Value.ToString('G17', $script:Invariant) }
    if ($Value -is [datetime]) { return "DateTime:$($Value.Ticks) $($Value.Kind)" }
    if ($Value -is [timespan]) { return "TimeSpan:$($Value.Ticks)" }
    if ($Value -is [enum]) { return "Enum:$($type.Name) $($Value.ToString('D')) $Value" }
    if ($type -ne [object] -and $script:Types[$type.Name] -eq $type) { return "$($type.Name):$Value" }
    throw "a $($type.FullName) is not plain data: pass its text, or pick properties with Select-Object"
}

# Returns exactly one object, also when that is an array.
function ConvertFrom-Tagged($Tagged) {
    if ($null -eq $Tagged) { return $null }
    if ($Tagged -is [string]) { return ConvertFrom-TaggedText $Tagged }
    $kind = $Tagged[0]
    if ($kind.EndsWith('[]')) {
        $elementType = $script:Types[$kind.Substring(0, $kind.Length - 2)]
        if ($null -eq $elementType) { $elementType = [object] }
        $array = [array]::CreateInstance($elementType, $Tagged.Count - 1)
        for ($at = 1; $at -lt $Tagged.Count; $at++) { $array[$at - 1] = ConvertFrom-Tagged $Tagged[$at] }
        return , $array
    }
    $table = if ($kind -eq 'Hashtable') { @{} } else { [ordered] @{} }
    for ($at = 1; $at -lt $Tagged.Count; $at += 2) { $table.Add((ConvertFrom-Tagged $Tagged[$at]), (ConvertFrom-Tagged $Tagged[$at + 1])) }
    if ($kind -eq 'PSCustomObject') { [pscustomobject] $table } else { $table }
}

function ConvertFrom-TaggedText([string] $Tagged) {
    $kind, $text = $Tagged.Split([char[]] ':', 2)
    switch ($kind) {
        'String' { $text }
        'Boolean' { $text -eq 'True' }
        'DateTime' { $ticks, $clock = $text.Split(' '); [datetime]::new([long] $ticks, [DateTimeKind] $clock) }
        'TimeSpan' { [timespan]::new([long] $text) }
        'BigInteger' { [bigint]::Parse($text, $script:Invariant) }
        'Enum' {
            $enum, $number, $name = $text.Split([char[]] ' ', 3)
            if ($script:Enums.ContainsKey($enum)) { [enum]::ToObject($script:Enums[$enum], [long] $number) } else { $name }
        }
        'Version' { [version]::Parse($text) }
        default { [Convert]::ChangeType($text, $script:Types[$kind], $script:Invariant) }
    }
}
