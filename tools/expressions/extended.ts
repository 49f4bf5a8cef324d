// What the extended profile adds to the grammar of generate.ts. Every loop ends. No result depends on the order of a
// Hashtable's keys, which changes from run to run in PowerShell.
import { lines, words, type Grammar } from './grammar.js'

const STATEMENTS: Grammar = {
  script: [
    lines(`<pipeline> ¦ <pipeline> ¦ <pipeline> ¦ <pipeline> ¦ <program> ¦ <program> ¦ <program> ¦ <listCall> ¦ <use> ¦ <use> ¦ <json> ¦ <helper>
    <helper> ¦ <exact>`),
  ],
  report: [
    lines(
      `<prose>$(<pipeline>)<prose> ¦ $($x = <plain>)<prose>$x$(<statement>)<prose>$x ¦ $(<program>)<variable> ¦ $($OFS = '+')$list$(<loop>)`,
    ),
  ],
  program: [
    lines(`$x = <plain>; <statement>; $x ¦ $x = <small>; $y = @(); <statement>; <statement>; $x; ,$y ¦ <loop> ¦ $x = <loop>; ,$x ¦ @(<loop>).Count
    $x = <pipeline>; @($x).Count; $x ¦ $x, $y = <source>; $x; ,$y ¦ $x = 0; $y = ''; <pipeline>; $x; $y ¦ $h = <own>; <change>; <change>; $h
    $h = [ordered]@{}; foreach ($d in $disks) { $h[$d.Kind] <assign> $d.Free }; $h.GetEnumerator() | <entryStage>`),
  ],
  plain: [
    lines(
      `<small> ¦ <small> ¦ <number> ¦ <word> ¦ <numeral> ¦ $null ¦ $true ¦ $list ¦ $words ¦ @() ¦ $user`,
    ),
  ],
  own: [
    lines(
      `@{} ¦ @{ a = 1 } ¦ [ordered]@{ b = 2; a = 'x' } ¦ [pscustomobject]@{ a = 1; Name = 'n' } ¦ $user | Select-Object Name, a`,
    ),
  ],
  change: [
    lines(
      `$h.<key> <assign> <plain> ¦ $h['a'] <assign> <plain> ¦ $h[<word>] = <plain> ¦ $h.a++ ¦ $g = $h; $g.a = <plain>`,
    ),
  ],
  assign: [words('= = += += += -= *= /= %= ??=')],
  statement: [
    lines(
      `<statement> ¦ <statement> ¦ <loop> ¦ <loop> ¦ if (<test>) { <statement> } else { <statement> } ¦ $y = <loop> ¦ $y += <pipeline>`,
    ),
    lines(`$x <assign> <plain> ¦ $x <assign> <term> ¦ $y += <term> ¦ $y += <plain>; $z = $y; $y += 1; $y += 2; ,$z ¦ $x++ ¦ --$x ¦ ($x--) ¦ <term> ¦ <term>
    ($x = <term>) ¦ $null = <term> ¦ [<scalar>]$y = <plain>; $y = <plain> ¦ ,<term> ¦ $y += $($y += 1; $y += 2; 3)`),
  ],
  term: [
    lines(
      `$_ ¦ $_ ¦ $i ¦ $i ¦ $x ¦ "$_$i" ¦ "[$x]" ¦ $i.Name ¦ $_.Free ¦ ($i * 2) ¦ <small> ¦ <word>`,
    ),
  ],
  test: [
    lines(
      `$i -<comparer> <small> ¦ $x -lt 3 ¦ $_ -<comparer> <plain> ¦ $i ¦ $_ ¦ $true ¦ $i -eq 2`,
    ),
  ],
  body: [
    lines(
      `<statement> ¦ <statement>; <statement> ¦ if (<test>) { <jump> }; <statement> ¦ <statement>; if (<test>) { $i; <jump> }; 'z'`,
    ),
  ],
  jump: [words('break continue')],
  loop: [
    lines(`foreach ($i in <source>) { <body> } ¦ foreach ($i in <source>) { <body> } ¦ for ($k = 0; $k -lt 3; $k++) { $i = $k; <flat> }
    :out foreach ($j in 1..3) { foreach ($i in <source>) { if (<test>) { <jump> out }; <statement> }; $j }
    foreach ($j in 2) { while ($j -gt 0) { $i = $j--; <flat> } } ¦ foreach ($j in 0) { do { $i = ++$j; <flat> } <until> }
    switch <mode> (<source>) { <clause> { <body> } <clause> { <body> } default { 'd' } } ¦ switch (<plain>) { <clause> { 'a' } <clause> { 'b'; <jump> } <clause> { 'c' } }
    switch -Regex (<source>) { <pattern> { $Matches[0] } default { $_ } } ¦ switch -Wildcard <mode> (<source>) { <wildcard> { $_ } }`),
  ],
  flat: [lines(`$i ¦ $x += $i ¦ if (<test>) { <jump> }; $i ¦ $y += "$i,"`)],
  until: [lines('while ($j -lt 3) ¦ until ($j -ge 2)')],
  mode: [['', '', '-CaseSensitive']],
  clause: [
    lines(
      `<small> ¦ <word> ¦ <numeral> ¦ apple ¦ $null ¦ $true ¦ 2.5 ¦ { <test> } ¦ { $x = 9; $_ } ¦ ($list)`,
    ),
  ],
}

