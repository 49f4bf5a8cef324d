# What a text may reach of the session's objects. SECURITY.md states these rules. Types are given by name, so that none is loaded.

# They are sent as values. A reply can name only these, so it cannot make the session load or construct any other.
$script:Types = @{
    Object = [object]; String = [string]; Char = [char]; Boolean = [bool]
    SByte = [sbyte]; Byte = [byte]; Int16 = [int16]; UInt16 = [uint16]; Int32 = [int]; UInt32 = [uint32]
    Int64 = [long]; UInt64 = [uint64]; BigInteger = [bigint]; Single = [single]; Double = [double]; Decimal = [decimal]
    DateTime = [datetime]; TimeSpan = [timespan]; Version = [version]
}

# No text reads anything of a type that is, derives from or implements one of these.
$script:WithheldTypes = @(
    # Secrets. A ProcessStartInfo holds a password and the whole environment.
    'System.Security.SecureString', 'System.Net.ICredentials', 'System.Net.ICredentialsByHost', 'System.Net.NetworkCredential'
    'System.Diagnostics.ProcessStartInfo'
    'System.Security.Cryptography.AsymmetricAlgorithm', 'System.Security.Cryptography.SymmetricAlgorithm'
    'System.Security.Cryptography.KeyedHashAlgorithm', 'System.Security.Cryptography.CngKey', 'System.Security.Cryptography.DeriveBytes'
    # Code, and the runtime.
    'System.Delegate', 'System.AppDomain', 'System.Runtime.Loader.AssemblyLoadContext', 'System.Threading.Thread', 'System.__ComObject'
    'System.RuntimeTypeHandle', 'System.RuntimeMethodHandle', 'System.Diagnostics.StackTrace', 'System.Diagnostics.StackFrame'
    'System.Runtime.InteropServices.SafeHandle'
    # Reading these runs code, waits, or uses them up.
    'System.Lazy`1', 'System.Threading.ThreadLocal`1', 'System.Threading.Tasks.Task', 'System.Collections.IEnumerator'
    'System.IO.Stream', 'System.IO.TextReader', 'System.IO.TextWriter', 'System.Xml.XmlReader'
)

# Reflection, and PowerShell itself: credentials, script blocks, $ExecutionContext, $Host, commands, modules and runspaces.
$script:WithheldNamespaces = '^System\.(Reflection|Management\.Automation)\.'

# Of PowerShell's own types, these are data.
$script:OpenPowerShellTypes = '^System\.Management\.Automation\.(SemanticVersion|PSVersionHashTable|PSBoundParametersDictionary|PathInfo|' +
    'PSDriveInfo|ErrorRecord|ErrorCategoryInfo|ErrorDetails|InformationalRecord|Job|JobStateInfo|PSStyle(\+\w+)?)$'

# The script properties that PowerShell itself gives these types. No other script property is run.
$script:OwnScriptProperties = @{
    'System.IO.FileSystemInfo' = 'BaseName', 'VersionInfo', 'UnixMode', 'User', 'Group', 'Size'
    'System.Diagnostics.Process' = 'Path', 'CommandLine', 'Company', 'CPU', 'FileVersion', 'ProductVersion', 'Description', 'Product'
    'System.Diagnostics.ProcessModule' = 'Size', 'Company', 'FileVersion', 'ProductVersion', 'Description', 'Product'
    'System.Diagnostics.FileVersionInfo' = 'FileVersionRaw', 'ProductVersionRaw'
    'System.Diagnostics.EventLogEntry' = 'EventID'
    'System.Guid' = 'Guid'
    'System.Net.IPAddress' = 'IPAddressToString'
    'System.Management.Automation.Job' = 'State'
    'System.Management.Automation.PSDriveInfo' = 'Used', 'Free'
    'System.Security.Cryptography.X509Certificates.X509Certificate2' = 'EnhancedKeyUsageList', 'DnsNameList'
    'Microsoft.Management.Infrastructure.CimInstance' = 'Path', 'InstalledOn', 'IPV4Address', 'IPV6Address'
}

# Text is converted to these to compare them, as -eq and -lt do.
$script:ValueTypes = @(
    'System.Guid', 'System.Uri', 'System.DateTimeOffset', 'System.DateOnly', 'System.TimeOnly', 'System.IntPtr', 'System.Net.IPAddress'
    'System.Net.Mail.MailAddress', 'System.Globalization.CultureInfo', 'System.Security.Principal.SecurityIdentifier'
    'System.Security.Principal.NTAccount', 'System.Management.Automation.SemanticVersion'
)

# An object has a text only if one of these declares its ToString: that runs nobody else's code, and shows nothing withheld.
$script:TypesWithText = $script:ValueTypes + @(
    'System.Object', 'System.ValueType', 'System.DBNull', 'System.Exception', 'System.OperatingSystem', 'System.TimeZoneInfo'
    'System.IO.FileSystemInfo', 'System.IO.FileInfo', 'System.IO.DirectoryInfo', 'System.IO.DriveInfo', 'System.Diagnostics.Process'
    'System.ComponentModel.Component', 'System.Data.DataTable', 'System.Data.DataColumn', 'System.Net.IPEndPoint', 'System.Xml.Linq.XNode'
    'System.Text.StringBuilder', 'System.Text.RegularExpressions.Capture', 'System.Text.RegularExpressions.Regex'
    'System.Management.Automation.PathInfo', 'System.Management.Automation.PSDriveInfo', 'System.Management.Automation.ErrorRecord'
    'System.Management.Automation.ErrorCategoryInfo', 'System.Management.Automation.ErrorDetails', 'System.Management.Automation.JobStateInfo'
    'System.Management.Automation.InformationalRecord', 'System.Management.Automation.PSCustomObject', 'Microsoft.PowerShell.Commands.MatchInfo'
)

