# Whatever is typed is called.
$choice = Read-Host 'Command'
& $choice
