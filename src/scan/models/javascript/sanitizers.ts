// What makes text safe in JavaScript, and for which place.
import { words } from '../../words.js'
import { rows, type SanitizerModel } from '../model.js'
import { expand } from './names.js'

export interface JavaScriptSanitizer extends SanitizerModel {
  /** It is a test: its argument is safe where it gives true. */
  readonly isCheck?: boolean
  /** It takes a word or a list of words, and gives them quoted, with blanks between. */
  readonly takesWords?: boolean
}

const sanitizers = (
  names: string,
  columns: Omit<JavaScriptSanitizer, 'name'>,
): JavaScriptSanitizer[] => rows(expand(names), columns)

export const SANITIZERS: readonly JavaScriptSanitizer[] = [
  ...sanitizers('encodeURIComponent querystring.escape', { safeIn: 'uri' }),
  ...sanitizers('{lodash,validator,he}.escape escape-html', { safeIn: 'html' }),
  ...sanitizers('lodash.escapeRegExp escape-string-regexp RegExp.escape', { safeIn: 'regex' }),
  ...sanitizers(
    'shell-quote.quote shell-escape shlex.{quote,join} shescape.quote shescape.Shescape().quote{,All}',
    { safeIn: 'sh-word', takesWords: true },
  ),
  ...sanitizers('Object.prototype.toString.call', { safeIn: 'anywhere' }),
  ...sanitizers(
    `net.isIP{,v4,v6} uuid.validate
     validator.is{Int,Float,Numeric,Decimal,Alpha,Alphanumeric,UUID,IP,Port,FQDN,Hexadecimal,SemVer,MACAddress,Slug}
     validator.is{Boolean,MongoId,ISO8601}`,
    { safeIn: 'anywhere', isCheck: true },
  ),
]

/** The zod schemas, and the refinements of a string, that let no free text through. */
export const HARMLESS_SCHEMAS = words(`number int bigint boolean date null undefined nan nativeEnum
  uuid guid cuid cuid2 ulid nanoid ip ipv4 ipv6 cidr datetime time duration base64 base64url`)

/** Packages and globals that leave the objects which they are handed as they are, and run none of their text. */
export const INERT =
  words(`console debug util assert fs path os process JSON Math Error TypeError RangeError
  Promise Buffer fetch axios http https chalk winston pino semver expect @actions/core`)
