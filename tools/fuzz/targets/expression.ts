import { fuzzTarget } from '../../expressions/fuzz.js'

// PowerShell's automatic variables, the real clock, and an object from the variables indexed by key.
export default fuzzTarget('expressions', 'eval', /\$[$^]|Get-Date\s*[)-]|\$user\)*\[/)
