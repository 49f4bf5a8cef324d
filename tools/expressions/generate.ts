// Seeded expressions, templates and data files. None holds a command that the sandbox lacks.
import type { Random } from '../random.js'
import { EXTENDED_RULES } from './extended.js'
import { derive, lines, words, type Grammar } from './grammar.js'
import type { Question } from './oracle.js'
import { zoneQuestion } from './zones.js'

const GRAMMAR: Grammar = {
  small: [words('0 0 1 1 2 2 3 4 5 7 10 -1 -2')],
  number: [
    words(
      '0 1 2 -3 10 49 97 255 2.5 0.1 -1.5 1e3 2.0 7d 1.50d 5l 3uy 2s 4u 6n 1kb 0x10 2147483647 (1/3) 1e21 ([float]0.1) $n $big $price',
    ),
  ],
  numeral: [
    lines(`'2' ¦ '10' ¦ '-3' ¦ '2.5' ¦ ' 7 ' ¦ '0x10' ¦ '1kb' ¦ '1e2' ¦ '1,000' ¦ '1,5.5' ¦ '1.50' ¦ '007' ¦ '5000000000' ¦ '1d' ¦ '.5'
    '0xFFFFFFFF' ¦ '#ff' ¦ '5-' ¦ 'NaN' ¦ '-Infinity' ¦ '1e999' ¦ '9,000,000,000' ¦ '+4' ¦ '300' ¦ '1.2.3' ¦ '' ¦ ' ' ¦ '0' ¦ '1l' ¦ '0b11'`),
  ],
  word: [
    lines(`'' ¦ 'a' ¦ 'A' ¦ 'b' ¦ ',' ¦ '-' ¦ ' ' ¦ 'o' ¦ 'l' ¦ 'abc' ¦ 'ABC' ¦ 'aAbB' ¦ 'a-b-c' ¦ 'a,,b, c,' ¦ '  x y ' ¦ 'Hello, World' ¦ 'Straße'
    'été' ¦ 'ÉTÉ' ¦ 'é' ¦ 'ß' ¦ 'İstanbul ıI' ¦ 'ΟΔΟΣ' ¦ '日本語' ¦ "a\`r\`nb" ¦ "\`n" ¦ "a\`tb" ¦ "e\`u{301}" ¦ "a\`0b" ¦ '😀x' ¦ 'true' ¦ 'False' ¦ '2024-03-05'
    '1:30' ¦ '1.2.3' ¦ 'Monday' ¦ ', ' ¦ '_x' ¦ $name ¦ $empty ¦ $path ¦ $secret`),
  ],
  char: [lines(`([char]'a') ¦ ([char]'B') ¦ ([char]'1') ¦ ([char]',') ¦ ([char]'é') ¦ ([char]0)`)],
  pattern: [
    lines(
      String.raw`'a' ¦ 'B' ¦ '' ¦ '.' ¦ '^' ¦ '$' ¦ '\s+' ¦ '\W' ¦ '(\w)(\w)' ¦ '(?<d>\d+)' ¦ '[aeiou]' ¦ '(-)' ¦ ',' ¦ 'a|b' ¦ '^\w+$' ¦ '\b' ¦ '(x)?b' ¦ '('`,
    ),
  ],
  wildcard: [lines(`'*' ¦ '?' ¦ 'a*' ¦ '*b*' ¦ '[a-h]*' ¦ '*.EXE' ¦ '1*' ¦ '' ¦ '*e' ¦ 'a?b*'`)],
  replacement: [lines(`'' ¦ 'x' ¦ '$1' ¦ '$2$1' ¦ '«$0»' ¦ '\${d}' ¦ '$$' ¦ $n ¦ $null`)],
  format: [
    lines(
      `'{0}' ¦ '{0}|{1}' ¦ '{0,6}' ¦ '{0,-6}|' ¦ '{0:N1}' ¦ '{0:D3}' ¦ '{0:X}' ¦ '{0:yyyy-MM}' ¦ '{1}{0}' ¦ '{{0}}' ¦ '{0:P0}'`,
    ),
  ],
  type: [
    words(`int long double decimal byte sbyte int16 uint32 uint64 float bigint string string char bool datetime timespan version int[] string[]
    char[] double[] bool[] byte[] object[] version[] array object hashtable System.String dayofweek`),
  ],
  case: [['', '', 'c', 'i']],
  comparer: [words('eq ne lt le gt ge contains notcontains in notin')],
  arithmetic: [words('+ + + - - * / % -band -bor -bxor -shl -shr')],
  comparison: [
    words(
      'Ordinal OrdinalIgnoreCase InvariantCulture InvariantCultureIgnoreCase CurrentCulture CurrentCultureIgnoreCase',
    ),
  ],
  how: [
    lines(`[StringComparison]::<comparison> ¦ [StringComparison]::<comparison> ¦ '<comparison>'`),
  ],
  options: [
    lines(
      `[StringSplitOptions]::RemoveEmptyEntries ¦ [StringSplitOptions]::None ¦ [StringSplitOptions]::TrimEntries ¦ 'RemoveEmptyEntries' ¦ 'RemoveEmptyEntries, TrimEntries' ¦ 3`,
    ),
  ],
  separator: [
    lines(
      `<word> ¦ ',' ¦ '-' ¦ <char> ¦ [char[]]', ' ¦ [string[]](', ', ',') ¦ (',', '-') ¦ $null ¦ 44`,
    ),
  ],
  needle: [lines(`<word> ¦ <word> ¦ 'a' ¦ 'b' ¦ <char> ¦ <argument>`)],
  place: [lines(`<small> ¦ <small> ¦ <small> ¦ <small> ¦ <small> ¦ <argument>`)],
  argument: [lines('<number> ¦ <numeral> ¦ <word> ¦ <char> ¦ $null ¦ $true ¦ $words ¦ <small>')],
  property: [
    words(
      `Name name Age Tags Address Host Id Ports Manager Nope Count Length a b Year Days Major Rank value__ Ticks 1 'Name' $name`,
    ),
  ],
  key: [words(`a b A Name Count 'x' 1 'Host'`)],
  stringCall: [
    lines(`ToUpper() ¦ ToLower() ¦ ToUpperInvariant() ¦ ToLowerInvariant() ¦ Trim() ¦ TrimStart() ¦ TrimEnd(<needle>) ¦ Trim(<needle>) ¦ Trim(<needle>, <needle>)
    Substring(<place>) ¦ Substring(<place>, <place>) ¦ Remove(<place>) ¦ Remove(<place>, <place>) ¦ Insert(<place>, <argument>) ¦ PadLeft(<small>)
    PadRight(<small>, <needle>) ¦ Replace(<needle>, <needle>) ¦ Replace(<word>, <word>, <how>) ¦ ToString() ¦ Normalize('FormD') ¦ ReplaceLineEndings(<word>)`),
  ],
  otherCall: [
    lines(`Contains(<needle>) ¦ Contains(<needle>, <how>) ¦ StartsWith(<needle>) ¦ StartsWith(<word>, <how>) ¦ EndsWith(<needle>) ¦ EndsWith(<needle>, <how>)
    IndexOf(<needle>) ¦ IndexOf(<needle>, <place>) ¦ IndexOf(<needle>, <how>) ¦ IndexOf(<needle>, <small>, <small>) ¦ IndexOf(<word>, <small>, <how>)
    LastIndexOf(<needle>) ¦ LastIndexOf(<needle>, <place>) ¦ LastIndexOf(<needle>, <how>) ¦ LastIndexOf(<needle>, <small>, <small>) ¦ IndexOfAny(<needle>)
    LastIndexOfAny(<word>) ¦ Equals(<argument>) ¦ Equals(<needle>, <how>) ¦ CompareTo(<argument>) ¦ Split() ¦ Split(<separator>) ¦ Split(<separator>, <options>)
    Split(<separator>, <place>) ¦ Split(<separator>, <small>, <options>) ¦ ToCharArray() ¦ ToCharArray(<small>, <small>) ¦ Chars(<place>)`),
  ],
  anyCall: [
    lines(`<stringCall> ¦ <otherCall> ¦ ToString() ¦ ToString('N1') ¦ ToString('D3') ¦ ToString(<argument>) ¦ Contains(<argument>) ¦ IndexOf(<argument>)
    ContainsKey(<word>) ¦ ContainsValue(<argument>) ¦ Equals(<atom>) ¦ CompareTo(<atom>) ¦ Item(<word>)`),
  ],
  string: [
    lines(`<word> ¦ <word> ¦ <string>.<stringCall> ¦ (<string> + <value>) ¦ "x$(<value>)y" ¦ ([string]<value>) ¦ (<value> -join <word>) ¦ (-join <value>)
      (<string> -<case>replace <pattern>, <replacement>) ¦ (<format> -f <value>) ¦ (<format> -f <value>, <value>) ¦ (<word> * <small>)`),
    ['<word>'],
  ],
  date: [
    lines(`<date> ¦ <date>.Add<unit>(<place>) ¦ <date>.AddDays(<number>) ¦ <date>.Date ¦ (<date> + <span>) ¦ (<date> - <span>) ¦ <date>.ToUniversalTime()
      (Get-Date <date> -Day <small> -Month 2) ¦ (Get-Date -Date <date> -Hour <small> -Millisecond 5 -AsUTC) ¦ [datetime]::new(2024, <small>, <small>)`),
    lines(
      `([datetime]'2024-03-05 14:07:09') ¦ ([datetime]'2024-01-31') ¦ ([datetime]'2021-01-03T01:02:03.7Z') ¦ ([datetime]'12/31/1999 23:59')`,
    ),
  ],
  unit: [words('Years Months Days Hours Minutes Seconds Milliseconds Microseconds Ticks')],
  span: [
    lines(`<span> ¦ (<date> - <date>) ¦ (<span> * <number>) ¦ (<span> / <number>) ¦ (-<span>) ¦ <span>.Duration() ¦ <date>.TimeOfDay ¦ <span>.Add(<argument>)
      [timespan]::From<spanUnit>(<argument>) ¦ [timespan]::new(<small>, <small>, <small>)`),
    lines(
      `([timespan]'1.02:03:04') ¦ ([timespan]'0:30') ¦ ([timespan]'-3:00:00.5') ¦ ([timespan]5)`,
    ),
  ],
  spanUnit: [words('Days Hours Minutes Seconds Milliseconds')],
  time: [
    lines(`<date> ¦ <span> ¦ <date>.<dateMember> ¦ <date>.<dateMember> ¦ <span>.<spanMember> ¦ <date>.DayOfWeek ¦ <date>.Subtract(<atom>)
    (Get-Date <date> -Format <dateFormat>) ¦ (Get-Date <date> -UFormat '%<unix>-%<unix>') ¦ [datetime]::DaysInMonth(2024, <place>)`),
  ],
  dateMember: [
    words(`Year Month Day Hour Minute Second Millisecond Microsecond DayOfYear Ticks Kind DateTime ToString() ToString(<dateFormat>)
    ToShortDateString() ToLongDateString() ToShortTimeString() ToLongTimeString() ToFileTime() ToLocalTime() IsDaylightSavingTime()`),
  ],
  spanMember: [
    words(
      `Days Hours Minutes Seconds Milliseconds Microseconds Ticks Total<spanUnit> ToString() ToString('g') Negate() Multiply(<argument>) Divide(<atom>)`,
    ),
  ],
  dateFormat: [words(`'yyyy-MM-dd' 'o' 'D' 'g' 'HH:mm' 'FileDateTime' ''`)],
  unix: [[...'AaBbCcDdeFGgHhIjklMmnpRrSsTtUuVWwXxYyZ%q']],
  part: [
    lines(
      `a ¦ 'b/' ¦ '/c' ¦ 'd\\e' ¦ 007 ¦ '' ¦ $name ¦ $words ¦ $null ¦ '..' ¦ $price ¦ x.txt ¦ "$name.log" ¦ $name/x`,
    ),
  ],
  static: [
    lines(`[string]::Join(<word>, <value>) ¦ [string]::Join(<word>, <atom>, <atom>) ¦ [string]::Join(',', <atom>, <atom>, <atom>) ¦ [string]::Concat(<value>)
    [string]::Concat(<atom>, <atom>) ¦ [string]::Format(<format>, <value>) ¦ [string]::Format(<format>, <atom>, <atom>) ¦ [string]::IsNullOrEmpty(<value>)
    [string]::IsNullOrWhiteSpace(<atom>) ¦ [string]::Compare(<needle>, <needle>) ¦ [string]::Compare(<word>, <word>, $true) ¦ [string]::Compare(<word>, <word>, <how>)
    [string]::CompareOrdinal(<word>, <word>) ¦ [string]::Equals(<needle>, <needle>) ¦ [string]::Equals(<needle>, <needle>, <how>) ¦ [string]::new(<needle>, <small>)
    [regex]::Escape(<atom>) ¦ [convert]::To<convertible>(<atom>) ¦ [convert]::To<convertible>(<numeral>) ¦ [convert]::To<convertible>(<argument>, <base>)
    [convert]::ToString(<argument>, <base>) ¦ [convert]::ToBase64String(<list>) ¦ [convert]::ToHexString(<list>) ¦ [convert]::FromBase64String(<needle>)
    [convert]::FromHexString(<numeral>) ¦ [math]::<math>(<argument>) ¦ [math]::<math>(<argument>, <argument>) ¦ [char]::<charTest>(<needle>)
    [int]::Parse(<numeral>) ¦ [double]::Parse(<numeral>) ¦ [decimal]::Parse(<numeral>) ¦ [version]::new(<small>, <small>)
    (Join-Path <part> <part>) ¦ (Join-Path -ChildPath <part> <part> <part>)`),
  ],
  convertible: [
    words(
      'Int32 Int32 Int64 Byte SByte Int16 UInt32 UInt64 Double Single Decimal Boolean Char String',
    ),
  ],
  base: [words('2 8 10 16 16')],
  math: [words('Abs Round Round Floor Max Min Pow Sqrt Sign Truncate')],
  charTest: [
    words(
      'IsDigit IsLetter IsUpper IsLower IsWhiteSpace IsPunctuation IsLetterOrDigit ToUpperInvariant',
    ),
  ],
  list: [
    lines(`<list> ¦ @(<value>) ¦ (<value>, <value>) ¦ (,<value>) ¦ @(<value>; <value>) ¦ (<list> + <value>) ¦ (<list> * <place>) ¦ (<bound>..<bound>)
      (<value> -<case>split <pattern>) ¦ (<string> -split <pattern>, <small>) ¦ (<string> -split <word>, 0, 'SimpleMatch') ¦ (-split <value>) ¦ ([char[]]<word>)`),
    lines(
      `$list ¦ $words ¦ $mixed ¦ $rows ¦ $none ¦ @() ¦ @(0) ¦ (1, 2) ¦ ('a', 'B') ¦ ([int[]](3, 1)) ¦ ([string[]]('x', 'Y')) ¦ $user.Tags`,
    ),
  ],
  bound: [lines(`<small> ¦ <small> ¦ <small> ¦ 'a' ¦ 'e' ¦ '3' ¦ 2.5 ¦ $null ¦ ([char]'c')`)],
  table: [
    lines(`<table> ¦ @{ <key> = <value> } ¦ ([ordered]@{ <key> = <value>; <key> = <value> }) ¦ ([pscustomobject]@{ <key> = <value>; <key> = <value> })
      @{ a = if (<atom>) { <value> } else { 1 } }`),
    lines(
      `$user ¦ $rows[0] ¦ @{} ¦ @{ a = 1 } ¦ ([ordered]@{ b = 2; a = 'x' }) ¦ ([pscustomobject]@{ a = 1.5 })`,
    ),
  ],
  view: [
    lines(
      `([ordered]@{ b = 2; a = 'x' }).<part of table> ¦ @{ a = <atom> }.<part of table> ¦ @{}.Keys`,
    ),
  ],
  'part of table': [words('Keys Values')],
  atom: [
    lines(
      `<number> ¦ <number> ¦ <numeral> ¦ <word> ¦ <word> ¦ <char> ¦ $null ¦ $true ¦ $false ¦ <list> ¦ <table> ¦ <date> ¦ <span> ¦ ([version]'1.2.3') ¦ ([dayofweek]2)`,
    ),
  ],
  index: [
    lines(`<small> ¦ <small> ¦ <small>, <small> ¦ <small>..<small> ¦ <argument> ¦ 'a' ¦ 'a', 0`),
  ],
  value: [
    lines(`<atom> ¦ <atom> ¦ <atom> ¦ <string> ¦ <list> ¦ (<operation>) ¦ (<operation>) ¦ (<operation>) ¦ $(<value>) ¦ $(<value>; <value>) ¦ <view>
      $(if (<value>) { <value> } else { <value> })`),
    ['<atom>'],
  ],
  operation: [
    lines(`<value> <arithmetic> <value> ¦ <value> <arithmetic> <value> ¦ <value> -<case><comparer> <value> ¦ <value> -<case><comparer> <value>
    <argument> <arithmetic> <argument> ¦ <argument> -<case><comparer> <argument> ¦ <word> -<case><comparer> <word> ¦ <value> -<logic> <value>
    <value> -<case><not>like <wildcard> ¦ <value> -<case><not>match <pattern> ¦ <value> -<case>replace <pattern>, <replacement> ¦ <value> -replace <value>
    <string> -match <pattern> ? $Matches : 0 ¦ <value> -join <value> ¦ <value> ?? <value> ¦ <value> ? <value> : <value> ¦ <value> -is<not> [<type>]
    <value> -as [<type>] ¦ [<type>]<value> ¦ [<type>]<numeral> ¦ [pscustomobject]<value> ¦ <unary> <value> ¦ (<value>)[<index>] ¦ <list>[<index>] ¦ <string>[<index>]
    (<value>).<property> ¦ <table>.<property> ¦ <list>.<property> ¦ (<value>)?.<property> ¦ (<value>).<anyCall> ¦ <string>.<stringCall> ¦ <string>.<otherCall>
    <string>.<otherCall> ¦ <static> ¦ <static> ¦ <static> ¦ <time> ¦ <time> ¦ <string> ¦ <list> ¦ @($(if (<atom>) { <value> }))
    $(if (<atom>) { <value> }) <taker> <atom>`),
  ],
  taker: [words('+ -like -replace -split -join -contains -eq -f ??')],
  logic: [words('and or xor')],
  not: [['', 'not']],
  unary: [words('- + ! -not -bnot -join')],

  template: [
    [
      '<piece><piece>',
      '<piece><piece><piece><piece>',
      '<piece><piece><piece><piece><piece><piece>',
    ],
  ],
  piece: [['<prose>', '<prose>', '<variable>', '<variable>', '$(<value>)', '$(<operation>)']],
  prose: [
    [
      ...words(
        '. : :: [0] .Name ? _ - $ ( ) { } @( # \' " "" \\ % é `n `t `$ `` `0 `x `u{263A} ‘ ’ ;',
      ),
      ' ',
      ' ',
      '\n',
      '\r\n',
      ' $ ',
      'Dear ',
      '`\n',
    ],
  ],
  variable: [
    [
      ...words(
        '$name $NAME ${name} $n $big $price $flag $nothing $secret $größe $list $none $words $mixed $user $rows $nope $true $null',
      ),
      ...words('$local:name $script:nope $variable:n ${private:name} $()'),
      '${a b}',
    ],
  ],

  file: [
    [
      '@{ <entry> }',
      '# A comment\n@{\n  <entry>\n  <entry> # why\n\n  <entry>\n}\n',
      '@{ <entry>; <entry>; }',
    ],
  ],
  entry: [
    [
      '<name> = <datum>',
      '<name>=<datum>',
      '<name> =\n    <datum>',
      '<name> = <datum>, <datum>',
      '<name> = ,<datum>',
    ],
  ],
  name: [
    words(`a B Version 'x-y' "q" 1 2.5 007 10 _p Größe 'A.b' if __proto__ Count Keys -1 0x10`),
  ],
  datum: [
    [
      '<datum>',
      '<datum>',
      '@(<datum>)',
      '@(<datum>, <datum>)',
      '@(\n<datum>\n<datum>; <datum>,\n<datum>)',
      '(<datum>)',
      '(<datum>, <datum>)',
      '$(<datum>)',
      '@{ <entry> }',
      '@{ <entry>\n<entry> }',
      '<sign><literal>',
      '[<scalar>]<literal>',
      '"x$(<literal>)"',
    ],
    ['<literal>', '<literal>', '<literal>', '@()', '@{}'],
  ],
  sign: [['-', '+', '!', '-not ', '- ']],
  scalar: [words('int string bool double long decimal char')],
  literal: [
    [
      ...words(
        `1 -2 0 1.50 1e3 0xFF 2kb 5000000000 1.10d 7l $true $FALSE $null 'a' '' 'it''s' "b\`n" "q""q" "\`$x" '5' ‘typographic’ "$true" '日本'`,
      ),
      "@'\nhere $x\n'@",
      '@"\r\n a`tb\r\n"@',
      "'two\nlines'",
    ],
  ],
}

