# Values from the JSON of a request, and to the text of an answer.

function ConvertTo-Value($json) {
    if ($json -is [long] -and $json -ge [int]::MinValue -and $json -le [int]::MaxValue) { return [int]$json }
    if ($json -is [array]) {
        $items = [object[]]::new($json.Count)
        for ($i = 0; $i -lt $json.Count; $i++) { $items[$i] = ConvertTo-Value $json[$i] }
        return , $items.psobject.BaseObject
    }
    if ($json -isnot [Collections.IDictionary]) { return $json }
    $properties = [ordered]@{}
    foreach ($entry in $json.GetEnumerator()) { $properties[$entry.Key] = ConvertTo-Value $entry.Value }
    [pscustomobject]$properties
}

# The types and texts of a value and of all that it holds. A Hashtable has no order, so its entries are sorted.
function Get-Shape($value) {
    if ($null -eq $value) { return 'null' }
    $type = $value.GetType().Name
    if ($value -is [Collections.IDictionary]) {
        [string[]]$entries = @(foreach ($entry in $value.GetEnumerator()) { "$(Get-Shape $entry.Key)=$(Get-Shape $entry.Value)" })
        if ($value -is [hashtable]) { [array]::Sort($entries, [StringComparer]::Ordinal) }
        return "$type{$($entries -join ';')}"
    }
    if ($type -match '^(PSCustomObject|DictionaryEntry|GroupInfo.*|.*MeasureInfo)$') {
        return "$type{$(@(foreach ($property in $value.psobject.Properties) { "String:$($property.Name)=$(Get-Shape $property.Value)" }) -join ';')}"
    }
    if ($value -is [Collections.ICollection]) { return "$type($(@(foreach ($item in $value) { Get-Shape $item }) -join ','))" }
    if ($value -is [datetime]) { return "${type}:$($value.Ticks) $($value.Kind)" }
    "${type}:$value"
}
