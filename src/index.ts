export { calc, calcLines, type CalcOptions } from './jobs/calc.js'
export type { CalcLine, CalcResult, CalcWarning } from './jobs/calculator.js'
export { parseData } from './jobs/data.js'
export {
  compile,
  evaluate,
  evaluateTyped,
  type Compiled,
  type CompileOptions,
} from './jobs/evaluate.js'
export { expand, templateNames, type ExpandOptions } from './jobs/expand.js'
export { parseFields } from './jobs/fields.js'
export { format } from './jobs/format.js'
export type { Positional } from './jobs/parameters.js'
export { escape, type EscapeContext } from './powershell/escape.js'
export { ps } from './powershell/ps.js'
export type { Limits } from './sandbox/budget.js'
export type { Data, Json, TypedResult } from './sandbox/host-values.js'
export type { Options } from './sandbox/options.js'
export { NoiexError, type ErrorCode } from './text/error.js'
