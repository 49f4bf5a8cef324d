import { describe, test } from 'vitest'
import { expectMarked, markedCases, raw } from './marked.js'

const cases = (table: Record<string, string>) => markedCases('run.sh', 'shell-injection', table)

describe('how PowerShell is started', () =>
  cases({
    'behind sudo and env': raw`sudo -E env A=1 pwsh -c "gi «$1»"`,
    'installing it': raw`sudo snap install powershell $1`,
    'in a container': raw`docker run --rm example.com/powershell pwsh -c "gi «$1»"`,
    'a file in a container': raw`docker run --rm example.com/powershell pwsh -File a.ps1 "$1"`,
    'over ssh': raw`ssh host "powershell -Command gi '«$1»'"`,
    'from WSL': raw`/mnt/c/Windows/System32/WindowsPowerShell/v1.0/powershell.exe start "«$1»"`,
    'a file': raw`exec pwsh "$(dirname "$0")/a.ps1" "$@"`,
    'with arguments as values': raw`pwsh -CommandWithArgs 'gi $args[0]' "$1"`,
    'words in a variable': raw`PS="pwsh -NoProfile -c"; $PS "gi «$1»"`,
    'an array': raw`args=(-NoProfile -Command "gi $1"); pwsh "«§{args[@]}»"`,
    'an array for a file': raw`args=(-File a.ps1); args+=("$1"); pwsh "§{args[@]}"`,
    'a here-document': raw`pwsh -Command - <<EOF
gi '«$1»'; \$x = 1
EOF`,
    'a quoted here-document': raw`pwsh <<-'EOF'
	gi $1
	«:unsafe-iex:iex (Read-Host)»
	EOF`,
    'a here-document in a substitution': raw`code=$(cat <<EOF
gi '$1'
EOF
)
pwsh -c "«$code»"`,
    'data on standard input': raw`echo "$1" | pwsh -c '$input | gi'`,
    'code on standard input': raw`printf 'gi %s\n' "«$1»" | pwsh -`,
    'a here-string': raw`pwsh <<< "gi «$1»"`,
    encoded: raw`b=$(printf %s "gi '$1'" | iconv -t UTF-16LE | base64 | tr -d '\n'); pwsh -enc "«$b»"`,
    'an encoded constant': raw`b=$(echo Get-Date | iconv -t UTF-16LE | base64 -w 0); pwsh -enc "$b"`,
    'a script that it writes': raw`echo "gi '" > a.ps1; echo "«$1»'" >> a.ps1; echo "$1" > a.txt; pwsh a.ps1`,
    'another sh': raw`bash -c 'pwsh -c "gi «$1»"' _ "$1"`,
    'a group that is timed': raw`time { pwsh -c "gi «$1»"; }`,
    'a path that is looked up': raw`$(command -v pwsh) -c "gi «$1»"`,
    'a look-up starts nothing': raw`echo "$1" | command -v pwsh; echo "«$1»" | command pwsh -`,
    'a bracket in quotes, in arithmetic': raw`n=$(( $(echo '(' | wc -m) - 1 )); pwsh -c "gi $n «$1»"`,
    backticks: raw`v=´pwsh -c "gi «$1»"´`,
    'sh alone is not our field': raw`eval "$1"; sh -c "$2"; pwsh -v`,
    'a comment': raw`# pwsh -c "$1"`,
  }))

describe('values', () =>
  cases({
    'constants and the system': raw`m=Pester; pwsh -c "ipmo $m $USER $$ $? §{#1} $((1 + $1)) $(date +%s) $(git rev-parse HEAD)"`,
    'own folder': raw`d=$(cd "$(dirname "$0")" && pwd); pwsh -c "& '«w:$d»/a.ps1'"`,
    'the environment': raw`pwsh -c "gi «§{TARGET:-.}»"`,
    'a default that is never used': raw`t=a; pwsh -c "gi §{t:-$1}"`,
    'a flag': raw`pwsh -c "gi . §{1:+-Verbose}"`,
    read: raw`read -r -p "Name: " name; pwsh -c "gi '«$name»'"`,
    'the lines of a file': raw`while IFS= read -r l; do pwsh -c "gi '«$l»'"; done < list`,
    'file names': raw`for f in *.zip; do pwsh -c "gi '«$f»'"; done`,
    'a list of constants': raw`for m in A B; do pwsh -c "ipmo $m"; done`,
    getopts: raw`while getopts n:v o; do case $o in n) n=$OPTARG;; v) v=-Verbose;; esac; done; pwsh -c "gi «$n» $v"`,
    'a converted path': raw`pwsh -c "gi '«$(wslpath -w "$1")»'"`,
    'the output of a tool': raw`pwsh -c "gi «w:$(tool)»"`,
    'a download': raw`pwsh -c "«:download-and-run:$(curl -s http://example.com/a.ps1)»"`,
    'an integer': raw`declare -i n=$1; pwsh -c "sleep $n"`,
    'a number from printf': raw`n=$(printf %d "$1"); pwsh -c "sleep $n"`,
    "PowerShell's variables left bare": raw`pwsh -c "gci $env:TEMP | ? { $_ -ne $null }"`,
    'a constant that PowerShell reads and runs': raw`CODE=Get-Date pwsh -c 'iex $env:CODE'`,
    'an argument that PowerShell reads and runs': raw`export CODE=$1; pwsh -c 'cls; «:unsafe-iex:iex $env:CODE»'`,
    'a later turn of a loop': raw`x=a; while true; do pwsh -c "gi «$x»"; x=$1; done`,
  }))

