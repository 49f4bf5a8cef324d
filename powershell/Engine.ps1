# Jint, which runs noiex inside this process. The module that is built for the Gallery has it; the one in the npm package does not.

$script:EngineFolder = [System.IO.Path]::Combine($PSScriptRoot, 'engine')
$script:HasEngine = [System.IO.Directory]::Exists($script:EngineFolder)

function Import-Engine {
    $runtime = [Environment]::Version.Major
    if ($runtime -lt 8) {
        return [System.Reflection.Assembly]::LoadFrom([System.IO.Path]::Combine($script:EngineFolder, 'net462', 'Noiex.Engine.dll'))
    }
    $system = [System.Runtime.InteropServices.RuntimeInformation]::RuntimeIdentifier
    $folder = [System.IO.Path]::Combine($script:EngineFolder, "net$runtime.0-$system")
    if (-not [System.IO.Directory]::Exists($folder)) { $folder = [System.IO.Path]::Combine($script:EngineFolder, 'net8.0') }
    # A context of our own, since another module may have loaded another Jint. Every runspace shares it.
    $context = $null
    foreach ($known in [System.Runtime.Loader.AssemblyLoadContext]::All) { if ($known.Name -eq $folder) { $context = $known } }
    if ($null -eq $context) { $context = [System.Runtime.Loader.AssemblyLoadContext]::new($folder, $false) }
    foreach ($name in 'Acornima.dll', 'Jint.dll', 'Noiex.Engine.dll') {
        $assembly = $context.LoadFromAssemblyPath([System.IO.Path]::Combine($folder, $name))
    }
    $assembly
}

# $Job is sandbox or scan. Only the scanner can read files.
function Start-Engine([string] $Job) {
    $type = (Import-Engine).GetType('Noiex.Engine')
    @{ Engine = $type::new([System.IO.Path]::Combine($script:EngineFolder, "$Job.js"), $Job -eq 'scan'); Process = $null; IsReady = $false }
}

# The channels that wait for a request, by their job.
$script:Idle = @{}
if ($script:HasEngine) {
    try { $script:Idle['sandbox'] = Start-Engine sandbox } catch { Write-Debug "The first command will try again, and report this: $_" }
}
