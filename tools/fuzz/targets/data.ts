import { fuzzTarget } from '../../expressions/fuzz.js'

// Import-PowerShellDataFile takes the first hashtable that it finds, and not the file's value.
export default fuzzTarget('data', 'data', /^(?!\s*(?:#.*\n)?@\{[^]*\}\s*$)/)
