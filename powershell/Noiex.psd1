@{
    RootModule           = 'Noiex.psm1'
    ModuleVersion        = '0.1.0'
    GUID                 = '6f1d3c52-8b0e-4a57-9c1b-2e7a4d90b3f8'
    Author               = 'The noiex project'
    Copyright            = 'The noiex project. MIT licence.'
    Description          = 'Safe replacements for Invoke-Expression and ExpandString, and a scanner that finds where they are needed.'
    PowerShellVersion    = '5.1'
    CompatiblePSEditions = @('Desktop', 'Core')
    FunctionsToExport    = @('Invoke-SafeExpression', 'Expand-SafeString', 'ConvertFrom-FieldList', 'Invoke-NoiexScan')
    CmdletsToExport      = @()
    VariablesToExport    = @()
    AliasesToExport      = @()
    PrivateData          = @{ PSData = @{ Tags = @('Security', 'Invoke-Expression', 'Template', 'Linter', 'PSEdition_Desktop', 'PSEdition_Core', 'Windows', 'Linux', 'MacOS') } }
}
