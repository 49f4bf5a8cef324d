# Works out name=formula lines behind a list of characters.
Get-Content input.txt |
    Select-String '^(?<name>\w+)=(?<formula>[\d.+*/() -]+)$' |
    ForEach-Object {
        $groups = $_.Matches[0].Groups
        "$($groups['name']) = $(Invoke-Expression $groups['formula'].Value)"
    }
