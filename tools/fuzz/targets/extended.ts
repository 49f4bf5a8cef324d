import { fuzzTarget } from '../../expressions/fuzz.js'

// Damage can make a loop endless, so the text is only checked here, and never given to PowerShell.
const { generate, check } = fuzzTarget('extended', 'eval', /^/, 'extended')

export default { generate, check }
