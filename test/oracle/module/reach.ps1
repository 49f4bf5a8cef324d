# What no text can reach. SECURITY.md names these tests.

$password = ConvertTo-SecureString hunter2 -AsPlainText -Force
$login = [pscredential]::new('user', $password)
$serializer = [System.Management.Automation.PSSerializer]
$withheld = [ordered] @{
    'a credential' = $login, 'UserName'
    'a network credential' = $login.GetNetworkCredential(), 'Password'
    "a remote session's copy of one" = $serializer::Deserialize($serializer::Serialize($login.GetNetworkCredential())), 'Password'
    'a secure string' = $password, 'Text'
    'a key' = [System.Security.Cryptography.Aes]::Create(), 'Key'
    'the settings of a process' = [System.Diagnostics.ProcessStartInfo]::new(), 'Environment'
    'a script block' = { 'hunter2' }, 'Ast'
    'a delegate' = [Action] {}, 'Target'
    '$ExecutionContext' = $ExecutionContext, 'SessionState'
    '$Host' = $Host, 'Runspace'
    '$MyInvocation' = $MyInvocation, 'MyCommand'
    'a variable' = (Get-Variable password), 'Value'
    'a module' = (Get-Module Noiex), 'SessionState'
    'a type' = [string], 'Assembly'
    'an assembly' = [string].Assembly, 'Location'
    'a sequence that is made as it is read' = [System.Linq.Enumerable]::Repeat([string] 'hunter2', 1).GetEnumerator(), 'Current'
}

class Holder { [object] $It }

foreach ($subject in $withheld.Keys) {
    Test-That "is out of reach under any wildcard, by name and inside other data: $subject" {
        $it, $property = $withheld[$subject][0], $withheld[$subject][1]
        $table, $list, $object, $instance = @{ It = $it }, (, $it), [pscustomobject] @{ It = $it }, [Holder] @{ It = $it }
        foreach ($path in '$it', '$table.It', '$table.Values', '$list[0]', '$list', '$object.It', '$instance.It') {
            foreach ($text in "$path.$property", "`"`$($path)`"", $path) {
                Assert-Refused { Invoke-SafeExpression $text -Allow * } 'not-allowed|unknown-name' 'which no text may read'
            }
        }
        foreach ($text in '$table', '"$object"', '@{ a = $it }', '"{0}" -f $it', '$it[0]') {
            Assert-Refused { Invoke-SafeExpression $text -Allow it, table, object } not-allowed 'which no text may read'
        }
        Assert-Refused { Expand-SafeString "`$(`$it.$property)" -Variable @{ it = $it } } not-allowed 'which no text may read'
    }
}

Test-That 'no loop or pipeline reaches what is withheld' {
    $table, $object = @{ Login = $login }, [pscustomobject] @{ Login = $login.GetNetworkCredential() }
    foreach ($text in '$table | ConvertTo-Json', '$object | ConvertTo-Json', '$object.Login | ForEach-Object Password', '$object | Select-Object -ExpandProperty Login',
        '$object.Login | Select-Object *', '$object.Login | Where-Object Password -like h*', '$table.GetEnumerator() | ForEach-Object { $_.Value.UserName }',
        '($object.Login | Group-Object Password).Name', 'foreach ($each in $table.Values) { "$each" }', '($object | Select-Object *).Login.Password') {
        Assert-Refused { Invoke-SafeExpression $text -Allow * -Profile extended } not-allowed ''
    }
}

Test-That 'a property does not lead to what is withheld' {
    $file = Get-Item $Scratch
    $record = try { throw 'why' } catch { $_ }
    $thrown = try { [int]::Parse('x') } catch { $_.Exception.InnerException }
    foreach ($text in '$file.PSProvider.Module', '$file.PSDrive.Credential.UserName', '$record.InvocationInfo.MyCommand', '$thrown.TargetSite.Name',
        '$file.PSObject', '$file.("PS" + "Base")', '$file.GetType()', '$file.GetType', '$Error[0].InvocationInfo.Line') {
        Assert-Refused { Invoke-SafeExpression $text -Allow * } not-allowed ''
    }
}

Test-That 'no drive is reached through a name' {
    function secret { 'hunter2' }
    foreach ($text in '$function:secret', '${variable:function:secret}', '${global:env:PATH}', '$env:PATH') {
        Assert-Refused { Invoke-SafeExpression $text -Allow *, function:* } 'not-allowed|unknown-name' ''
    }
}

Test-That 'no method of an object is called' {
    $calls = [System.Collections.Generic.List[string]]::new()
    $it = [Noiex.Tests.Watched]::new($calls)
    $other, $guid, $table, $byName = [Noiex.Tests.Watched]::new($calls), [guid]::Empty, @{ a = 1 }, [System.Collections.Generic.Dictionary[string, int]]::new()
    $list, $object, $names = ($it, $other), [pscustomobject] @{ It = $it }, [System.Collections.Specialized.NameValueCollection]::new()
    foreach ($text in '$it.Trim()', '$list.Trim()', '$it.Trim', '$it.ToString()', '"$it"', '"$list"', '"$object"', '"{0:x}" -f $it', '$it[0]', '$it.Item', '$it -eq 1',
        '$it -lt $other', '$list -contains 1', '"a" -eq $it', '$guid -eq $it', '$it.Equals(1)', '$table[$it]', '$byName[$it]', '$names[$it]', '$table.ContainsKey($it)',
        '@{ $it = 1 }', '@{ a = @{ $it = 1 } }', '[int] $it', '$list -join ","', '$list | ForEach-Object Trim', '$list.ForEach("Trim")', '$list | Sort-Object',
        '$list | Group-Object', '$list | Select-Object -Unique', '$list | Measure-Object -Maximum', '$list | ConvertTo-Json', 'switch ($it) { 1 { } }') {
        $null = Invoke-SafeExpression $text -Allow * -Profile extended -ErrorAction Ignore
        if ($calls.Count -gt 0) { throw "$text called $calls" }
    }
}

Test-That 'no script property or script method runs' {
    $ran = [System.Collections.Generic.List[int]]::new()
    $object = [pscustomobject] @{ A = 1 } | Add-Member ScriptProperty B { $ran.Add(1) } -PassThru | Add-Member AliasProperty C B -PassThru
    $disguised = [pscustomobject] @{} | Add-Member ScriptProperty Size { $ran.Add(2) } -PassThru
    $disguised.PSObject.TypeNames.Insert(0, 'System.Diagnostics.ProcessModule')
    $shown = [pscustomobject] @{ A = 1 } | Add-Member ScriptMethod ToString { $ran.Add(3); '' } -Force -PassThru
    Assert-Same (Expand-SafeString '$object $($shown.A)' -Allow *) '@{A=1} 1'
    foreach ($text in '$object.B', '$object.C', '$disguised.Size', '"$shown"', '$shown.ToString()') { Assert-Refused { Invoke-SafeExpression $text -Allow * } not-allowed '' }
    Assert-Refused { Expand-SafeString '$B' -Variable $object } not-allowed 'script property'
    Assert-Same $ran.Count 0
}