const PIPELINES: Grammar = {
  source: [
    lines(
      `$list ¦ $words ¦ $mixed ¦ $rows ¦ $disks ¦ $none ¦ $null ¦ <plain> ¦ (3, 1, 2, 1, 3) ¦ <values> ¦ <values> ¦ (1..5) ¦ <view>`,
    ),
  ],
  values: [
    lines(`(<small>, <small>, <small>, <small>, <small>) ¦ (<word>, <word>, <word>, <word>) ¦ (<number>, <number>, <number>) ¦ ('b', 'B', 'a', 'A', 'b')
    (<plain>, <plain>, <plain>) ¦ (<numeral>, <numeral>, <numeral>) ¦ (<date>, <date>, <date>) ¦ ('a', 'A', 'b') ¦ $words ¦ $list ¦ (1..40)`),
  ],
  objects: [
    lines(`$disks ¦ $disks ¦ $disks ¦ $rows ¦ $user ¦ ($disks * 5) ¦ ($disks + $rows) ¦ (@{ Name = 'h'; Free = 3 }, [ordered]@{ Free = 1; Kind = 'x' })
    (1..37 | ForEach-Object { [pscustomobject]@{ Name = "n$_"; Free = $_ * 7 % 5; Kind = 'ab'[$_ % 2] } }) ¦ $words ¦ $none`),
  ],
  field: [words(`Name Free Free Kind Kind kind Id Host Ports Nope Length Count 'Name'`)],
  pipeline: [
    lines(`<source> | <stage> ¦ <values> | <stage> ¦ <values> | <stage> | <stage> ¦ <objects> | <objectStage> ¦ <objects> | <objectStage>
    <objects> | <objectStage> | <objectStage> ¦ <objects> | <objectStage> | <picker> ¦ <objects> | ForEach-Object <field> | <stage>
    <values> | <counter> | <picker> | <counter>`),
  ],
  counter: [
    lines(
      `ForEach-Object { $x++; $y += "$x"; $_ } ¦ % { $y += 'b' } { $_; $y += 'p' } { $y += 'e'; 9 } ¦ Where-Object { ++$x % 2 }`,
    ),
  ],
  picker: [
    lines(`Select-Object -First <count> ¦ select -Last <count> ¦ select -Skip <count> ¦ select -SkipLast <count> ¦ select -Skip <count> -First <count>
    select -Skip <count> -Last <count> ¦ select -First <count> -Last <count> ¦ select -First <count> -Last <count> -Skip <count> ¦ select -Index <count>, <count>
    select -SkipIndex <count>, <count> ¦ select -Skip <count> -SkipLast <count> ¦ select -First <count> -Wait`),
  ],
  count: [words(`0 1 1 2 2 3 9 '2'`)],
  stage: [
    lines(`ForEach-Object { <each> } ¦ % { <each> } ¦ foreach -Begin { 'b' } -Process { <each> } -End { 'e' } ¦ % <member> ¦ Where-Object { <filter> } ¦ ? { <filter> }
    ? Length -<comparer> <small> ¦ <picker> ¦ <picker> ¦ <picker> -Unique ¦ select -Unique ¦ select -Unique -CaseInsensitive ¦ Sort-Object <sorting> ¦ Sort-Object <sorting>
    Sort-Object { <sortKey> } <sorting> ¦ Group-Object <grouping> ¦ group { <sortKey> } <grouping> ¦ Measure-Object <measures> ¦ measure <measures>`),
  ],
  each: [
    lines(`$_ ¦ $_ * 2 ¦ "($_)" ¦ $_; $_ ¦ ,$_ ¦ $null ¦ if (<filter>) { return }; $_ ¦ if (<filter>) { return 'r' } else { $PSItem } ¦ $x += $_; $x
    $_ | % { "$_!" } ¦ foreach ($i in 1, 2) { if ($i -eq $_) { return $i }; 0 } ¦ $_.Length ¦ [pscustomobject]@{ Name = $_ } ¦ switch ($_) { 1 { 'one' } default { $_ } }; $_`),
  ],
  filter: [
    lines(
      `$_ -<comparer> <small> ¦ $_ -<case><comparer> <word> ¦ $_ ¦ $_ -like <wildcard> ¦ $_ -match <pattern> ¦ $_ -is [int] ¦ 0; 0 ¦ !$_`,
    ),
  ],
  member: [
    lines(
      `Length ¦ Count ¦ ToString ¦ ToUpper ¦ Trim ¦ Year ¦ ToString 'D2' ¦ Replace 'a' 'x' ¦ -MemberName PadLeft -ArgumentList 4, '.' ¦ Split <word>`,
    ),
  ],
  sortKey: [lines(`$_ % 3 ¦ "$_".Length ¦ -$_ ¦ $_ -gt 1 ¦ $x = $_; $x ¦ $null ¦ $_, 1`)],
  sorting: [
    [
      '',
      '',
      ...lines(
        '-Descending ¦ -Unique ¦ -Desc -Unique ¦ -CaseSensitive ¦ -CaseSensitive -Unique ¦ -Stable ¦ -Stable -Descending ¦ -Top 2 ¦ -Bottom 2 ¦ -Top 3 -Descending ¦ -Top 2 -Unique ¦ -Stable -Unique',
      ),
    ],
  ],
  grouping: [
    [
      '',
      '',
      '',
      ...lines(
        '-NoElement ¦ -CaseSensitive ¦ -AsHashTable ¦ -AsHashTable -AsString ¦ -AsHashTable -CaseSensitive ¦ -AsHashTable -NoElement',
      ),
    ],
  ],
  measures: [
    [
      '',
      ...lines(
        '-Sum ¦ -Average ¦ -Maximum ¦ -Min -Max ¦ -Sum -Average -Maximum -Minimum ¦ -AllStats ¦ -StandardDeviation ¦ -Line -Word -Character ¦ -Character -IgnoreWhiteSpace',
      ),
    ],
  ],
  objectStage: [
    lines(`% <field> ¦ % { $_.<field> } ¦ % { "$($_.Name)=$($_.Free)" } ¦ ? <field> ¦ where -Not <field> ¦ ? <field> -<case><comparer> <operand> ¦ ? <field> -like <wildcard>
    Where-Object -Property <field> -match -Value <pattern> ¦ ? { $_.Free -lt 20 } ¦ select <field> ¦ select <field>, <column> ¦ select -Property @(<column>; <field>)
    <picker> <field> ¦ <picker> -Property <field> -Unique ¦ <picker> -ExpandProperty <field> ¦ ? <field> -is<not> [<scalar>]
    select <field> -Unique ¦ select -ExpandProperty <field> ¦ select -Expand <field> -Unique ¦ <picker> ¦ Sort-Object <field> <sorting> ¦ Sort-Object <field> <sorting>
    Sort-Object <field>, <field> <sorting> ¦ Sort-Object @{ Expression = 'Kind'; Descending = $true }, @{ e = { $_.Free }; Ascending = $true } <sorting> ¦ Sort-Object <sorting>
    group <field> <grouping> ¦ group <field> <grouping> ¦ group <field>, <field> ¦ measure <field> <measures> ¦ measure <field>, <field> <measures> ¦ measure { $_.Free * 2 } <measures>`),
  ],
  operand: [lines(`12 ¦ '12' ¦ ssd ¦ 'SSD' ¦ $null ¦ 80 ¦ 1, 12 ¦ <plain>`)],
  column: [
    lines(
      `<field> ¦ @{ Name = 'N'; Expression = { <each> } } ¦ @{ n = 'Twice'; e = { $_.Free + $_.Free } } ¦ @{ Label = 'L'; Expression = '<name of column>' } ¦ { $_.Name } ¦ K* ¦ *d`,
    ),
  ],
  'name of column': [words('Name kind Nope')],
  entryStage: [
    lines(
      `% { "$($_.Key)=$($_.Value)" } ¦ Sort-Object Value -Descending ¦ select Name, Value ¦ ? Value -gt 12 ¦ % { "$_" } ¦ ConvertTo-Json -Compress`,
    ),
  ],
  listCall: [
    lines(`<held>.ForEach({ <each> }) ¦ <held>.ForEach{ <each> } ¦ <held>.Where({ <filter> }) ¦ <held>.Where{ <filter> }.ForEach{ <each> } ¦ <held>.Where({ <filter> }, <how many>)
    <objects>.ForEach('<name of column>') ¦ <held>.ForEach([<scalar>]) ¦ <held>.ForEach('ToString') ¦ <values>.ForEach('Length') ¦ $words.ForEach('Replace', 'p', <word>)`),
  ],
  held: [['(<source>)', '<values>']],
  'how many': [lines(`'<picking>' ¦ '<picking>', <count>`)],
  picking: [words('Default First Last SkipUntil Until Split')],
  result: [
    lines(
      `(<pipeline>) ¦ (<pipeline>) ¦ @(<pipeline>) ¦ <listCall> ¦ ($disks | group <field>)[0] ¦ ($disks | group Kind)[0].Group ¦ ($list | measure <measures>)`,
    ),
  ],
  use: [
    lines(`"$(<result>)" ¦ <result> -join ',' ¦ <result>.Count ¦ <result>.<field> ¦ <result>[<small>] ¦ [bool]<result> ¦ <result> -<comparer> <plain> ¦ <result> + <plain>
    <result>.Sum ¦ <result> -is [array] ¦ [string[]]<result> ¦ <result> | ConvertTo-Json -Compress ¦ $disks | select * -ExcludeProperty <field>, K* ¦ <result> ?? 'none'`),
  ],
}

