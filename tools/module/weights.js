// The table of src/module/jint/root-order.ts. Intl gives no weights, so they are found by comparing. The order is then that of
// the Node that builds the module, whatever machine runs it.
const [byLetter, byAccent, byCase] = ['base', 'accent', 'variant'].map(
  sensitivity => new Intl.Collator('en', { sensitivity }).compare,
)

const LAST = '\uffff'
const UNASSIGNED = '\u{10fffd}'
const CODES = 0x110000
const LISTED = /[^\p{Cn}\p{Co}\p{Cs}\uac00-\ud7a3]|[\ufffe\uffff]/u

/** U+034F weighs nothing, and keeps its neighbours from being read as one. */
const apart = parts => parts.join('\u034f')

export function weightsTable() {
  const all = Array.from({ length: CODES }, (_, code) => String.fromCodePoint(code))
  const characters = all.filter(character => LISTED.test(character))
  const sequences = contractionsAmong(characters)
  const { weights, unassigned } = weigh([...characters, ...sequences].sort(byCase))
  const blocks = Array.from({ length: CODES >> 8 }, () => [])
  for (const character of characters) {
    const [code, own] = [character.codePointAt(0), weights.get(character)]
    const isBare = own.length === 3 && own[1] === 1 && own[2] === 1
    blocks[code >> 8][code & 0xff] = isBare ? own[0] : own
  }
  const head = {
    unassigned,
    contractions: Object.fromEntries(sequences.map(text => [text, weights.get(text)])),
    continuations: [...new Set(sequences.flatMap(text => text.slice(1).split('')))].join(''),
  }
  return [head, ...blocks].map(line => JSON.stringify(line)).join('\n')
}

/** Some letters can be written in parts, and Thai and its kin write some vowels before the consonant that they follow. */
function contractionsAmong(characters) {
  const blockOf = character => character.codePointAt(0) >> 7
  const swapped = characters
    .filter(character => /\p{Logical_Order_Exception}/u.test(character))
    .flatMap(vowel =>
      characters.filter(next => blockOf(next) === blockOf(vowel)).map(next => vowel + next),
    )
  const inParts = characters.flatMap(text => [text.normalize('NFD'), text.normalize('NFKD')])
  return [...new Set([...swapped, ...inParts])].filter(
    text => [...text].length <= 3 && byCase(text, apart([...text])) !== 0,
  )
}

/** An element has one weight at each level. Every other text is spelt with elements. */
function weigh(sorted) {
  const marks = sorted.filter(text => byLetter(text, '') === 0 && byAccent(text, '') !== 0)
  const accents = elementsOf(marks, byAccent, marks.at(-1))
  const letters = elementsOf(
    sorted.filter(text => byLetter(text, '') !== 0),
    byLetter,
    LAST,
  )
  const unassigned = letters.findIndex(([first]) => byLetter(first, UNASSIGNED) > 0) + 1
  const weights = new Map()
  const cases = new Map()
  function add(group, letter, accent) {
    const plain = group.filter(text => text === group[0] || byAccent(text, group[0]) === 0)
    const runs = runsOf(plain, byCase)
    runs.forEach((run, at) => run.forEach(text => weights.set(text, [letter, accent, at + 1])))
    cases.set(group[0], firstOfEach(runs))
  }
  accents.forEach((group, at) => add(group, 0, at + 2))
  letters.forEach((group, at) => add(group, at + 1 + (at + 1 < unassigned ? 0 : CODES), 1))

  const alphabet = { weights, cases, letters: firstOfEach(letters), accents: firstOfEach(accents) }
  const rest = sorted.filter(text => !weights.has(text))
  const ranks = [byLetter, byAccent, byCase].map(
    compare =>
      new Map(runsOf(rest, compare).flatMap((run, at) => run.map(text => [text, (at + 1) / 1e5]))),
  )
  const spelt = new Map(rest.map(text => [text, spell(text, alphabet, ranks)]))
  const every = new Map([...weights, ...spelt])
  // A letter with its accent must weigh exactly what the two do.
  for (const text of rest) {
    const parts = [...text.normalize('NFD')]
    if (parts.every(part => every.has(part)) && byCase(apart(parts), text) === 0)
      every.set(
        text,
        parts.flatMap(part => every.get(part)),
      )
  }
  return { weights: every, unassigned }
}

function runsOf(sorted, compare) {
  const runs = []
  for (const text of sorted) {
    if (runs.length > 0 && compare(runs.at(-1)[0], text) === 0) runs.at(-1).push(text)
    else runs.push([text])
  }
  return runs
}

const firstOfEach = groups => groups.map(([first]) => first)

/** The groups that share one weight. What sorts between `a` and `a` with anything after it begins with `a`, and is longer. */
function elementsOf(sorted, compare, last) {
  const groups = []
  for (const run of runsOf(sorted, compare)) {
    if (groups.length === 0 || compare(run[0], apart([groups.at(-1)[0], last])) > 0)
      groups.push(run)
  }
  return groups
}

/** The last of the sorted `choices` that fits. */
function lastFitting(choices, fits) {
  let [low, high] = [0, choices.length]
  while (low < high) {
    const middle = (low + high) >> 1
    if (fits(choices[middle])) low = middle + 1
    else high = middle
  }
  return choices[low - 1]
}

/**
 * The letters, then the accents after each letter, then the case of each part: always the last choice that does not sort
 * after `text`. Where no element has the true weight, it is that of the nearest below, and a fraction from the text's rank.
 */
function spell(text, { weights, cases, letters, accents }, ranks) {
  const parts = []
  const between = (at, level) =>
    parts.flatMap((part, index) =>
      weights
        .get(part)
        .map((weight, own) =>
          index === at && own >= level ? weight + ranks[own].get(text) : weight,
        ),
    )

  for (const [level, compare, choices] of [
    [0, byLetter, letters],
    [1, byAccent, accents],
  ]) {
    const [last, start] = [choices.at(-1), parts.length > 0 ? 1 : 0]
    for (let place = start; compare(apart(parts), text) !== 0; place++) {
      if (place > parts.length) return between(parts.length - 1, level)
      const inserting = (...more) => compare(apart(parts.toSpliced(place, 0, ...more)), text)
      const choice = lastFitting(choices, each => inserting(each) <= 0)
      if (choice === undefined) continue
      const isBetween = inserting(choice, last, last) < 0
      parts.splice(place, 0, choice)
      if (isBetween) return between(place, level)
    }
  }
  const choices = parts.map(part => cases.get(part))
  for (let at = 0; at < parts.length; at++) {
    const fits = choice => byCase(apart(parts.with(at, choice)), text) <= 0
    parts[at] = lastFitting(choices[at], fits) ?? parts[at]
    const highest = parts.map((part, index) => (index > at ? choices[index].at(-1) : part))
    if (byCase(apart(highest), text) < 0 || !fits(parts[at])) return between(at, 2)
  }
  return parts.flatMap(part => weights.get(part))
}
