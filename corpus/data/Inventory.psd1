# A module manifest.
@{
    RootModule        = 'Inventory.psm1'
    ModuleVersion     = '2.10.1'
    Description       = @'
Lists what is installed.
Nothing here is $expanded.
'@
    RequiredModules   = @(
        'Storage'
        @{ ModuleName = 'Network'; ModuleVersion = '1.4' }
    )
    FunctionsToExport = 'Get-Inventory', 'Export-Inventory'
    AliasesToExport   = @()
    PrivateData       = @{
        PSData = @{
            Tags       = @('inventory')
            Prerelease = $null
        }
    }
}
