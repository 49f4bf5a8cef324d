# Evaluates formulas for the tests: a JSON string per line in, {type, text, exact} or {error} per line out.
# A formula that holds a command, an assignment, a range or a type that is not a number's is never run.
using namespace System.Management.Automation.Language
$ErrorActionPreference = 'Stop'
[cultureinfo]::CurrentCulture = [cultureinfo]::InvariantCulture

$kinds = [Collections.Generic.HashSet[type]][type[]]@(
    [ScriptBlockAst], [NamedBlockAst], [PipelineAst], [CommandExpressionAst], [ConstantExpressionAst], [StringConstantExpressionAst],
    [BinaryExpressionAst], [UnaryExpressionAst], [TernaryExpressionAst], [ParenExpressionAst], [ConvertExpressionAst],
    [TypeConstraintAst], [TypeExpressionAst], [MemberExpressionAst], [InvokeMemberExpressionAst], [VariableExpressionAst])
$types = [Collections.Generic.HashSet[type]][type[]]@(
    [sbyte], [byte], [short], [ushort], [int], [uint], [long], [ulong], [bigint], [float], [double], [decimal], [bool], [math],
    [MidpointRounding])
# True for every node, and much faster to call than a script block.
$seen = [Collections.Generic.HashSet[Ast]]::new()
$everyNode = [Func[Ast, bool]]$seen.Add

function Test-Formula($Ast) {
    $seen.Clear()
    foreach ($node in $Ast.FindAll($everyNode, $true)) {
        if (-not $kinds.Contains($node.GetType()) -or $node.Operator -eq 'DotDot') { return $false }
        if ($node.TypeName -and -not $types.Contains($node.TypeName.GetReflectionType())) { return $false }
    }
    $seen.Count -gt 0 -and $Ast.EndBlock.Statements.Count -eq 1
}

while ($null -ne ($line = [Console]::In.ReadLine())) {
    $errors = $null
    $ast = [Parser]::ParseInput([Text.Json.Nodes.JsonNode]::Parse($line).ToString(), [ref]$null, [ref]$errors)
    $reply = if ($errors) { '{"error":"syntax"}' }
    elseif (-not (Test-Formula $ast)) { '{"error":"not-a-formula"}' }
    else {
        try {
            $value = $ast.GetScriptBlock().InvokeReturnAsIs()
            # The text has 15 digits, which would hide a difference in the last bits.
            $exact = if ($value -is [double] -or $value -is [float]) { ',"exact":"' + ([double]$value).ToString('R') + '"' }
            if ($null -eq $value) { '{"type":null,"text":""}' }
            elseif ($value -isnot [ValueType] -or $value -is [char]) { '{"error":"not-a-formula"}' }
            else { "{`"type`":`"$($value.GetType().Name)`",`"text`":`"$value`"$exact}" }
        } catch { '{"error":"evaluation"}' }
    }
    [Console]::Out.WriteLine($reply)
}
