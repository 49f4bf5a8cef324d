// Writes docs/permits.md from the permit tables themselves. It finds a table by its export, so every table is exported.
import { readdirSync, writeFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { Permits } from '../src/sandbox/permits.js'

export const PAGE = new URL('../docs/permits.md', import.meta.url)
const SANDBOX = new URL('../src/sandbox/', import.meta.url)

const SECTIONS = [
  ['math', 'PowerShell: formulas'],
  ['calc', 'calc'],
  ['expression', 'PowerShell: variables, data and expressions'],
  ['javascript', 'JavaScript'],
] as const

/** These come first, in this order. */
const LEADING = ['syntax.ts', 'operators.ts', 'types.ts']

const INTRODUCTION = `# Permits

Everything that input may use. What no table lists is refused, with its position. PowerShell's names ignore case; JavaScript's do not.

This page is generated from the tables that the sandbox enforces: \`npm run docs:permits\`.
`

async function tablesIn(folder: string): Promise<Permits[]> {
  const base = new URL(`${folder}/`, SANDBOX)
  const files = readdirSync(base, { recursive: true, encoding: 'utf8' })
    .map(file => file.replaceAll('\\', '/'))
    .filter(file => file.endsWith('.ts'))
  const ordered = new Set([...LEADING.filter(file => files.includes(file)), ...files.sort()])
  const modules = await Promise.all(
    [...ordered].map(file => import(new URL(file, base).href) as Promise<object>),
  )
  const byTitle = (a: Permits, b: Permits) => (a.scope.title < b.scope.title ? -1 : 1)
  return [
    ...new Set(
      modules.flatMap(module =>
        Object.values(module)
          .filter(value => value instanceof Permits)
          .sort(byTitle),
      ),
    ),
  ]
}

/** Neighbours with the same description share a row. */
function tableText({ scope, entries }: Permits): string {
  const rows: { names: string[]; doc: string }[] = []
  for (const [name, { doc }] of Object.entries(entries)) {
    const code = name.includes('`') ? `\`\` ${name} \`\`` : `\`${name}\``
    if (rows.at(-1)?.doc === doc) rows.at(-1)!.names.push(code)
    else rows.push({ names: [code], doc })
  }
  const cell = (text: string) => text.replaceAll('|', '\\|')
  const lines = rows.map(({ names, doc }) => `| ${cell(names.join(' '))} | ${cell(doc)} |`)
  const profiles = scope.profiles.map(profile => `\`${profile}\``).join(', ')
  return [
    `### ${scope.title}`,
    '',
    `Profiles: ${profiles}.`,
    '',
    '| Name | Meaning |',
    '|---|---|',
    ...lines,
    '',
  ].join('\n')
}

export async function permitsPage(): Promise<string> {
  const sections = await Promise.all(
    SECTIONS.map(async ([folder, title]) => [
      `## ${title}\n`,
      ...(await tablesIn(folder)).map(tableText),
    ]),
  )
  return [INTRODUCTION, ...sections.flat()].join('\n')
}

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync(PAGE, await permitsPage())
