// Which other scripts may hold a finding whose trace passes through a given one. The word index
// gives the links, so only the scripts that it leads to are parsed.
import { kept } from '../../group.js'
import type { Node } from '../../../powershell/ast.js'
import { forEachChild } from '../../../powershell/walk.js'
import { baseName, isTest } from '../../paths.js'
import type { ProjectIndex } from '../../project/index.js'
import type { Project } from '../../project/project.js'
import { analyzerOf } from './analyzer.js'
import { variableName } from './names.js'
import { indexOf, isModuleFile } from './program/files.js'
import type { Outline } from './program/outline.js'
import type { Workspace } from './program/workspace.js'

const COMMENT = /^[ \t]*<#[^]*?(?:#>|$(?![^]))|^[ \t]*#(?!requires).*/gim
/** Not the name of a variable, a parameter or a member. */
const WORD = /(?<![\w$.-])\w[\w-]*(?:\.\w[\w-]*)*/g
/** A line that loads a script, and does not take its output. */
const PLAIN_LOAD = /^\s*(?:\.|import-module|using\s+module)\s[^|]*$/i
/** PowerShell's own variables, which carry nothing from one script to another. */
const AUTOMATIC = /^(?:_|args|input|this|null|true|false|matches|error|ps\w+|\w+preference|\*)$/

/** The other files that may have a finding whose trace passes through `path`. */
export function related(project: Project, path: string): string[] {
  const file = project.read(path)
  if (!file) return []
  const workspace = project.once(analyzerOf).workspaceFor(file)
  const relations = project.once(relationsOf)
  // Text leaves a script upwards as a result or in a variable, and then downwards as an argument.
  const holders = new Set([path])
  for (const each of holders)
    if (each === path || !isTest(each))
      for (const next of relations.receivers(workspace, each)) holders.add(next)
  const reached = new Set(holders)
  // What a test passes is not followed into the files that it calls.
  for (const each of reached)
    if (!isTest(each)) for (const next of relations.callees(workspace, each)) reached.add(next)
  reached.delete(path)
  return [...reached].filter(each =>
    workspace
      .outlineAt(each)
      ?.routines.some(
        routine =>
          workspace.sinkOf(routine) !== undefined ||
          (routine.hasPattern && holders.has(each)) ||
          workspace.callsWrapper(routine, routine.calls),
      ),
  )
}

const relationsOf = (project: Project): Relations => new Relations(project)

class Relations {
  private readonly index: ProjectIndex
  private readonly up = new Map<string, readonly string[]>()
  private readonly down = new Map<string, readonly string[]>()
  private readonly read = new Map<string, ReadonlySet<string>>()
  private readonly words = new Map<string, ReadonlySet<string>>()

  constructor(private readonly project: Project) {
    this.index = project.once(indexOf)
  }

  /** The scripts that call its functions, take its output, or read a variable that it sets. */
  receivers(workspace: Workspace, path: string): readonly string[] {
    return kept(this.up, path, () => {
      const outline = workspace.outlineAt(path)
      if (!outline) return []
      const names = [
        ...outline.functions.keys(),
        ...outline.classes.keys(),
        ...outline.aliases.keys(),
      ]
      const callers = names.flatMap(name =>
        this.index
          .mentioning(name)
          .filter(other => this.wordsOf(other).has(name) && !this.defines(workspace, other, name)),
      )
      const readers = [...variablesOf(workspace, outline, true)].flatMap(name =>
        this.index
          .mentioning(name)
          .filter(other => other !== path && this.reads(workspace, other, name, path)),
      )
      // What a test defines or sets is there only for the scripts that load it.
      const users = [...callers, ...readers].filter(
        other => !isTest(path) || workspace.files.sees(other, path),
      )
      return [...users, ...this.outputTakers(path)]
    })
  }