const CONVERSIONS: Grammar = {
  json: [
    lines(`<data> | ConvertTo-Json <style> ¦ ConvertTo-Json <data> <style> ¦ ConvertFrom-Json '<document>' <reading> ¦ '<document>' | ConvertFrom-Json <reading>
    '<document>', '<document>' | ConvertFrom-Json ¦ '[1,', '<document>]' | ConvertFrom-Json ¦ '<document>' | ConvertFrom-Json | ConvertTo-Json <style>
    <data> | ConvertTo-Json -Depth 5 | ConvertFrom-Json`),
  ],
  data: [
    lines(
      `<data> ¦ (<data>, <data>) ¦ (,<data>) ¦ @{ a = <data> } ¦ ([ordered]@{ b = <data>; 'a b' = <data> }) ¦ ([pscustomobject]@{ x = <data>; y = <data> })`,
    ),
    lines(
      `<number> ¦ <word> ¦ <word> ¦ <char> ¦ $null ¦ $true ¦ <date> ¦ ([version]'1.2.3') ¦ ([dayofweek]2) ¦ $user ¦ $rows ¦ $mixed ¦ @() ¦ @{} ¦ '< href="x">&''/\\'`,
    ),
  ],
  style: [
    [
      '',
      ...lines(
        '-Compress ¦ -Compress ¦ -Depth <count> ¦ -AsArray -Compress ¦ -EnumsAsStrings ¦ -EscapeHandling EscapeHtml ¦ -EscapeHandling EscapeNonAscii',
      ),
    ],
  ],
  reading: [
    [
      '',
      '',
      ...lines(
        '-AsHashtable ¦ -NoEnumerate ¦ -Depth 1 ¦ -DateKind String ¦ -DateKind Utc ¦ -DateKind Local',
      ),
    ],
  ],
  document: [
    lines(
      `<document> ¦ [<document>, <document>] ¦ [<document>,] ¦ {"a":<document>, <json key> : <document>} ¦ { <json key>: <document> /* c */ }`,
    ),
    words(String.raw`1 -0 1.0 2.5e3 1E-7 9223372036854775808 true false null "" "a" "\u00e9\n\/" "\ud83d\ude00" "\ud83d" "\q" [] {} "2024-03-05" "2024-03-05T01:02:03"
    "2024-07-05T01:02:03.25Z" "2024-03-05T01:02:03-07:00" "/Date(86400000)/" ''x'' nul`),
  ],
  'json key': [words('"a" "A" "b" "" c "1" "é" "Count"')],
  localisation: [
    [
      "ConvertFrom-StringData @'\n<pair>\n<pair>\n<pair>\n'@",
      '# culture="de-DE"\r\nConvertFrom-StringData -StringData @\'\r\n<pair>\r\n<pair>\r\n\'@\r\n',
      "@'\n<pair>\n<pair>\n'@ | ConvertFrom-StringData",
      "@{ texts = ConvertFrom-StringData '<pair>' }",
      "ConvertFrom-StringData '<pair>'\nConvertFrom-StringData '<pair>'",
    ],
  ],
  pair: [
    [
      '<pair name> = <message>',
      '  <pair name>=<message><message> ',
      '<pair name> = <message> <message>',
      '<pair name> =',
      '# <message>',
      '',
    ],
  ],
  'pair name': [lines('a ¦ B ¦ Title ¦ Error_1 ¦ two words ¦ größe ¦ c ¦ d ¦ 10 ¦ x.y')],
  message: [
    words(
      String.raw`Hello {0} a=b "q" $x # é \n \t \\ \u00e9 \x41 \101 \cA \. \{ 日本 % C:\\temp \d`,
    ),
  ],
  helper: [
    lines(`Split-Path '<path>' <part of path> ¦ Split-Path '<path>' <part of path> ¦ '<path>', '<path>' | Split-Path <part of path> ¦ [IO.Path]::<path method>('<path>')
    [IO.Path]::<path method>('<path>') ¦ [System.IO.Path]::ChangeExtension('<path>', <extension>) ¦ [IO.Path]::<joiner>('<path>', '<path>')
    [IO.Path]::<joiner>('<path>', <argument>, '<path>') ¦ [IO.Path]::GetRelativePath('/<path>', '/<path>') ¦ <coder>('<markup><markup><markup>') ¦ <coder>('<markup><markup>') ¦ <coder>(<argument>)
    ConvertFrom-StringData '<pair>' ¦ 'a: <message>' | ConvertFrom-StringData -Delimiter ':'`),
  ],
  path: [
    [
      '<segment>',
      '/<segment>',
      '<segment>/<segment>',
      '/<segment>/<segment>',
      '/<segment>/<segment>/<segment>',
      '<segment>\\<segment>',
      '<segment>/',
    ],
  ],
  segment: [
    [...words('a srv b.txt app.tar.gz .profile x. .. . é [1] * ~'), 'a', 'b.txt', 'my file', ''],
  ],
  'part of path': [
    ['', ...words('-Parent -Leaf -Leaf -LeafBase -Extension -IsAbsolute -NoQualifier -Qualifier')],
  ],
  'path method': [
    words(`GetFileName GetFileNameWithoutExtension GetExtension GetDirectoryName GetPathRoot HasExtension IsPathRooted IsPathFullyQualified
    TrimEndingDirectorySeparator EndsInDirectorySeparator`),
  ],
  extension: [words(`'.zip' 'zip' '' $null`)],
  joiner: [words('Combine Join')],
  coder: [
    words(`[uri]::EscapeDataString [uri]::UnescapeDataString [uri]::EscapeUriString [Net.WebUtility]::UrlEncode [Net.WebUtility]::UrlDecode [Net.WebUtility]::HtmlEncode
    [System.Net.WebUtility]::HtmlDecode [Web.HttpUtility]::UrlEncode [Web.HttpUtility]::UrlDecode [Web.HttpUtility]::HtmlEncode [Web.HttpUtility]::HtmlDecode
    [Web.HttpUtility]::HtmlAttributeEncode [Security.SecurityElement]::Escape`),
  ],
  markup: [
    [
      ' ',
      ...words(
        `a Z9 é ÿ € 😀 & < > " '' + ~ *!() /?#[]@ $,;= {|}^ % %20 %2b %C3%A9 %E2%82 %AC %F0%9F%98%80 %ff %u20ac &amp; &lt; &euro; &Yuml; &#65; &#x1F600; &#xD800; &nope; &amp`,
      ),
    ],
  ],
  exact: [
    lines(`$f = '<layout>'; [datetime]::ParseExact(<moment>.ToString($f), $f, $null) ¦ $f = '<layout>'; [datetime]::ParseExact(<moment>.ToString($f), $f, <provider>)
    $f = '<layout>'; [datetime]::ParseExact(<moment>.ToString($f), $f, $null, <styles>) ¦ [datetime]::ParseExact(<moment>.ToString('<layout>'), '<layout>', $null)
    [datetime]::ParseExact('<digits><digits>', '<unit of layout><unit of layout>', $null) ¦ [datetime]::ParseExact('<digits>', [string[]]('yyyy', 'MMdd', 'H\\:mm'), $null, <styles>)`),
  ],
  moment: [
    lines(
      `<date> ¦ <date> ¦ <date>.ToUniversalTime() ¦ <date>.AddHours(<small>).AddMonths(<small>)`,
    ),
  ],
  layout: [
    [
      ...lines(`yyyyMMdd ¦ yyyy-MM-dd HH:mm:ss ¦ dd.MM.yy ¦ M/d/yyyy h:mm tt ¦ yyyy-MM-ddTHH:mm:ss.fffZ ¦ yyyy-MM-ddTHH:mm:ss.FFFK ¦ yyyyMMddHHmmss.0Z ¦ ddd, dd MMM yyyy HH:mm:ss zzz
      dddd d MMMM yyyy ¦ yyyy "at" H\\h`),
      ...'dDfFgGmorRstTuy',
      ...Array<string>(8).fill('<unit of layout><gap><unit of layout><gap><unit of layout>'),
    ],
  ],
  'unit of layout': [
    words('yyyy yy y MM M MMM MMMM dd d ddd dddd HH H hh h mm m ss s fff FF tt t z zz zzz K'),
  ],
  gap: [['', ' ', ' ', '-', '/', ':', '.', ', ']],
  digits: [words('1 02 12 13 31 2024 0229 00 24 59 7:05 +01 -0530 Z may MON PM')],
  provider: [
    lines(
      `[cultureinfo]::InvariantCulture ¦ [Globalization.CultureInfo]::CurrentCulture ¦ [cultureinfo]'en-GB'`,
    ),
  ],
  styles: [
    lines(`'None' ¦ 'AssumeUniversal' ¦ 'AssumeLocal' ¦ 'AdjustToUniversal' ¦ 'RoundtripKind' ¦ 'AssumeLocal, AdjustToUniversal'
    [Globalization.DateTimeStyles]::AssumeUniversal -bor [Globalization.DateTimeStyles]::AdjustToUniversal`),
  ],
}

export const EXTENDED_RULES: Grammar = { ...STATEMENTS, ...PIPELINES, ...CONVERSIONS }
