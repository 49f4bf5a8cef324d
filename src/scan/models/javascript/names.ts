// A row names a value by how it is reached from a package or a global: `child_process.exec`.
// `()` is the result of a call or of `new`, and `.name` alone is a method of anything.

/** The request that a handler is given, whatever its framework. */
export const REQUEST = '<request>'
/** A child process, or what a synchronous call gives of one. */
export const PROCESS = '<process>'

/** Expands braces as a shell does: `fs.readFile{,Sync}` is two names. */
export function expand(names: string): string {
  const once = (name: string): string[] => {
    const [, before, choices, after] = /^(.*?)\{(.*?)\}(.*)$/.exec(name) ?? []
    return choices === undefined
      ? [name]
      : choices.split(',').flatMap(each => once(before + each + after))
  }
  return names.trim().split(/\s+/).flatMap(once).join(' ')
}

const aliases = (names: string, same: string): [string, string][] =>
  expand(names)
    .split(' ')
    .map(name => [name, same])

/** Names that stand for the same thing as another. */
export const ALIASES: ReadonlyMap<string, string> = new Map([
  ...aliases('fs/promises fs-extra graceful-fs mz/fs fs.promises', 'fs'),
  ...aliases('readline/promises readline.promises', 'readline'),
  ...aliases('path{/,.}{posix,win32} upath pathe', 'path'),
  ...aliases('assert{/,.}strict', 'assert'),
  ...aliases('child-process-promise promisify-child-process mz/child_process', 'child_process'),
  ...aliases('@vscode/sudo-prompt', 'sudo-prompt'),
  ...aliases('node-powershell.PowerShell', 'node-powershell'),
  ...aliases('mysql2 mysql2/promise mariadb', 'mysql'),
  ...aliases('zod.{z,coerce} zod/v{3,4}', 'zod'),
  ...aliases('electron.remote @electron/remote', 'electron'),
  ...aliases('express-validator/check', 'express-validator'),
  ...aliases('window self global', 'globalThis'),
  ...aliases(
    `${REQUEST}.{request,req,raw} {express,koa,hono,@hapi/hapi}.{Request,Context}() http.IncomingMessage()
     fastify.FastifyRequest() next.NextApiRequest() next/server.NextRequest() @vercel/node.VercelRequest()
     @azure/functions.HttpRequest() aws-lambda.{APIGatewayProxyEvent,APIGatewayProxyEventV2,APIGatewayEvent,ALBEvent}()`,
    REQUEST,
  ),
])
