// Numbers, Booleans, characters, enum members and versions.
import type { Context } from '../../../dotnet/context.js'
import { fail } from '../../../dotnet/failure.js'
import { formatValue, isFormattable } from '../../../dotnet/format/value.js'
import { areSame, compareSame } from '../../../dotnet/operators/compare.js'
import { dotnetText } from '../../../dotnet/text.js'
import { Char, typeName, Version, type EnumValue, type Value } from '../../../dotnet/value.js'
import {
  ANY,
  AS_INT,
  method,
  NULL,
  overload,
  permits,
  property,
  STRING,
  type Method,
  type Property,
} from './overloads.js'

/** Their CompareTo gives the difference, and not only its sign. */
const SMALL_TYPES = ['Char', 'SByte', 'Byte', 'Int16', 'UInt16']

function compareTo(self: Value, other: Value, context: Context): Value | undefined {
  const type = typeName(self)!
  if (type !== typeName(other)) return undefined
  if (SMALL_TYPES.includes(type)) return code(self) - code(other)
  return Math.sign(compareSame(self, other, context)) | 0
}

function code(value: Value): number {
  return value instanceof Char
    ? value.text.charCodeAt(0)
    : Number((value as { value: bigint }).value)
}

function format(self: Value, pattern: string, context: Context): string | undefined {
  return isFormattable(self) && !(self instanceof Version)
    ? formatValue(self, pattern, context)
    : undefined
}

function versionStart(version: Version, count: number): string {
  const parts = [version.major, version.minor, version.build, version.revision].filter(
    part => part >= 0,
  )
  return count >= 0 && count <= parts.length
    ? parts.slice(0, count).join('.')
    : fail(`this version has ${parts.length} parts`)
}

export const SCALAR_METHODS = permits<Method<Value>>(
  'Methods of every other single value',
  'a method of this value',
  {
    CompareTo: method(
      '`(value)`, of the same type.',
      overload([ANY], (self, [other], context) => compareTo(self, other, context)),
    ),
    Equals: method(
      '`(value)`, of the same type or a string.',
      overload([ANY], (self, [other], context) =>
        typeName(self) === typeName(other) || typeof other === 'string' || other === null
          ? areSame(self, other, context)
          : undefined,
      ),
    ),
    ToString: method(
      '`(format?)`, in the culture. A version takes the number of its parts.',
      overload([], (self, _, context) => dotnetText(self, context)),
      (self, args, context) =>
        self instanceof Version && args.length === 1
          ? versionStart(self, AS_INT(args[0], context)!)
          : undefined,
      overload([STRING], (self, [pattern], context) => format(self, pattern, context)),
      overload([STRING, NULL], (self, [pattern], context) => format(self, pattern, context)),
    ),
  },
)

export const VERSION_PROPERTIES = permits<Property<Version>>(
  'Properties of versions',
  'a property of a version',
  {
    Major: property('The first part.', version => version.major),
    Minor: property('The second part.', version => version.minor),
    Build: property('The third part, or -1.', version => version.build),
    Revision: property('The fourth part, or -1.', version => version.revision),
  },
)

export const ENUM_PROPERTIES = permits<Property<EnumValue>>(
  'Properties of enum members',
  'a property of an enum member',
  {
    value__: property('Its number.', member => member.value),
  },
)
