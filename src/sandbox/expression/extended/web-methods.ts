import { isFormattable } from '../../../dotnet/format/value.js'
import {
  decodeHtml,
  decodeUrl,
  encodeHtml,
  encodeUrl,
  wellFormed,
} from '../../../dotnet/strings/web.js'
import { dotnetText } from '../../../dotnet/text.js'
import { method, NULL, overload, type Method } from '../members/overloads.js'
import { TEXT } from './text-parameter.js'

function coding(doc: string, code: (text: string) => string): Method<null> {
  return method(
    `\`(text)\`: ${doc}`,
    overload([TEXT], (_, [text], { budget }) => {
      budget.step(text.length)
      const result = code(text)
      budget.allocate(result.length)
      return result
    }),
  )
}

/** Where .NET has other overloads, which would take $null, or a number as bytes. */
function textOnly({ doc, overloads: [only] }: Method<null>): Method<null> {
  return method(doc, (self, args, context) =>
    typeof args[0] === 'string' ? only(self, args, context) : undefined,
  )
}

const HTML_ENCODE = coding('markup, U+00A0 to U+00FF and what lies past U+FFFF.', text =>
  encodeHtml(text, /[&<>"'\xa0-\xff\p{Cs}\u{10000}-\u{10ffff}]/gu),
)
const HTML_DECODE = coding("numbers and HTML 4's names.", decodeHtml)
const formEncoded = (text: string) => encodeUrl(text, /[^\w.!*() -]/gu).replaceAll(' ', '+')
const formDecoded = (text: string) => decodeUrl(text.replaceAll('+', ' '), '\ufffd')

function unitsDecoded(text: string): string {
  const parts = text.split(/%u([\da-fA-F]{4})/)
  const decoded = parts.map((part, at) =>
    at % 2 ? String.fromCharCode(parseInt(part, 16)) : formDecoded(part),
  )
  return wellFormed(decoded.join(''))
}

export const WEB_METHODS: Readonly<Record<string, Method<null>>> = {
  '[uri]::EscapeDataString': coding('all but letters, digits and `-._~`.', text =>
    encodeUrl(text, /[^\w.~-]/gu),
  ),
  '[uri]::EscapeUriString': coding('what no URL may hold.', text =>
    encodeUrl(text, /[^\w.~!#$&'()*+,/:;=?@[\]-]/gu),
  ),
  '[uri]::UnescapeDataString': coding('`+` stays.', text => decodeUrl(text)),
  '[Net.WebUtility]::UrlEncode': coding('a space is `+`.', formEncoded),
  '[Net.WebUtility]::UrlDecode': coding('`+` is a space.', formDecoded),
  '[Net.WebUtility]::HtmlEncode': HTML_ENCODE,
  '[Web.HttpUtility]::HtmlEncode': method(
    HTML_ENCODE.doc,
    overload([NULL], () => null),
    // This one takes any object, and so follows the culture.
    (self, args, context) =>
      HTML_ENCODE.overloads[0](
        self,
        args.map(value => (isFormattable(value) ? dotnetText(value, context) : value)),
        context,
      ),
  ),
  '[Net.WebUtility]::HtmlDecode': HTML_DECODE,
  '[Web.HttpUtility]::HtmlDecode': HTML_DECODE,
  '[Web.HttpUtility]::HtmlAttributeEncode': coding('quotes, `&` and `<`.', text =>
    encodeHtml(text, /[&<"']/g),
  ),
  '[Web.HttpUtility]::UrlEncode': textOnly(
    coding('a space is `+`, and the digits are in lower case.', text =>
      formEncoded(text).replace(/%../g, code => code.toLowerCase()),
    ),
  ),
  '[Web.HttpUtility]::UrlDecode': textOnly(
    coding('`+` is a space, and `%u20AC` is read too.', unitsDecoded),
  ),
  '[Security.SecurityElement]::Escape': coding("XML's five characters.", text =>
    encodeHtml(text, /[&<>"']/g, '&apos;'),
  ),
}
