// Names that suggest a number, an id or an address. Such a guess makes text of unknown origin a note, and no more.
import { words } from '../words.js'
import { faint, mapHoles, type Texts } from './text.js'

const PLAIN_MEMBERS = words(`id index number port width height timeout driveletter disknumber
  partitionnumber buildnumber serialnumber ifindex interfaceindex ipaddress ipv4address ipv6address
  macaddress ipaddresstostring domain dnsroot fqdn hostname dnshostname computername machinename
  netbiosname architecture osarchitecture`)
const PLAIN_ENDING =
  /(?:version|size|(?<!ac)count|productkey|(?:_|[gu]u|ud|tenant|client|subscription|object|process)id)$/i
const PLAIN_WORDS =
  words(`id ids pid pids sid sids guid uuid udid index count number port version sha
  hash thumbprint size bytes seconds year arch architecture ip fqdn hostname letter`)
const LAST_WORD = /(?:[A-Z]?[a-z]+|[A-Z]+s?)$/

export function asMemberNamed(texts: Texts, key: string): Texts {
  return PLAIN_MEMBERS.has(key.toLowerCase()) || PLAIN_ENDING.test(key) ? faint(texts) : texts
}

export function isPlainVariable(name: string): boolean {
  return PLAIN_WORDS.has(LAST_WORD.exec(name.slice(-20))?.[0].toLowerCase() ?? '')
}

/** What such a variable is given. A caller's text stays as it is: anything can be passed for an id. */
export function inPlainVariable(texts: Texts): Texts {
  return mapHoles(texts, hole =>
    hole.origin.trust === 'unknown' && !hole.origin.input ? { ...hole, isFaint: true } : hole,
  )
}