describe('checks and escapes', () =>
  cases({
    case: raw`case "$1" in debug|release) ;; *) exit 1 ;; esac; pwsh -c "b $1"`,
    'the arms of a case': raw`case $1 in a) pwsh -c "b $1" ;; *) pwsh -c "b «$1»" ;; esac`,
    'a case that refuses characters': raw`case $1 in ''|*[!0-9]*) exit 1;; esac; pwsh -c "sleep $1"`,
    'a regex': raw`[[ $1 =~ ^[[:alnum:]_-]+$ ]] || { echo no >&2; exit 1; }; pwsh -c "gi '$1'"`,
    'a negated regex, and a function that exits': raw`die() { exit 1; }; n=$1; if [[ ! "$n" =~ ^[0-9]+$ ]]; then die; fi; pwsh -c "sleep $n"`,
    'a regex with no anchor': raw`[[ $1 =~ ^[a-z]+ ]] || exit; pwsh -c "gi '«:weak-allowlist:$1»'"`,
    'a check that does not stop': raw`[[ $1 =~ ^[0-9]+$ ]] || echo no; pwsh -c "sleep «$1»"`,
    'grep, which passes text if one line fits': raw`echo "$1" | grep -Eq '^[0-9]+$' || exit; pwsh -c "sleep «:weak-allowlist:$1»"`,
    'grep, on one line': raw`read n; if ! echo "$n" | grep -qx '[0-9]*'; then exit; fi; pwsh -c "sleep $n"`,
    comparisons: raw`if [ "$1" != a ] && [ "$1" != b ]; then exit; fi; pwsh -c "b $1"`,
    'stripping by tr': raw`n=$(echo "$1" | tr -cd '[:alnum:]'); pwsh -c "gi '$n'"`,
    'stripping by expansion': raw`pwsh -c "gi '§{1//[^a-zA-Z0-9]/}'"`,
    'doubled apostrophes': raw`pwsh -c "gi '«:incomplete-escape:§{1//\'/\'\'}»'"`,
    'doubled by sed': raw`n=$(sed "s/'/''/g" <<< "$1"); pwsh -c "gi '«:incomplete-escape:$n»'"`,
  }))

describe('functions', () =>
  cases({
    'called with constants': raw`ps() { pwsh -c "$*"; }; ps Get-Date; ps gi a`,
    'called with an argument': raw`function ps { local a=$1; shift; pwsh -c "$a «$1»"; }; ps gi "$1"`,
    'called with all arguments': raw`main() { pwsh -c "gi «$2»"; }; main "$@"`,
    'never called': raw`ps() { pwsh -c "«w:$1»"; }`,
    'a result': raw`name() { if [ -f a ]; then echo a; else echo b; fi; }; pwsh -c "gi $(name "$1")"`,
    'a local variable': raw`x=$1; f() { local x=a; }; f; pwsh -c "gi «$x»"`,
    recursion: raw`f() { f "$1"; pwsh -c "gi «$1»"; }; f "$1"`,
  }))

describe('launchers', () =>
  cases({
    "ssh's options": raw`ssh -i "$2" -o A=b "$3" -t "cd /srv && pwsh -c 'gi «$1»'"`,
    'sshpass and a here-document': raw`sshpass -p "$2" ssh host <<EOF
pwsh -c 'gi «$1»'
EOF`,
    'a remote sh is not our field': raw`ssh host "mkdir $1"; pwsh -v`,
    az: raw`az vm run-command invoke -n "$2" --command-id RunPowerShellScript --scripts cls "gi «$1»" --parameters "$3"`,
    'az for sh': raw`az vm run-command invoke --command-id RunShellScript --scripts "ls $1"; pwsh -v`,
    su: raw`su app -c "pwsh -c 'gi «$1»'"`,
    'a script that tee writes': raw`echo "gi «$1»" | sudo tee a.ps1`,
    'a batch file that it writes': raw`cat > a.bat <<EOF
del «$1»
EOF`,
    'a script whose path is in a variable': raw`f="$d/a.ps1"; echo "gi «$1»" >> "$f"`,
    'a script that it copies': raw`cat in.txt > a.ps1; curl https://example.com/b > b.ps1`,
    'a trap that sets itself': raw`f() { trap f INT; pwsh -v; }; f`,
    'a trap': raw`trap 'pwsh -c "gi «$x»"' EXIT; x=$1`,
  }))

