// ForEach-Object and Where-Object.
import { collected, itemsOf, write } from '../../../dotnet/collections.js'
import { toBoolean } from '../../../dotnet/convert.js'
import { fail } from '../../../dotnet/failure.js'
import { memberOf, plainName, propertyOf } from '../extended/properties.js'
import { BINARY_OPERATORS, type BinaryOperator } from '../operators.js'
import { typeNamed } from '../types.js'
import type { Arguments } from './arguments.js'
import { SWITCH, VALUE, type CmdletParameter, type Filter } from './cmdlet.js'

const INPUTS = ['InputObject']
const PARALLEL = [
  'Parallel',
  'ThrottleLimit',
  'TimeoutSeconds',
  'AsJob',
  'UseNewRunspace',
  'RemainingScripts',
]

const EACH_MEMBER: Filter = {
  doc: 'A property of each item, or what a method of it gives.',
  parameters: {
    MemberName: { kind: 'name', position: 'next' },
    ArgumentList: { kind: 'value', position: 'rest', aliases: ['Args'] },
    InputObject: VALUE,
  },
  leftOut: ['Begin', 'Process', 'End', ...PARALLEL],
  inputs: INPUTS,
  start(args, next, runtime) {
    const name = plainName(
      args.text('MemberName') ?? fail('ForEach-Object needs a block or the name of a member'),
      runtime,
    )
    const values = itemsOf(args.values.get('ArgumentList'))
    if (values.length > 0 && !args.isNameWritten)
      fail("a method's name must be written out", 'not-allowed')
    return {
      process: item =>
        write(
          memberOf(item, name, args.isNameWritten ? values : undefined, runtime),
          next,
          runtime.budget,
        ),
    }
  },
}

export const FOR_EACH_OBJECT: Filter = {
  doc: 'Also `%` and `foreach`. Blocks, as `-Begin`, `-Process` and `-End` or by position; or `-MemberName` and `-ArgumentList`.',
  aliases: ['%', 'foreach'],
  parameters: {
    Begin: { kind: 'blocks' },
    Process: { kind: 'blocks', position: 'rest' },
    End: { kind: 'blocks' },
    InputObject: VALUE,
  },
  leftOut: ['MemberName', 'ArgumentList', ...PARALLEL],
  inputs: INPUTS,
  withoutBlock: EACH_MEMBER,
  start({ blocks }, next, runtime) {
    const each = [...(blocks.get('Process') ?? fail('ForEach-Object needs a block for each item'))]
    // Of several blocks with no names, the first begins, and if that leaves several, the last ends.
    const begin = blocks.get('Begin')?.[0] ?? (each.length > 1 ? each.shift() : undefined)
    const end = blocks.get('End')?.[0] ?? (each.length > 1 ? each.pop() : undefined)
    return {
      begin: () => begin?.write(undefined, runtime, next),
      process: item => each.forEach(block => block.write(item, runtime, next)),
      end: () => end?.write(undefined, runtime, next),
    }
  },
}

const COMPARISONS =
  'EQ NE GT LT GE LE Like NotLike Match NotMatch Contains NotContains In NotIn'.split(' ')
const OPERATORS = Object.fromEntries<CmdletParameter>(
  COMPARISONS.flatMap(name => [
    [name, { kind: 'switch', aliases: [`I${name}`] }],
    [`C${name}`, SWITCH],
  ]),
)

function comparing(operator: string, args: Arguments): BinaryOperator['run'] {
  if (!operator.startsWith('Is')) return BINARY_OPERATORS.require(`-${operator}`).run
  if (!args.isNameWritten) fail('the type must be written out, as in [int]', 'not-allowed')
  const type = typeNamed(args.text('Value')!.replace(/^\[(.*)\]$/, '$1'), false)
  return (value = null) => type.has(value) === (operator === 'Is')
}

const WHERE_PROPERTY: Filter = {
  doc: 'The items whose property passes a comparison.',
  parameters: {
    Property: { kind: 'text', position: 'next' },
    Value: { kind: 'name', position: 'next' },
    ...OPERATORS,
    Is: SWITCH,
    IsNot: SWITCH,
    Not: SWITCH,
    InputObject: VALUE,
  },
  leftOut: ['FilterScript'],
  inputs: INPUTS,
  start(args, next, runtime) {
    const name = plainName(
      args.text('Property') ?? fail('Where-Object needs a block or a property'),
      runtime,
    )
    const [operator, other] = [...args.values.keys()].filter(
      key => /^(?:Not|Is|IsNot)$/.test(key) || Object.hasOwn(OPERATORS, key),
    )
    if (other) fail(`give either -${operator} or -${other}`)
    if (operator && !args.isSet(operator)) fail(`-${operator} cannot be turned off`, 'not-allowed')
    const compare = operator && operator !== 'Not' ? comparing(operator, args) : undefined
    const value = args.values.get('Value')
    if (!compare !== (value === undefined)) fail('give both an operator and a value, or neither')
    return {
      process(item) {
        const property = propertyOf(item, name, runtime) ?? null
        const holds = toBoolean(compare ? compare(property, value, runtime) : property)
        if (holds !== (operator === 'Not')) next.push(item)
      },
    }
  },
}

export const WHERE_OBJECT: Filter = {
  doc: 'Also `?` and `where`. A block; or a property, alone, after `-Not`, or with a comparison operator or `-is` and a value.',
  aliases: ['?', 'where'],
  parameters: { FilterScript: { kind: 'blocks', position: 'next' }, InputObject: VALUE },
  leftOut: [],
  inputs: INPUTS,
  withoutBlock: WHERE_PROPERTY,
  start({ blocks }, next, runtime) {
    const [block] = blocks.get('FilterScript')!
    return {
      process(item) {
        if (toBoolean(collected(block.collect(item, runtime)) ?? null)) next.push(item)
      },
    }
  },
}
