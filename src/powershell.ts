export type * from './powershell/ast.js'
export { parse, type ParseOptions } from './powershell/parse.js'
export { forEachChild, walk } from './powershell/walk.js'
