# Quotes a letter so that nothing in it is live.
$body = Get-Content input.txt -Raw
$body = $body -replace '[`$"\u201c-\u201e]', '`$0'
iex "`"$body`""
