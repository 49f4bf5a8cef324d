import { files } from './files.js'

// The bundler sets a required package up at its first use, and an imported one at once.
/* eslint-disable @typescript-eslint/no-require-imports */
const MODULES: Readonly<Record<string, () => unknown>> = {
  ignore: () => require('ignore'),
  yaml: () => require('yaml'),
  // A file that needs this parser is reported as unparsed, with this reason.
  '@typescript-eslint/typescript-estree': () => ({
    parse() {
      throw new Error('TypeScript and JSX are read only where Node.js is installed')
    },
  }),
  // These two keep a scan on one thread.
  'node:os': () => ({ homedir: () => files.home(), availableParallelism: () => 1 }),
  'node:v8': () => ({ getHeapStatistics: () => ({ heap_size_limit: Infinity }) }),
}

export function createRequire(): (name: string) => unknown {
  return name => {
    if (!Object.hasOwn(MODULES, name)) throw new Error(`${name} needs Node.js`)
    return MODULES[name]()
  }
}
