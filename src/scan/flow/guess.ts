// Names that suggest a number, an id or an address. Such a guess makes text of unknown origin a note, and no more.
import { faint, mapHoles, type Texts } from './text.js'

const PLAIN_MEMBER =
  /^(?:id|guid|uuid|index|number|port|width|height|timeout|version|driveletter|(?:disk|partition|build)number|(?:if|interface)index|(?:ip(?:v[46])?|mac)address(?:tostring)?|\w*(?:version|guid|(?<!ac)count|size|productkey)|domain|dnsroot|fqdn|(?:(?:dns)?host|computer|machine|netbios)name|serialnumber|(?:os)?architecture)$/i
const PLAIN_WORD =
  /^(?:[ps]?ids?|[gu]uid|index|count|number|port|version|sha|hash|thumbprint|size|bytes|seconds|year|arch|architecture|ip|fqdn|hostname|letter)$/i
const LAST_WORD = /(?:[A-Z]?[a-z]+|[A-Z]+s?)$/

export function asMemberNamed(texts: Texts, key: string): Texts {
  return PLAIN_MEMBER.test(key) ? faint(texts) : texts
}

export function isPlainVariable(name: string): boolean {
  return PLAIN_WORD.test(LAST_WORD.exec(name.slice(-20))?.[0] ?? '')
}

/** What such a variable is given. A caller's text stays as it is: anything can be passed for an id. */
export function inPlainVariable(texts: Texts): Texts {
  return mapHoles(texts, hole =>
    hole.origin.trust === 'unknown' && !hole.origin.input ? { ...hole, isFaint: true } : hole,
  )
}
