// Encoding text for a URL or for HTML, and decoding it. The caller has paid for each character.
const ENTITY_RUNS: readonly (readonly [first: number, names: string])[] = [
  [34, 'quot - - - amp apos'],
  [60, 'lt - gt'],
  [
    160,
    `nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg plusmn sup2 sup3 acute micro para
    middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc
    Euml Igrave Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc Uuml Yacute THORN szlig
    agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc euml igrave iacute icirc iuml eth ntilde ograve oacute
    ocirc otilde ouml divide oslash ugrave uacute ucirc uuml yacute thorn yuml`,
  ],
  [
    913,
    'Alpha Beta Gamma Delta Epsilon Zeta Eta Theta Iota Kappa Lambda Mu Nu Xi Omicron Pi Rho - Sigma Tau Upsilon Phi Chi Psi Omega',
  ],
  [
    945,
    'alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigmaf sigma tau upsilon phi chi psi omega',
  ],
  [8194, 'ensp emsp - - - - - thinsp - - zwnj zwj lrm rlm'],
]

/** Each name is followed by its character. */
const OTHER_ENTITIES = `OEligŒ oeligœ ScaronŠ scaronš YumlŸ fnofƒ circˆ tilde˜ thetasymϑ upsihϒ pivϖ ndash– mdash— lsquo‘ rsquo’ sbquo‚
  ldquo“ rdquo” bdquo„ dagger† Dagger‡ bull• hellip… permil‰ prime′ Prime″ lsaquo‹ rsaquo› oline‾ frasl⁄ euro€ imageℑ weierp℘ realℜ
  trade™ alefsymℵ larr← uarr↑ rarr→ darr↓ harr↔ crarr↵ lArr⇐ uArr⇑ rArr⇒ dArr⇓ hArr⇔ forall∀ part∂ exist∃ empty∅ nabla∇ isin∈ notin∉
  ni∋ prod∏ sum∑ minus− lowast∗ radic√ prop∝ infin∞ ang∠ and∧ or∨ cap∩ cup∪ int∫ there4∴ sim∼ cong≅ asymp≈ ne≠ equiv≡ le≤ ge≥ sub⊂
  sup⊃ nsub⊄ sube⊆ supe⊇ oplus⊕ otimes⊗ perp⊥ sdot⋅ lceil⌈ rceil⌉ lfloor⌊ rfloor⌋ lang\u2329 rang\u232a loz◊ spades♠ clubs♣ hearts♥ diams♦`

let entities: Map<string, string> | undefined

function entityNamed(name: string): string | undefined {
  entities ??= new Map([
    ...ENTITY_RUNS.flatMap(([first, names]) =>
      names.split(/\s+/).map((each, at) => [each, String.fromCharCode(first + at)] as const),
    ),
    ...OTHER_ENTITIES.split(/\s+/).map(each => [each.slice(0, -1), each.slice(-1)] as const),
  ])
  return entities.get(name)
}

const MARKUP: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
}

/** Half a surrogate pair cannot be encoded. */
export function wellFormed(text: string): string {
  return text.replace(/\p{Cs}/gu, '\ufffd')
}

/** `special` matches the characters to encode, one at a time. */
export function encodeHtml(text: string, special: RegExp, apostrophe = '&#39;'): string {
  return text.replace(
    special,
    char =>
      MARKUP[char] ??
      (char === "'" ? apostrophe : /\p{Cs}/u.test(char) ? '\ufffd' : `&#${char.codePointAt(0)};`),
  )
}

export function decodeHtml(text: string): string {
  return text.replace(
    /&(?:#[xX]([\da-fA-F]+)|#[\t-\r ]*\+?(\d+)[\t-\r ]*|(\w+));/g,
    (written, hex?: string, decimal?: string, name?: string) => {
      if (name) return entityNamed(name) ?? written
      const code = hex ? parseInt(hex, 16) : Number(decimal)
      return code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff)
        ? written
        : String.fromCodePoint(code)
    },
  )
}

/** `special` matches the characters to encode, one at a time. */
export function encodeUrl(text: string, special: RegExp): string {
  return wellFormed(text).replace(special, char =>
    char < '\x80'
      ? `%${char.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`
      : encodeURIComponent(char),
  )
}

const TAIL = '%[89ab][\\da-f]'
/** One character in UTF-8; failing that, as much of one as there is; failing that, one byte. */
const ENCODED = new RegExp(
  `(%[0-7][\\da-f]|(?:%c[2-9a-f]|%d[\\da-f]|%e0%[ab][\\da-f]|%ed%[89][\\da-f]|%e[1-9a-cef]${TAIL}|(?:%f0%[9ab][\\da-f]|%f4%8[\\da-f]|%f[1-3]${TAIL})${TAIL})${TAIL})` +
    `|%e0%[ab][\\da-f]|%ed%[89][\\da-f]|%e[1-9a-cef]${TAIL}|(?:%f0%[9ab][\\da-f]|%f4%8[\\da-f]|%f[1-3]${TAIL})(?:${TAIL})?|%[\\da-f]{2}`,
  'gi',
)

/** What is not UTF-8 becomes `broken`, or stays as it is. */
export function decodeUrl(text: string, broken?: string): string {
  return text.replace(ENCODED, (written, whole?: string) =>
    whole ? decodeURIComponent(whole) : (broken ?? written),
  )
}
