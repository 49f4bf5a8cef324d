// Small flows over ordinary PowerShell. Each script follows `param([string]$x)`.
// test/oracle/reach.test.ts confirms each label in real PowerShell.

export interface ReachCase {
  readonly name: string
  readonly unsafe: boolean
  readonly script: string
}

const labelled =
  (unsafe: boolean) =>
  (name: string, ...lines: string[]): ReachCase => ({
    name,
    unsafe,
    script: ['param([string]$x)', ...lines].join('\n') + '\n',
  })
const unsafe = labelled(true)
const safe = labelled(false)

export const REACH_CASES: readonly ReachCase[] = [
  // Collections
  unsafe(
    'a queue',
    '$q = [Collections.Queue]::new()',
    '$q.Enqueue($x)',
    'iex "Write-Output $($q.Dequeue())"',
  ),
  unsafe(
    'a stack',
    '$s = [Collections.Generic.Stack[string]]::new()',
    "$s.Push('a'); $s.Push($x)",
    'iex "Write-Output $($s.Peek())"',
  ),
  unsafe(
    "a dictionary's TryGetValue",
    '$d = [Collections.Generic.Dictionary[string, string]]::new()',
    "$d.Add('k', $x)",
    "$v = 'a'",
    'if ($d.TryGetValue(\'k\', [ref]$v)) { iex "Write-Output $v" }',
  ),
  unsafe(
    "a set's UnionWith",
    '$set = [Collections.Generic.HashSet[string]]::new()',
    '$set.UnionWith([string[]]@($x))',
    'foreach ($v in $set) { iex "Write-Output $v" }',
  ),
  unsafe(
    'a linked list',
    '$l = [Collections.Generic.LinkedList[string]]::new()',
    '$null = $l.AddFirst($x)',
    'iex "Write-Output $($l.First.Value)"',
  ),
  unsafe(
    "a concurrent bag's TryTake",
    '$bag = [Collections.Concurrent.ConcurrentBag[string]]::new()',
    '$bag.Add($x)',
    "$v = ''",
    '$null = $bag.TryTake([ref]$v)',
    'iex "Write-Output $v"',
  ),
  unsafe('CopyTo', "$to = 'a', 'b'", '@($x).CopyTo($to, 1)', 'iex "Write-Output $($to[1])"'),
  unsafe(
    '[array]::Copy',
    "$to = @('a')",
    '[array]::Copy(@($x), $to, 1)',
    'iex "Write-Output $($to[0])"',
  ),
  unsafe(
    '[array]::Reverse moves an element',
    "$pair = 'a', $x",
    '[array]::Reverse($pair)',
    'iex "Write-Output $($pair[0])"',
  ),
  unsafe(
    'RemoveAt moves an element',
    "$l = [Collections.ArrayList]@('a', $x)",
    '$l.RemoveAt(0)',
    'iex "Write-Output $($l[0])"',
  ),
  unsafe(
    'SetValue',
    '$cells = [string[]]::new(2)',
    '$cells.SetValue($x, 0)',
    'iex "Write-Output $($cells[0])"',
  ),
  unsafe(
    'an array of two dimensions',
    "$grid = New-Object 'string[,]' 2, 2",
    '$grid[1, 0] = $x',
    'iex "Write-Output $($grid[1, 0])"',
  ),
  unsafe(
    'a list made from another',
    "$l = [Collections.Generic.List[string]]::new([string[]]@('a', $x))",
    'iex "Write-Output $($l.GetRange(1, 1).ToArray())"',
  ),
  unsafe(
    'an enumerator',
    '$e = @($x).GetEnumerator()',
    'while ($e.MoveNext()) { iex "Write-Output $($e.Current)" }',
  ),
  unsafe(
    'the ForEach method sets a property',
    "$rows = @([pscustomobject]@{ Name = 'a' })",
    "$rows.ForEach('Name', $x)",
    'iex "Write-Output $($rows[0].Name)"',
  ),
  unsafe(
    'the Where method in Split mode',
    "$short, $long = @('a', $x).Where({ $_.Length -lt 2 }, 'Split')",
    'iex "Write-Output $long"',
  ),
  unsafe('a tuple', "$t = [Tuple]::Create('a', $x)", 'iex "Write-Output $($t.Item2)"'),
  unsafe(
    'a data table',
    '$table = [Data.DataTable]::new()',
    "$null = $table.Columns.Add('Name')",
    '$row = $table.NewRow()',
    '$table.Rows.Add($row)',
    '$row.Name = $x',
    'iex "Write-Output $($table.Rows[0].Name)"',
  ),
  safe(
    'another queue',
    '$work = [Collections.Queue]::new(); $log = [Collections.Queue]::new()',
    "$work.Enqueue('a'); $log.Enqueue($x)",
    'iex "Write-Output $($work.Dequeue())"',
  ),
  safe(
    "a list's count",
    '$l = [Collections.Generic.List[string]]::new()',
    '$l.Add($x)',
    'iex "Write-Output $($l.Count)"',
  ),
  safe(
    'a list that is only searched',
    "$l = [Collections.Generic.List[string]]@('a', 'b')",
    'if ($l.Contains($x)) { Write-Verbose $l.IndexOf($x) }',
    'iex "Write-Output $($l[0])"',
  ),
  safe(
    'a list of numbers',
    '$l = [Collections.Generic.List[int]]::new()',
    '$l.Add($x)',
    'iex "Write-Output $l"',
  ),
  safe(
    '+= makes a new array',
    "$base = @('a')",
    '$more = $base',
    '$more += $x',
    'iex "Write-Output $base"',
  ),

  // Tables
  unsafe('a key', '$t = @{}', '$t[$x] = 1', 'foreach ($k in $t.Keys) { iex "Write-Output $k" }'),
  unsafe(
    'GetEnumerator',
    "$t = [ordered]@{ a = 'a'; b = $x }",
    '$t.GetEnumerator() | Sort-Object Key | ForEach-Object { iex "Write-Output $($_.Value)" }',
  ),
  unsafe(
    'a copy made key by key',
    "$from = @{ Name = $x }; $to = @{ Name = 'a' }",
    'foreach ($k in $from.Keys) { $to[$k] = $from[$k] }',
    'iex "Write-Output $($to.Name)"',
  ),
  unsafe('a sum of tables', "$t = @{ a = 'a' } + @{ b = $x }", 'iex "Write-Output $($t.b)"'),
  unsafe(
    'a computed member name',
    "$t = @{ Name = 'a' }",
    "$field = 'name'.ToUpper()",
    '$t.$field = $x',
    'iex "Write-Output $($t.Name)"',
  ),
  unsafe(
    'set_Item',
    "$t = @{ Name = 'a' }",
    "$t.set_Item('Name', $x)",
    'iex "Write-Output $($t.Name)"',
  ),
  unsafe(
    'an ordered table by position',
    "$t = [ordered]@{ Name = 'a' }",
    "$t.Insert(0, 'First', $x)",
    'iex "Write-Output $($t[0])"',
  ),
  unsafe(
    'a synchronized table wraps the same one',
    "$t = @{ Name = 'a' }",
    '[hashtable]::Synchronized($t).Name = $x',
    'iex "Write-Output $($t.Name)"',
  ),
  safe(
    'the keys of a table whose values are outside text',
    '$t = @{ a = $x; b = $x }',
    'foreach ($k in $t.Keys) { iex "Write-Output $k" }',
  ),
  safe(
    'a look-up by outside text',
    "$t = @{ dev = 'debug'; prod = 'release' }",
    'iex "Write-Output a $($t[$x])"',
  ),
  safe(
    'a key that is set again',
    '$t = @{ Name = $x }',
    "$t['NAME'] = 'a'",
    'iex "Write-Output $($t.Name)"',
  ),
  safe(
    "a clone's own key",
    "$t = @{ Name = 'a' }",
    '$copy = $t.Clone()',
    '$copy.Name = $x',
    'iex "Write-Output $($t.Name)"',
  ),

  // Text
  unsafe(
    'a StringBuilder chain',
    '$sb = [Text.StringBuilder]::new()',
    "[void]$sb.Append('Write-Output').Append(' ').AppendLine($x)",
    'iex $sb.ToString()',
  ),
  unsafe(
    "a StringBuilder's Replace",
    "$sb = [Text.StringBuilder]'Write-Output NAME'",
    "$null = $sb.Replace('NAME', $x)",
    'iex "$sb"',
  ),
  unsafe(
    'a StringBuilder in a helper',
    'function Add-Word($Builder, $Word) { $null = $Builder.Insert($Builder.Length, $Word) }',
    "$sb = New-Object Text.StringBuilder 'Write-Output '",
    'Add-Word $sb $x',
    'iex $sb.ToString()',
  ),
  unsafe(
    'a StringWriter over a StringBuilder',
    "$sb = [Text.StringBuilder]::new('Write-Output ')",
    '[IO.StringWriter]::new($sb).Write($x)',
    'iex $sb.ToString()',
  ),
  unsafe(
    'a memory stream',
    '$stream = [IO.MemoryStream]::new()',
    '$writer = [IO.StreamWriter]::new($stream)',
    '$writer.Write($x); $writer.Flush()',
    'iex "Write-Output $([Text.Encoding]::UTF8.GetString($stream.ToArray()))"',
  ),
  unsafe(
    'one character at a time',
    "$line = 'Write-Output '",
    'foreach ($c in $x.ToCharArray()) { $line += $c }',
    'iex $line',
  ),
  unsafe(
    'character codes',
    '$codes = [int[]][char[]]$x',
    'iex "Write-Output $(-join [char[]]$codes)"',
  ),
  unsafe(
    '$Matches in switch -Regex',
    'switch -Regex ("name=$x") { \'^name=(.+)\' { iex "Write-Output $($Matches[1])" } }',
  ),
  unsafe('a replacement block', "iex ('Write-Output NAME' -replace 'NAME', { $x })"),
  unsafe('a separator', "iex ('Write-Output ', '' -join $x)"),
  unsafe(
    'an escape that is undone',
    '$url = [uri]::EscapeDataString($x)',
    'iex "Write-Output $([uri]::UnescapeDataString($url))"',
  ),
  unsafe(
    'a secure string',
    '$secret = ConvertTo-SecureString $x -AsPlainText -Force',
    "$login = [pscredential]::new('me', $secret)",
    'iex "Write-Output $($login.GetNetworkCredential().Password)"',
  ),
  safe(
    'another StringBuilder',
    '$code = [Text.StringBuilder]::new(); $log = [Text.StringBuilder]::new()',
    "[void]$code.Append('Write-Output a'); [void]$log.Append($x)",
    'iex $code.ToString()',
  ),
  safe(
    'text taken before the append',
    "$sb = [Text.StringBuilder]::new('Write-Output a')",
    '$line = $sb.ToString()',
    '[void]$sb.Append($x)',
    'iex $line',
  ),
  safe(
    'a string method changes nothing',
    "$line = 'Write-Output NAME'",
    "$null = $line.Replace('NAME', $x)",
    'iex $line',
  ),
  safe('a format argument that is not used', "iex ('Write-Output {0}' -f 'a', $x)"),
  safe('a length and a comparison', 'iex "Write-Output $($x.Length) $($x.StartsWith(\'a\'))"'),

  // Documents
  unsafe(
    "an XML node's InnerText",
    "$doc = [xml]'<job><name>a</name></job>'",
    "$doc.SelectSingleNode('//name').InnerText = $x",
    'iex "Write-Output $($doc.job.name)"',
  ),
  unsafe(
    'an appended XML element',
    "$doc = [xml]'<job/>'",
    "$name = $doc.CreateElement('name')",
    '$null = $doc.DocumentElement.AppendChild($name)',
    '$name.InnerText = $x',
    'iex "Write-Output $($doc.job.name)"',
  ),
  unsafe(
    'Select-Xml',
    '$doc = [xml]\'<job name="a"/>\'',
    '$doc.job.name = $x',
    'iex "Write-Output $((Select-Xml -Xml $doc -XPath \'//@name\').Node.Value)"',
  ),
  unsafe(
    'JSON and back',
    '$copy = @{ Inner = @{ Name = $x } } | ConvertTo-Json | ConvertFrom-Json',
    'iex "Write-Output $($copy.Inner.Name)"',
  ),
  unsafe(
    'CSV and back',
    '$rows = [pscustomobject]@{ Name = $x } | ConvertTo-Csv | ConvertFrom-Csv',
    'iex "Write-Output $($rows.Name)"',
  ),
  unsafe(
    'ConvertFrom-StringData',
    '$t = ConvertFrom-StringData "Name = $x"',
    'iex "Write-Output $($t.Name)"',
  ),
  safe(
    'another XML document',
    "$job = [xml]'<job name=\"a\"/>'; $log = [xml]'<log/>'",
    "$log.DocumentElement.SetAttribute('name', $x)",
    'iex "Write-Output $($job.job.name)"',
  ),
  safe(
    'constant JSON beside outside text',
    '$job = \'{ "Name": "a", "Note": "" }\' | ConvertFrom-Json',
    '$job.Note = $x',
    'iex "Write-Output $($job.Name)"',
  ),

  // Members
  unsafe(
    'Add-Member',
    '$o = New-Object psobject',
    '$o | Add-Member NoteProperty Name $x',
    'iex "Write-Output $($o.Name)"',
  ),
  unsafe(
    'Add-Member with a table',
    "$o = [pscustomobject]@{ Name = 'a' }",
    'Add-Member -InputObject $o -NotePropertyMembers @{ Name = $x } -Force',
    'iex "Write-Output $($o.Name)"',
  ),
  unsafe(
    'a property getter',
    "$o = [pscustomobject]@{ Name = 'a' }",
    '$o | Add-Member ScriptProperty Line { "Write-Output $($this.Name)" }',
    '$o.Name = $x',
    'iex $o.Line',
  ),
  unsafe(
    'a property setter',
    "$o = [pscustomobject]@{ Kept = 'a' }",
    "$o | Add-Member ScriptProperty Name { 'a' } { $this.Kept = $args[0] }",
    '$o.Name = $x',
    'iex "Write-Output $($o.Kept)"',
  ),
  unsafe(
    'a script method',
    '$o = [pscustomobject]@{}',
    '$o | Add-Member ScriptMethod Run { param($Word) iex "Write-Output $Word" }',
    "$o.Run('a')",
    '$o.Run($x)',
  ),
  unsafe(
    'an alias property',
    '$o = [pscustomobject]@{ Name = $x } | Add-Member AliasProperty Title Name -PassThru',
    'iex "Write-Output $($o.Title)"',
  ),
  unsafe(
    'psobject.Properties',
    "$o = [pscustomobject]@{ Name = 'a' }",
    'foreach ($p in $o.psobject.Properties) { $p.Value = $x }',
    'iex "Write-Output $($o.Name)"',
  ),
  unsafe(
    "a class's ToString",
    'class Label { [string]$Text; [string] ToString() { return $this.Text } }',
    '$label = [Label]::new()',
    '$label.Text = $x',
    'iex "Write-Output $label"',
  ),
  unsafe(
    'a cast calls a constructor',
    'class Step { Step([string]$word) { iex "Write-Output $word" } }',
    "$null = [Step]::new('a')",
    '$null = [Step]$x',
  ),
  safe(
    'Add-Member of another name',
    "$o = [pscustomobject]@{ Name = 'a' }",
    '$o | Add-Member NoteProperty Note $x',
    'iex "Write-Output $($o.Name)"',
  ),
  safe(
    'a getter that reads another property',
    "$o = [pscustomobject]@{ Name = 'a'; Note = $x }",
    '$o | Add-Member ScriptProperty Line { "Write-Output $($this.Name)" }',
    'iex $o.Line',
  ),
  safe(
    'a property of an enum type',
    'enum Speed { Slow; Fast }',
    'class Run { [Speed]$Speed }',
    '$run = [Run]::new()',
    '$run.Speed = $x',
    'iex "Write-Output $($run.Speed)"',
  ),

  // Parameters
  unsafe(
    'a splatted table',
    'function Show-Word($Word, $Note) { iex "Write-Output $Word" }',
    "$given = @{ Note = 'a' }",
    "$given.Add('Word', $x)",
    'Show-Word @given',
  ),
  unsafe(
    'a splatted array',
    'function Show-Word($Note, $Word) { iex "Write-Output $Word" }',
    "$given = 'a', $x",
    'Show-Word @given',
  ),
  unsafe(
    'splatting into the sink',
    '$given = @{ Command = "Write-Output $x" }',
    'Invoke-Expression @given',
  ),
  unsafe(
    '@args',
    'function Show-Inner($Word) { iex "Write-Output $Word" }',
    'function Show-Outer { Show-Inner @args }',
    "Show-Outer 'a'",
    'Show-Outer -Word $x',
  ),
  unsafe(
    '$PSBoundParameters is iterated',
    'function Show-All($One, $Two) { foreach ($p in $PSBoundParameters.GetEnumerator()) { iex "Write-Output $($p.Value)" } }',
    "Show-All -One 'a' -Two $x",
  ),
  unsafe(
    '$PSBoundParameters is changed',
    'function Show-Inner($Word) { iex "Write-Output $Word" }',
    "function Show-Outer($Word) { $PSBoundParameters['Word'] = $x; Show-Inner @PSBoundParameters }",
    "Show-Outer 'a'",
  ),
  unsafe(
    '$PSDefaultParameterValues',
    'function Show-Word { [CmdletBinding()] param($Word = \'a\') iex "Write-Output $Word" }',
    "$PSDefaultParameterValues = @{ 'Show-Word:Word' = $x }",
    'Show-Word',
  ),
  unsafe(
    'a default that reads another parameter',
    'function Show-Word($Word, $Line = "Write-Output $Word") { iex $Line }',
    'Show-Word $x',
  ),
  unsafe(
    'remaining arguments',
    'function Show-Rest { param($First, [Parameter(ValueFromRemainingArguments)]$Rest) iex "Write-Output $Rest" }',
    'Show-Rest a b $x',
  ),
  unsafe(
    'a shortened name and a declared position',
    'function Show-Word { param([Parameter(Position = 1)]$Word, [Parameter(Position = 0)]$Note, $Colour) iex "Write-Output $Word" }',
    'Show-Word -Col red a $x',
  ),
  unsafe(
    'a validation script',
    'function Show-Word { param([ValidateScript({ iex "Write-Output $_"; $true })]$Word) }',
    'Show-Word $x',
  ),
  safe(
    'splatted to another parameter',
    'function Show-Word($Word, $Note) { iex "Write-Output $Word" }',
    "$given = @{ Word = 'a'; Note = $x }",
    'Show-Word @given',
  ),
  safe(
    'another bound parameter',
    'function Show-Word($Word, $Note) { iex "Write-Output $($PSBoundParameters.Word)" }',
    'Show-Word -Note $x -Word a',
  ),
  safe(
    'a default that is not used',
    'function Show-Word($Word = $x) { iex "Write-Output $Word" }',
    "Show-Word 'a'",
  ),
  safe(
    'a parameter hides the outer variable',
    'function Show-Word($x) { iex "Write-Output $x" }',
    "Show-Word 'a'",
  ),
  safe(
    'a switch takes no argument',
    'function Show-Word([switch]$Loud, $Word, $Note) { iex "Write-Output $Word" }',
    'Show-Word -Loud a $x',
  ),
  safe(
    'a parameter of a number type',
    'function Show-Count([int]$Count) { iex "Write-Output $Count" }',
    'Show-Count $x',
  ),

  // Pipelines
  unsafe(
    'begin, process and end',
    'function Join-Word { begin { $all = @() } process { $all += $_ } end { iex "Write-Output $all" } }',
    "'a', $x | Join-Word",
  ),
  unsafe(
    'process sees the item before',
    'function Show-Last { begin { $last = \'a\' } process { iex "Write-Output $last"; $last = $_ } }',
    "$x, 'b' | Show-Last",
  ),
  unsafe(
    'binding by property name',
    'function Show-Row { param([Parameter(ValueFromPipelineByPropertyName)][Alias(\'Title\')]$Name) process { iex "Write-Output $Name" } }',
    '[pscustomobject]@{ Title = $x } | Show-Row',
  ),
  unsafe(
    'a delay-bind block',
    'function Show-Row { param([Parameter(ValueFromPipelineByPropertyName)][string]$Name) process { iex "Write-Output $Name" } }',
    "[pscustomobject]@{ Name = 'a'; Note = $x } | Show-Row -Name { $_.Note }",
  ),
  unsafe(
    '$input',
    'function Show-All { foreach ($word in $input) { iex "Write-Output $word" } }',
    '$x | Show-All',
  ),
  unsafe(
    'a clean block',
    'function Show-Late { param($Word) end { $kept = $Word } clean { iex "Write-Output $kept" } }',
    'Show-Late $x',
  ),
  unsafe(
    'ForEach-Object with three blocks',
    '$x | ForEach-Object { $line = \'Write-Output\' } { $line += " $_" } { iex $line }',
  ),
  unsafe(
    '-OutVariable',
    "$got = 'a'",
    'Write-Output $x -OutVariable got | Out-Null',
    'iex "Write-Output $got"',
  ),
  unsafe(
    '-OutVariable that appends',
    "Write-Output 'a' -ov got | Out-Null",
    'Write-Output $x -ov +got | Out-Null',
    'iex "Write-Output $got"',
  ),
  unsafe(
    '-PipelineVariable',
    "$word = 'a'",
    'Write-Output $x -PipelineVariable word | ForEach-Object { 1 } | ForEach-Object { iex "Write-Output $word" }',
  ),
  unsafe(
    'Tee-Object',
    "$got = 'a'",
    '$x | Tee-Object -Variable got | Out-Null',
    'iex "Write-Output $got"',
  ),
  unsafe(
    'Group-Object',
    '[pscustomobject]@{ Kind = $x } | Group-Object Kind | ForEach-Object { iex "Write-Output $($_.Name)" }',
  ),
  unsafe('Measure-Object of text', 'iex "Write-Output $(($x | Measure-Object -Maximum).Maximum)"'),
  unsafe(
    'Compare-Object',
    'Compare-Object @(\'a\') @($x) | ForEach-Object { iex "Write-Output $($_.InputObject)" }',
  ),
  unsafe("Join-String's suffix", "iex ('Write-Output ' | Join-String -OutputSuffix $x)"),
  unsafe(
    'an assignment in Where-Object',
    "$seen = 'a'",
    '$null = $x | Where-Object { $seen = $_; $false }',
    'iex "Write-Output $seen"',
  ),
  unsafe(
    '$PSCmdlet.WriteObject',
    'function Get-Word { [CmdletBinding()] param($Word) $PSCmdlet.WriteObject($Word) }',
    'iex "Write-Output $(Get-Word $x)"',
  ),
  safe(
    'a property that is not selected',
    "$row = [pscustomobject]@{ Name = 'a'; Note = $x }",
    '$row | Select-Object -ExpandProperty Name | ForEach-Object { iex "Write-Output $_" }',
  ),
  safe(
    "a filter's condition",
    "'a', 'b' | Where-Object { $_ -ne $x } | Sort-Object | ForEach-Object { iex \"Write-Output $_\" }",
  ),
  safe(
    'another property is bound',
    'function Show-Row { param([Parameter(ValueFromPipelineByPropertyName)]$Name) process { iex "Write-Output $Name" } }',
    "[pscustomobject]@{ Name = 'a'; Note = $x } | Show-Row",
  ),
  safe(
    'an inner pipeline has its own $_',
    '$x | ForEach-Object { \'a\' | ForEach-Object { iex "Write-Output $_" } }',
  ),
  safe(
    'output that is thrown away',
    "function Get-Word($Word) { $Word | Out-Null; [void]$Word; $Word > $null; 'a' }",
    'iex "Write-Output $(Get-Word $x)"',
  ),
  safe(
    '-OutVariable of another command',
    "Write-Output 'a' -OutVariable got | Out-Null",
    'Write-Output $x -OutVariable other | Out-Null',
    'iex "Write-Output $got"',
  ),

  // Streams and errors
  unsafe(
    '-ErrorVariable',
    '$problems = @()',
    'Write-Error $x -ErrorVariable problems -ErrorAction SilentlyContinue',
    'iex "Write-Output $($problems[0])"',
  ),
  unsafe(
    'a redirected warning',
    'function Send-Warning($Word) { Write-Warning $Word }',
    'iex "Write-Output $(Send-Warning $x 3>&1)"',
  ),
  unsafe(
    '-InformationVariable',
    'Write-Information $x -InformationVariable told',
    'iex "Write-Output $($told.MessageData)"',
  ),
  unsafe(
    'a thrown object',
    'try { throw @{ Name = $x } } catch { iex "Write-Output $($_.TargetObject.Name)" }',
  ),
  unsafe(
    'a failed cast quotes its text',
    'try { $null = [int]$x } catch { iex "Write-Output $_" }',
  ),
  safe(
    'a warning is not output',
    "function Get-Word($Word) { Write-Warning $Word; Write-Verbose $Word; Write-Host $Word; 'a' }",
    'iex "Write-Output $(Get-Word $x)"',
  ),
  safe(
    'both try and catch set it again',
    '$word = $x',
    "try { $word = 'a'; $null = Get-Date } catch { $word = 'b' }",
    'iex "Write-Output $word"',
  ),

  // Variables
  unsafe(
    'a variable object',
    "$word = 'a'",
    '(Get-Variable word).Value = $x',
    'iex "Write-Output $word"',
  ),
  unsafe(
    'the variable drive',
    "$word = 'a'",
    'Set-Item variable:word $x',
    'iex "Write-Output $word"',
  ),
  unsafe(
    'SessionState.PSVariable',
    "$word = 'a'",
    "$ExecutionContext.SessionState.PSVariable.Set('word', $x)",
    'iex "Write-Output $word"',
  ),
  unsafe(
    'New-Variable with a computed name',
    "$word1 = 'a'",
    'foreach ($n in 1, 2) { New-Variable "word$n" $x -Force }',
    'iex "Write-Output $word1"',
  ),
  unsafe(
    'Remove-Variable uncovers the outer one',
    'function Show-Word { $x = \'a\'; Remove-Variable x; iex "Write-Output $x" }',
    'Show-Word',
  ),
  unsafe('??=', '$word = $null', '$word ??= $x', 'iex "Write-Output $word"'),
  unsafe(
    'an assignment inside a string',
    "$word = 'a'",
    '$null = "$($word = $x)"',
    'iex "Write-Output $word"',
  ),
  unsafe(
    'the env drive',
    "$env:REACH_WORD = 'a'",
    'Set-Item env:REACH_WORD $x',
    'iex "Write-Output $env:REACH_WORD"',
  ),
  unsafe(
    'a function that is defined again',
    "function Get-Word { 'a' }",
    '${function:Get-Word} = { $x }',
    'iex "Write-Output $(Get-Word)"',
  ),
  safe(
    'a swap',
    "$word, $note = $x, 'a'",
    '$word, $note = $note, $word',
    'iex "Write-Output $word"',
  ),
  safe(
    "a function's own variable",
    "$word = 'a'",
    'function Set-Word { $word = $x }',
    'Set-Word',
    'iex "Write-Output $word"',
  ),
  safe(
    'a copy made before',
    "$word = 'a'",
    '$kept = $word',
    '$word = $x',
    'iex "Write-Output $kept"',
  ),
  safe(
    'a type stays with its variable',
    '[int]$count = 0',
    '$count = $x',
    'iex "Write-Output $count"',
  ),

  // Delegates, events and jobs
  unsafe(
    'a delegate',
    '$show = [Func[string, object]] { param($Word) iex "Write-Output $Word" }',
    "$show.Invoke('a')",
    '$show.Invoke($x)',
  ),
  unsafe(
    "a list's ForEach",
    '$l = [Collections.Generic.List[string]]@($x)',
    '$l.ForEach({ param($Word) iex "Write-Output $Word" })',
  ),
  unsafe(
    'a lazy value',
    '$lazy = [Lazy[string]]::new([Func[string]] { $x })',
    'iex "Write-Output $($lazy.Value)"',
  ),
  unsafe(
    'InvokeWithContext',
    "$word = 'a'",
    '{ iex "Write-Output $word" }.InvokeWithContext($null, [psvariable]::new(\'word\', $x))',
  ),
  unsafe(
    'an event handler',
    '$l = [Collections.ObjectModel.ObservableCollection[string]]::new()',
    '$l.add_CollectionChanged({ param($source, $change) iex "Write-Output $($change.NewItems[0])" })',
    '$l.Add($x)',
  ),
  unsafe(
    'the event queue',
    '$null = New-Event -SourceIdentifier Queued -MessageData $x',
    '$got = Wait-Event Queued',
    'Remove-Event Queued',
    'iex "Write-Output $($got.MessageData)"',
  ),
  unsafe(
    "an event's action",
    '$null = Register-EngineEvent Raised -Action { iex "Write-Output $($Event.MessageData)" }',
    '$null = New-Event Raised -MessageData $x',
    'Unregister-Event Raised',
  ),
  unsafe(
    "a job's result",
    '$job = Start-ThreadJob { param($Word) $Word } -ArgumentList $x',
    'iex "Write-Output $(Receive-Job $job -Wait -AutoRemoveJob)"',
  ),
  unsafe(
    '$using: in a job',
    'Start-ThreadJob { iex "Write-Output $using:x" } | Receive-Job -Wait -AutoRemoveJob',
  ),
  unsafe(
    'a parallel loop fills a shared table',
    "$shared = @{ Name = 'a' }",
    '$x | ForEach-Object -Parallel { ($using:shared).Name = $_ }',
    'iex "Write-Output $($shared.Name)"',
  ),
  unsafe(
    'an argument to another runspace',
    '$shell = [powershell]::Create().AddScript({ param($Word) iex "Write-Output $Word" }).AddArgument($x)',
    '$shell.Invoke()',
    '$shell.Dispose()',
  ),
  safe(
    "a job's other argument",
    'Start-ThreadJob { param($Word, $Note) iex "Write-Output $Word" } -ArgumentList \'a\', $x | Receive-Job -Wait -AutoRemoveJob',
  ),
  safe(
    'a parallel loop has its own variables',
    "$word = 'a'",
    '$x | ForEach-Object -Parallel { $word = $_ }',
    'iex "Write-Output $word"',
  ),
  safe("a variable's name in the code", "iex 'Write-Output $x'"),
]
