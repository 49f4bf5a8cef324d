// Makes text of the rows of the source tables, and of the names that no table has.
import { environmentVariable } from '../../flow/environment.js'
import type { Site } from '../../flow/site.js'
import { fromOrigin, HARMLESS, isSuspect, type Texts } from '../../flow/text.js'
import { ONE_LINE, setting, unknown, type CiSource, type Grade } from '../../models/ci/source.js'

export function graded({ trust, kind, what, chars }: Grade, site: Site, name?: string): Texts {
  return trust === 'trusted' ? HARMLESS : fromOrigin({ trust, kind, what, site, name }, chars)
}

/** A regex's source for a text in which `*` stands for `wildcard`. */
export function globSource(glob: string, wildcard = '.*'): string {
  return glob.replace(/[\\^$.+?()[\]{}|]/g, '\\$&').replace(/\*+/g, wildcard)
}

export class SourceTable {
  private readonly patterns: readonly RegExp[]

  /** `normal` gives the spelling in which names are compared. Case never counts. */
  constructor(
    private readonly rows: readonly CiSource[],
    private readonly normal = (name: string): string => name,
  ) {
    this.patterns = rows.map(({ name }) => new RegExp(`^${globSource(normal(name))}$`, 'i'))
  }

  rowOf(name: string): CiSource | undefined {
    const wanted = this.normal(name)
    return this.rows[this.patterns.findIndex(pattern => pattern.test(wanted))]
  }

  lookUp(name: string, site: Site): Texts | undefined {
    const row = this.rowOf(name)
    return row && graded({ ...row, what: `${row.what} (${name})` }, site, name)
  }
}

const SECRET =
  /(token|password|passwd|pwd|secrets?|key|credentials?|thumbprint|connectionstring|(^|[_.-])(pat|sas))([_.-]?base64)?$/i

const ACCOUNT_ID = /(?:tenant|client|subscription|app(?:lication)?|account)[_.-]?id$/i

/** `GitHubPAT` is a secret, and `compat` is not. */
function isSecret(name: string): boolean {
  return SECRET.test(name) || /[a-z](?:PAT|SAS)$/.test(name)
}

/** Whether a step's result is named as the project's own text is: a secret, a version, a date, a hash or a number. */
export function isNamedAsOwn(name: string): boolean {
  const words = name.replace(/([a-z])([A-Z])/g, '$1 $2').toLowerCase()
  return (
    isSecret(name) ||
    /(version|semver|timestamp|checksum|digest)|(^|[^a-z])(ver|date|time|hash|sha\d*|commit|id|number|count)$/.test(
      words,
    )
  )
}

/** A variable that no file sets. It is set in the service's settings, by another tool, or by whoever starts the run. */
export function undeclared(name: string, site: Site, isSetting = false): Texts {
  if (!isSuspect(environmentVariable(name, site))) return HARMLESS
  const what = `the variable ${name}`
  const isSet = isSetting || isSecret(name) || ACCOUNT_ID.test(name)
  const grade = isSet ? setting(what) : unknown(what, 'environment', ONE_LINE)
  return graded(grade, site, name)
}
