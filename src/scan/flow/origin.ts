// Where text comes from, and who can choose it.
import type { Site } from './site.js'
import type { Texts } from './text.js'

/** `outside` text is chosen by a stranger or the user, and `local` text is the project's own. */
export type Trust = 'outside' | 'unknown' | 'local' | 'trusted'

export const WHO = ['stranger', 'user', 'unknown', 'maintainer'] as const
export type Who = (typeof WHO)[number]

/** Who chooses outside text of each kind. Reports and noiex.json hold these names: keep them. */
export const ORIGIN_KINDS = {
  request: 'stranger',
  'tool-argument': 'stranger',
  message: 'stranger',
  web: 'stranger',
  file: 'stranger',
  'file-name': 'stranger',
  directory: 'stranger',
  database: 'stranger',
  'event-log': 'stranger',
  ticket: 'stranger',
  commit: 'stranger',
  branch: 'stranger',
  /** A source that noiex.json names. */
  declared: 'stranger',
  parameter: 'user',
  prompt: 'user',
  environment: 'user',
  registry: 'user',
  /** An input of a run that is started by hand. */
  input: 'user',
  tag: 'user',
  folder: 'user',
  setting: 'user',
  tool: 'user',
  other: 'user',
} as const satisfies Record<string, Who>

export type OriginKind = keyof typeof ORIGIN_KINDS

export interface Origin {
  readonly trust: Trust
  readonly kind: OriginKind
  /** A noun phrase for messages: "the parameter $Name", "the text of a file". */
  readonly what: string
  /** Absent only for trusted text, which no trace shows. */
  readonly site?: Site
  /** The parameter, variable or expression that the text came in by. */
  readonly name?: string
  /** Set on a file's text or name that only the user, or an administrator, can have chosen. */
  readonly isUsers?: boolean
  /** Set while the text is the whole of a file that may be a script of the user's. */
  readonly mayBeScript?: boolean
  /** A parameter without a type can hold a script block as well as text. */
  readonly isUntyped?: boolean
  /** Set while the text is the whole body of a web reply. */
  readonly url?: Texts
  /** Set on text that stands for what a caller passes or leaves in an outer variable. With neither name, for any parameter. */
  readonly input?: { readonly parameter?: string; readonly variable?: string }
  /** Set on text that stands for what a call does which has not been followed: the callee. */
  readonly pending?: object
  /** For the host's own use: what it could look into to learn more about this text. */
  readonly lead?: object
}

export const DISTRUST: Readonly<Record<Trust, number>> = {
  trusted: 0,
  local: 1,
  unknown: 2,
  outside: 3,
}

export function whoOf({ trust, kind, isUsers }: Pick<Origin, 'trust' | 'kind' | 'isUsers'>): Who {
  if (trust === 'outside' && isUsers) return 'user'
  if (trust === 'outside' || kind === 'folder') return ORIGIN_KINDS[kind]
  return trust === 'unknown' ? 'unknown' : 'maintainer'
}
