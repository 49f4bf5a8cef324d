import { fuzzTarget } from '../../expressions/fuzz.js'

// ExpandString loses the text after a typographic or escaped quote. The rest are as for expressions.
export default fuzzTarget('templates', 'expand', /[“”„]|`"|\$[$^]|Get-Date\s*[)-]|\$user\)*\[/)
