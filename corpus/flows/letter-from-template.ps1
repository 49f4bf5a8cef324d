# Fills a letter's template.
$customer = 'Ada'
$body = Get-Content input.txt -Raw
$body = $body -replace '"', '`"'
iex "`"$body`""
