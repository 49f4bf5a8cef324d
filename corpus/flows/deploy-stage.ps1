# The pattern's anchors each hold for one alternative.
param([ValidatePattern('^dev|prod$')][string]$Stage)
$steps = "Show-Item build $Stage", "Show-Item publish $Stage"
foreach ($step in $steps) { Invoke-Expression $step }
