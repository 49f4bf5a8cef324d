@{
    AllNodes = @(
        @{ NodeName = '*'; Reboot = $false; LogSize = 512KB; Mask = 0xFF }
        @{ NodeName = 'web01'; Memory = 16GB; Weight = 0.75; Offset = -2; Banner = "Line one`nLine `"two`"" }
    )
    Matrix   = @((1, 2), (3, 4))
}
