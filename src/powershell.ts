export type * from './powershell/ast.js'
export { forEachChild, walk } from './powershell/walk.js'