const EXTENDED = { ...GRAMMAR, ...EXTENDED_RULES }

const CULTURES = ['de-DE', 'fr-FR', 'en-US']

/** In ExpandString, a `switch` leaves `$_` empty, which docs/differences.md lists. */
function report(random: Random): string {
  const source = derive(EXTENDED, 'report', random.int(0, 1), random)
  return source.includes('switch') && source.includes('$_') ? report(random) : source
}

export const GENERATORS = {
  expressions: (random: Random): Question => ({
    op: 'eval',
    source: derive(GRAMMAR, 'operation', random.pick([0, 0, 1, 1, 2]), random),
    ...(random.chance(0.1) && { culture: random.pick(CULTURES) }),
  }),
  templates: (random: Random): Question => ({
    op: 'expand',
    source: derive(GRAMMAR, 'template', random.int(0, 1), random),
  }),
  extended: (random: Random): Question => ({
    op: 'eval',
    profile: 'extended',
    source: derive(EXTENDED, 'script', random.pick([0, 1, 1, 2]), random),
    ...(random.chance(0.1) && { culture: random.pick(CULTURES) }),
    ...(random.chance(0.1) && { timeZone: 'America/New_York' }),
  }),
  reports: (random: Random): Question => ({
    op: 'expand',
    profile: 'extended',
    source: report(random),
  }),
  localized: (random: Random): Question => ({
    op: 'localized',
    source: derive(EXTENDED, 'localisation', 1, random),
  }),
  zones: zoneQuestion,
  data: (random: Random): Question => ({
    op: 'data',
    source: derive(GRAMMAR, 'file', random.int(0, 3), random),
  }),
}
