import { expect, test } from 'vitest'
import { reportOn } from '../lint.js'

const HEAD = `import { exec, execFile } from 'child_process'; import fs from 'fs'; import path from 'path'; import { z } from 'zod'\n`
const TOOL = (schema: string) =>
  `export const add = server => server.tool('a', { v: ${schema} }, ({ v }) => exec('ls ' + v))`

function originsIn(code: string): string[] {
  const { findings } = reportOn(
    { 'a.ts': HEAD + code, 'own.txt': '' },
    { pedantic: true, sources: ['readTicket'] },
  )
  return findings.flatMap(({ severity, origin }) =>
    origin ? [`${severity} ${origin.who} ${origin.kind}`] : [],
  )
}

const REQUEST = 'error stranger request'
const MESSAGE = 'error stranger message'
const DATABASE = 'error stranger database'

test.each([
  ["import { workerData } from 'worker_threads'; exec(workerData.line)", 'error user parameter'],
  ["import { glob } from 'glob'; exec('ls ' + glob.sync('*.pdf')[0])", 'error stranger file-name'],
  ["import express from 'express'; express().post(route, r => exec('ls ' + r.body.a))", REQUEST],
  ["app.get('/a', c => exec('ls ' + c.req.query('a')))", REQUEST],
  [
    "import Fastify from 'fastify'; Fastify().route({ handler: r => exec('ls ' + r.params.a) })",
    REQUEST,
  ],
  [
    "import { app } from '@azure/functions'; app.http('a', { handler: async r => exec('ls ' + (await r.text())) })",
    REQUEST,
  ],
  ["export const handler = event => exec('ls ' + event.queryStringParameters.a)", REQUEST],
  ["export const GET = (_, { params }) => exec('ls ' + params.a)", REQUEST],
  ["export class C { @Get() f(@Query('a') a: string) { exec('ls ' + a) } }", REQUEST],
  [TOOL('z.string().min(1)'), 'error stranger tool-argument'],
  [TOOL('z.union([z.number(), z.string()])'), 'error stranger tool-argument'],
  [
    "server.setRequestHandler(Call, r => exec('ls ' + r.params.arguments.a))",
    'error stranger tool-argument',
  ],
  [
    "import { Client } from 'discord.js'; new Client().on('messageCreate', m => exec('ls ' + m.content))",
    MESSAGE,
  ],
  [
    "import { simpleParser } from 'mailparser'; exec('ls ' + (await simpleParser(raw)).subject)",
    MESSAGE,
  ],
  ["import { Pool } from 'pg'; exec('ls ' + (await new Pool().query(sql)).rows[0].a)", DATABASE],
  ["db.all('SELECT a FROM b', (error, rows) => exec('ls ' + rows[0].a))", DATABASE],
  ["exec('git log -1', (error, out) => exec('ls ' + out))", 'error stranger commit'],
  ["exec('ls ' + readTicket())", 'error stranger declared'],
  ["exec('ls ' + fs.readFileSync(path.join(__dirname, 'absent.txt')))", 'error stranger file'],
  ["exec('ls ' + fs.readFileSync(path.join(__dirname, 'own.txt')))", 'note maintainer file'],
  ["exec('ls ' + fs.readFileSync(new URL('./own.txt', import.meta.url)))", 'note maintainer file'],
  ["execFile('pwsh', ['-c', `gi '${process.cwd()}'`])", 'warning user folder'],
  ["export const f = a => exec('ls ' + a)", 'error user parameter'],
])('%s', (code, origin) => expect(originsIn(code)).toEqual([origin]))

test.each([
  TOOL('z.number().int().optional()'),
  TOOL("z.enum(['a', 'b']).default('a')"),
  TOOL('z.array(z.boolean())'),
  TOOL(String.raw`z.string().regex(/^\w+$/)`),
  "server.registerTool('a', { inputSchema: z.object({ n: z.coerce.number() }) }, a => exec('ls ' + a.n))",
  "app.get('/a', req => exec('ls ' + z.object({ n: z.number() }).parse(req.query).n))",
  'exec(`ls ${__dirname}`)',
])('no flow: %s', code => expect(originsIn(code)).toEqual([]))
