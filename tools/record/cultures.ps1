# Prints how each culture writes numbers and dates. tools/record/cultures.ts stores it.
$aliases = 'zh-CN', 'zh-HK', 'zh-MO', 'zh-SG', 'zh-TW', 'nb-NO', 'no-NO'
$names = @([cultureinfo]::GetCultures('AllCultures').Name) + $aliases | Select-Object -Unique
$cultures = foreach ($name in $names) {
    $culture = [cultureinfo]::GetCultureInfo($name)
    $n = $culture.NumberFormat
    $d = $culture.DateTimeFormat
    $gregorian = $d.Calendar -is [System.Globalization.GregorianCalendar]
    [ordered]@{
        name = $name
        numbers = $n.NumberDecimalSeparator, $n.NumberGroupSeparator, "$($n.NumberGroupSizes)", $n.NumberDecimalDigits,
            $n.NegativeSign, $n.PositiveSign, $n.NaNSymbol, $n.PositiveInfinitySymbol, $n.NegativeInfinitySymbol,
            $n.PercentSymbol, $n.PerMilleSymbol, $n.PercentPositivePattern, $n.PercentNegativePattern
        currencies = $n.CurrencySymbol, $n.CurrencyDecimalSeparator, $n.CurrencyGroupSeparator, "$($n.CurrencyGroupSizes)",
            $n.CurrencyDecimalDigits, $n.CurrencyPositivePattern, $n.CurrencyNegativePattern
        patterns = if ($gregorian) {
            $d.ShortDatePattern, $d.LongDatePattern, $d.ShortTimePattern, $d.LongTimePattern, $d.MonthDayPattern,
                $d.YearMonthPattern, $d.DateSeparator, $d.TimeSeparator, $d.AMDesignator, $d.PMDesignator, $d.GetEraName(1)
        }
        names = if ($gregorian) {
            $d.DayNames + $d.AbbreviatedDayNames + $d.MonthNames[0..11] + $d.AbbreviatedMonthNames[0..11] +
                $d.MonthGenitiveNames[0..11] + $d.AbbreviatedMonthGenitiveNames[0..11]
        }
    }
}
$cultures | ConvertTo-Json -Compress -EscapeHandling EscapeNonAscii
