import { DictionaryView, lookUp } from '../../../dotnet/collections.js'
import { reserve, type Context } from '../../../dotnet/context.js'
import { fail } from '../../../dotnet/failure.js'
import { areSame } from '../../../dotnet/operators/compare.js'
import { itemText } from '../../../dotnet/text.js'
import {
  ArrayValue,
  integer,
  type Dictionary,
  type Entry,
  type Value,
} from '../../../dotnet/value.js'
import {
  ANY,
  method,
  overload,
  permits,
  property,
  type Method,
  type Parameter,
  type Property,
} from './overloads.js'

const KEY: Parameter<Value> = value => (value === null ? fail('a key cannot be $null') : value)

function placeOf(items: readonly Value[], wanted: Value, context: Context): number {
  context.budget.step(items.length)
  return items.findIndex(item => areSame(item, wanted, context))
}

function view(table: Dictionary, part: keyof Entry, { budget }: Context): DictionaryView {
  reserve(table.size, budget)
  return new DictionaryView(table, part)
}

function hashtable(table: Dictionary): Dictionary {
  return table.type === 'Hashtable' ? table : fail('an [ordered] dictionary has only Contains')
}

const COUNT = property<ArrayValue>('The number of items.', array => array.count)

export const ARRAY_PROPERTIES = permits<Property<ArrayValue>>(
  'Properties of arrays',
  'a property of an array',
  {
    Count: COUNT,
    Length: COUNT,
    LongLength: property('The number of items, as an Int64.', array =>
      integer('Int64', BigInt(array.items.length)),
    ),
    Rank: property('1.', () => 1),
  },
)

export const ARRAY_METHODS = permits<Method<ArrayValue>>(
  'Methods of arrays',
  'a method of an array',
  {
    Contains: method(
      '`(value)`: type and case count.',
      overload([ANY], ({ items }, [value], context) => placeOf(items, value, context) >= 0),
    ),
    IndexOf: method(
      '`(value)`: type and case count.',
      overload([ANY], ({ items }, [value], context) => placeOf(items, value, context)),
    ),
  },
)

export const TABLE_PROPERTIES = permits<Property<Dictionary>>(
  'Properties of hashtables',
  'a property of a hashtable',
  {
    Count: property('The number of entries.', table => table.size),
    Keys: property('In the order in which they were written.', (table, context) =>
      view(table, 'key', context),
    ),
    Values: property('In the order in which they were written.', (table, context) =>
      view(table, 'value', context),
    ),
  },
)

export const TABLE_METHODS = permits<Method<Dictionary>>(
  'Methods of hashtables',
  'a method of a hashtable',
  {
    Contains: method(
      '`(key)`.',
      overload([KEY], (table, [key], { budget }) => lookUp(table, key, budget) !== undefined),
    ),
    ContainsKey: method(
      '`(key)`.',
      overload(
        [KEY],
        (table, [key], { budget }) => lookUp(hashtable(table), key, budget) !== undefined,
      ),
    ),
    ContainsValue: method(
      '`(value)`: type and case count.',
      overload(
        [ANY],
        (table, [value], context) =>
          placeOf(view(hashtable(table), 'value', context).items, value, context) >= 0,
      ),
    ),
    Item: method(
      '`(key)`: a key that is text.',
      overload([KEY], (table, [key], { budget }) =>
        typeof key === 'string' ? (lookUp(table, key, budget) ?? null) : undefined,
      ),
    ),
  },
)

export const CONTAINER_METHODS = permits<Method<ArrayValue | Dictionary>>(
  'Methods of arrays, hashtables and objects',
  'a method of this value',
  {
    ToString: method(
      'The name of the type; for an object, empty text.',
      overload([], (self, _, { budget }) => itemText(self, budget)),
    ),
  },
)