# What Get-Kind has found, by type.
$script:Kinds = @{
    [string] = 'String'; [int] = 'Plain'; [bool] = 'Plain'; [double] = 'Real'; [single] = 'Real'; [datetime] = 'DateTime'; [timespan] = 'TimeSpan'
    [switch] = 'Switch'; [hashtable] = 'Hashtable'; [System.Collections.Specialized.OrderedDictionary] = 'OrderedDictionary'
    [object[]] = 'Array'; [System.Management.Automation.PSCustomObject] = 'PSCustomObject'; [psobject] = 'Copy'
}

# How a value of this type is sent. From Array on, the kinds are those of src/module/held.ts.
function Get-Kind([type] $Type) {
    $kind = if ($Type -ne [object] -and $script:Types[$Type.Name] -eq $Type) { 'Plain' }
    elseif ($Type.IsEnum) { if ($Type -in [DayOfWeek], [DateTimeKind], [MidpointRounding]) { 'Enum' } else { 'Member' } }
    elseif ($Type.IsArray) { if ($Type.GetArrayRank() -eq 1) { 'Array' } else { 'Collection' } }
    else { Get-ObjectKind @(Get-Lineage $Type) }
    ($script:Kinds[$Type] = $kind)
}

# What comes from a remote session, a job or Import-Clixml is a copy of an object's properties, and is withheld as the object is.
function Get-CopiedType($Copy) { "$($Copy.PSObject.TypeNames[0])" -replace '^(Deserialized\.)+|\[.*' }

function Get-CopyKind($Copy) {
    $key = $Copy.PSObject.TypeNames -join ' '
    if (-not $script:Kinds.ContainsKey($key)) { $script:Kinds[$key] = Get-ObjectKind (@($Copy.PSObject.TypeNames) -replace '^(Deserialized\.)+|\[.*') }
    if ($script:Kinds[$key] -eq 'Withheld') { 'Withheld' } else { 'Object' }
}

function Get-ObjectKind([string[]] $Lineage) {
    if ($Lineage.Where({ $_ -in $script:WithheldTypes })) { return 'Withheld' }
    $isData = $Lineage -contains 'System.Exception' -or $Lineage -match $script:OpenPowerShellTypes
    if (-not $isData -and $Lineage -match $script:WithheldNamespaces) { return 'Withheld' }
    if ($Lineage -contains 'System.Collections.IDictionary') { return 'Dictionary' }
    if ($Lineage -contains 'System.Collections.IList') { return 'List' }
    if ($Lineage -contains 'System.Xml.XmlNode') { return 'Object' }
    if ($Lineage -match '^System\.(Collections\.(Generic\.)?I(ReadOnly)?Collection(`1)?|Data\.DataTable|Xml\.XmlNodeList)$') { return 'Collection' }
    # Any other sequence makes its items as it goes, from a file or a query.
    if ($Lineage -contains 'System.Collections.IEnumerable') { 'Withheld' } else { 'Object' }
}

# The names of a type, its bases and its interfaces, without type arguments.
function Get-Lineage([type] $Type) {
    $bases = for ($base = $Type; $null -ne $base; $base = $base.BaseType) { $base }
    # A class of the caller's implements some of PowerShell's inner interfaces.
    foreach ($each in @($bases) + @($Type.GetInterfaces()).Where({ $_.IsPublic })) { "$($each.FullName)".Split('[')[0] }
}

# Why this member of $Object may not be read, if it may not.
function Get-MemberRefusal($Object, [System.Management.Automation.PSMemberInfo] $Member) {
    for ($hops = 0; $Member -is [System.Management.Automation.PSAliasProperty] -and $hops -lt 100; $hops++) {
        $Member = $Object.PSObject.Members[$Member.ReferencedMemberName]
    }
    if ($null -eq $Member) { return }
    $name = $Member.Name
    switch ("$($Member.MemberType)") {
        'Property' { return }
        'NoteProperty' { return }
        'CodeProperty' {
            $getter = $Member.GetterCodeReference
            if ($name -ne 'pstypenames' -and $null -ne $getter -and $getter.DeclaringType.Assembly -eq [psobject].Assembly) { return }
        }
        'ScriptProperty' {
            if (-not $Member.IsInstance -and $Object.PSObject.TypeNames.Where({ $script:OwnScriptProperties[$_] -contains $name })) { return }
            return "$name is a script property, and reading it would run code; pass its value instead"
        }
    }
    "$name is not a plain property, and no method of an object is called"
}

function Test-ValueType([type] $Type) { (Get-Lineage $Type).Where({ $_ -in $script:ValueTypes }).Count -gt 0 -and -not $Type.Assembly.IsDynamic }

function Test-HasText($Object) {
    $method = $Object.PSObject.Methods['ToString']
    $type = $Object.GetType()
    if ($method -is [System.Management.Automation.PSScriptMethod]) {
        return -not $method.IsInstance -and $type.FullName -eq 'System.ServiceProcess.ServiceController'
    }
    if ($method -is [System.Management.Automation.PSCodeMethod]) { return $method.CodeReference.DeclaringType.Assembly -eq [psobject].Assembly }
    # A copy keeps the text that its object had.
    if ($type -eq [psobject]) { return $true }
    if ($Object -is [IFormattable] -and $type.FullName -notin $script:ValueTypes) { return $false }
    $owner = $type.GetMethod('ToString', [type[]] @()).DeclaringType
    $owner.FullName -in $script:TypesWithText -or ($Object -is [Exception] -and $owner.Assembly -eq [object].Assembly)
}
