// These run on Windows, with Node's own test runner, since Vitest does not start under Wine. tools/windows/check runs them there.
import './paths.js'
import './writing.js'
import './shells.js'