describe('what is not followed', () =>
  cases({
    'a sourced file may set any variable': raw`a=1; readonly b=1; . ./missing; pwsh -c "gi «w:$a» $b"`,
    "the system's files leave ours alone": raw`a=1; . /etc/os-release; pwsh -c "gi $a"`,
    'evaluated output': raw`a=1; eval "$(tool)"; pwsh -c "gi «w:$a»"`,
    'an evaluated assignment': raw`a=1; eval "a=\$1"; pwsh -c "gi «$a»"`,
    'a variable whose name is not known': raw`a=1; read "$1"; pwsh -c "gi «$a»"`,
    'a function that is chosen by name': raw`do_a() { pwsh -c "gi «w:$1»"; }; do_a b; "do_$1" "$2"`,
    'an exported function': raw`f() { pwsh -c "gi «w:$1»"; }; f a; export -f f`,
    'a chain too deep to follow':
      Array.from({ length: 300 }, (_, n) => `f${n}() { f${n + 1} "$1"; }\n`).join('') +
      'f300() { pwsh -c "gi «$1»"; }; f0 "$1"',
  }))

describe('flows', () =>
  cases({
    'many turns of a loop': raw`a=1 b=1 c=1 d=1; until [ -f x ]; do pwsh -c "gi «$a»"; a=$b; b=$c; c=$d; d=$1; done`,
    'a result of recursion': raw`f() { if [ -f a ]; then f "$2" "$3" c; else echo "$1"; fi; }; pwsh -c "gi «$(f a b "$1")»"`,
    'a check in a function': raw`ok() { [[ $1 =~ ^[0-9]+$ ]]; }; n=$1; ok "$n" || exit; pwsh -c "sleep $n"`,
    'a function that exits': raw`need() { case $1 in a|b) return;; esac; exit 1; }; need "$1"; pwsh -c "b $1 «$2»"`,
    'a check before a shift': raw`[ "$1" = a ] || exit; shift; pwsh -c "b «$1»"`,
    'options that are read in a loop': raw`f() { while [ $# -gt 0 ]; do case $1 in -n) n=$2; shift;; esac; shift; done; pwsh -c "b «$n»"; }; f a b c d e f g h i j -n "$1"`,
    'a string that grows on many paths':
      Array.from({ length: 40 }, (_, n) => `[ -f ${n} ] && a="$a $(tool${n})"\n`).join('') +
      '[ -f b ] && a="$a $1"; pwsh -c "b «$a»"',
    'one or the other': raw`x=$1; [ -f a ] && x=a || x=b; pwsh -c "b $x"`,
    'a subshell': raw`x=$1; (x=a); echo | x=b; pwsh -c "b «$x»"`,
    "a caller's local variable": raw`g() { pwsh -c "b «$v»"; }; f() { local v=$1; g; }; v=a; f "$1"`,
    'a reference': raw`f() { local -n out=$1; out=$2; }; x=a; f x "$1"; pwsh -c "b «$x»"`,
    'an element that is replaced': raw`a=(x y); a[0]=$1; pwsh -c "b «§{a[0]}»"`,
    'words that are split': raw`set -- $1; pwsh -c "b «$2»"`,
    'output before an exit': raw`f() { echo "$1"; exit; }; pwsh -c "b «$(f "$1")»"`,
    'an outer loop that is left': raw`x=a; while :; do for i in 1; do x=$1; break 2; done; x=a; done; pwsh -c "b «$x»"`,
    'a question that is asked until it is answered': raw`read n; until [[ $n =~ ^[0-9]+$ ]]; do read n; done; pwsh -c "sleep $n"`,
    'a file that is read inside a loop': raw`echo a | while read l; do pwsh -c "b «$(cat list)»"; done`,
    'a wrapper': raw`run() { pwsh -c "$1"; }; run Get-Date; «run "gi $1"»; «run "ri $2"»`,
    'folders, which only a space or an apostrophe breaks': raw`pwsh -c "cd «w:$PWD»; gi '«w:$HOME»' \"$0\" '$(basename "$0")'"`,
  }))

describe('mistakes', () =>
  cases({
    'a quote that is never closed': raw`echo «w:unparsed:'»a
pwsh -c "$1"`,
    'a suppression': raw`pwsh -c "$1" # noiex-ignore shell-injection: it is the user's own code`,
  }))

test('a sourced file sets variables', () => {
  expectMarked(
    {
      'lib.sh': 'OUT=bin; WHO=$NAME',
      'run.sh': '. "$(dirname "$0")/lib.sh"\npwsh -c "b $OUT «$WHO»"',
    },
    'shell-injection',
  )
  expectMarked({ 'run.sh': '. /etc/os-release\npwsh -c "b «w:$ID»"' }, 'shell-injection')
})
