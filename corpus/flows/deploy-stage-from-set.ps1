# Only two constants get past the parameter.
param([ValidateSet('dev', 'prod')][string]$Stage)
$steps = "Show-Item build $Stage", "Show-Item publish $Stage"
foreach ($step in $steps) { Invoke-Expression $step }