  /** The scripts whose functions it calls, and those that it runs or loads. */
  callees(workspace: Workspace, path: string): readonly string[] {
    return kept(this.down, path, () => {
      const called = [...this.wordsOf(path)].flatMap(word => [
        ...this.index.withKey(`defines ${word}`).filter(() => !this.defines(workspace, path, word)),
        ...this.index
          .withKey(`aliases ${word}`)
          .filter(other => workspace.outlineAt(other)?.aliases.has(word)),
      ])
      const loaded = [...workspace.files.loadsOf(path).paths]
      const named = this.index
        .keysOf(path)
        .flatMap(key => (key.startsWith('names ') ? this.named(key.slice('names '.length)) : []))
      // Importing a module hands it nothing. Its functions and variables are linked by their names.
      const givesArguments = /(?:import-module|ipmo)\b.*\s-arg/i.test(this.codeOf(path))
      const run = [...loaded, ...named].filter(other => givesArguments || !isModuleFile(other))
      return [...called, ...run]
    })
  }

  private named(name: string): readonly string[] {
    // `*.ps1` names no file. What a listing loads is among the loads.
    if (/^\.psm?1$/.test(name)) return []
    return this.index.paths.filter(path => path.slice(-name.length).toLowerCase() === name)
  }

  private outputTakers(path: string): string[] {
    const name = baseName(path).toLowerCase()
    const takesOutput = (line: string): boolean =>
      line.toLowerCase().includes(name) && !PLAIN_LOAD.test(line)
    return this.index
      .withKey(`names ${/[\w.-]*$/.exec(name)![0]}`)
      .filter(other => this.codeOf(other).split('\n').some(takesOutput))
  }

  /** A script that has a function of the name calls its own. */
  private defines(workspace: Workspace, path: string, name: string): boolean {
    return (
      this.index.keysOf(path).includes(`defines ${name}`) &&
      workspace.outlineAt(path)?.functions.has(name) === true
    )
  }

  private reads(workspace: Workspace, path: string, name: string, writer: string): boolean {
    const { files } = workspace
    const isSpelt = this.wordsOf(path).has(`$${name}`)
    if (!isSpelt || !(files.sees(path, writer) || files.sees(writer, path))) return false
    const outline = workspace.outlineAt(path)
    if (!outline) return false
    const names = kept(this.read, path, () => variablesOf(workspace, outline, false))
    return names.has(name)
  }

  /** In lower case. A method has its dot, and a variable its `$` and no scope. */
  private wordsOf(path: string): ReadonlySet<string> {
    return kept(this.words, path, () => {
      const code = this.codeOf(path).toLowerCase()
      const variables = code.matchAll(/[$@]\{?(?:\w+:)?(\w+)/g)
      return new Set([
        ...(code.match(WORD) ?? []),
        ...(code.match(/\.\w+(?=\()/g) ?? []),
        ...Array.from(variables, ([, name]) => `$${name}`),
      ])
    })
  }

  private codeOf(path: string): string {
    return this.project.read(path)?.text.replace(COMMENT, '') ?? ''
  }
}

/** The variables that a script shares with others: those that it may change, or those that it may read. */
function variablesOf(workspace: Workspace, outline: Outline, isChanged: boolean): Set<string> {
  const names = new Set<string>()
  const visit = (node: Node): void => {
    if (node.kind === 'VariableExpression') names.add(variableName(node))
    if (node.kind !== 'FunctionDefinition' && node.kind !== 'TypeDefinition')
      forEachChild(node, visit)
  }
  visit(outline.script.parsed.ast)
  for (const routine of outline.routines) {
    const { outerAssigned, outerChanged, outerRead } = workspace.usageOf(routine)
    for (const name of isChanged ? [...outerAssigned, ...outerChanged] : outerRead) names.add(name)
  }
  const bare = [...names].map(name => name.slice(name.indexOf(':') + 1))
  return new Set(bare.filter(name => !AUTOMATIC.test(name)))
}
