# What is typed only picks among script blocks.
$menu = @{ list = { Show-Item all }; quit = { Show-Item bye } }
$choice = Read-Host 'Command'
if ($menu.ContainsKey($choice)) { & $menu[$choice] }
