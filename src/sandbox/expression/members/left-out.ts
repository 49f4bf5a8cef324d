// An unknown property is $null. A member that .NET has and the permits lack is not unknown, so it must be refused instead.
import { DictionaryView } from '../../../dotnet/collections.js'
import { INTRINSIC_MEMBERS } from '../../../dotnet/convert.js'
import { ArrayValue, Dictionary, typeName, type Value } from '../../../dotnet/value.js'

const EVERYWHERE = ['GetType', 'GetHashCode', 'Equals', 'ToString', ...INTRINSIC_MEMBERS].join('|')
const CONVERTIBLE =
  'GetTypeCode|To(?:Boolean|S?Byte|Char|DateTime|Decimal|Double|U?Int(?:16|32|64)|Single|Type)'
const SERIALIZABLE = 'GetObjectData|OnDeserialization'
const COLLECTION = 'CopyTo|GetEnumerator|IsSynchronized|SyncRoot'
const CHANGEABLE = `${COLLECTION}|Add|Clear|Remove|Item|IsFixedSize|IsReadOnly`
const LIST = `${CHANGEABLE}|Insert|RemoveAt`

const NUMBER = `${CONVERTIBLE}|${SERIALIZABLE}|TryFormat|Get\\w*(?:ByteCount|BitLength)|(?:Try)?Write\\w*Endian`

const LEFT_OUT: Readonly<Record<string, string>> = {
  String: `${CONVERTIBLE}|Clone|(?:Try)?CopyTo|EnumerateRunes|GetEnumerator|GetPinnableReference|IsNormalized`,
  Array: `${LIST}|Address|Clone|CompareTo|Initialize|LastIndexOf|[GS]et(?:Value)?|Get(?:Long)?Length|Get(?:Lower|Upper)Bound`,
  KeyCollection: COLLECTION,
  ValueCollection: COLLECTION,
  OrderedDictionaryKeyValueCollection: LIST,
  Hashtable: `${CHANGEABLE}|${SERIALIZABLE}|Clone`,
  OrderedDictionary: `${LIST}|${SERIALIZABLE}|AsReadOnly`,
  PSCustomObject: EVERYWHERE,
  DateTime: `${NUMBER}|Deconstruct|GetDateTimeFormats|ToBinary|ToOADate|Nanosecond|DisplayHint`,
  TimeSpan: 'TryFormat|Nanoseconds|Total(?:Micro|Nano)seconds',
  Version: 'Clone|TryFormat|(?:Major|Minor)Revision',
  Decimal: `${NUMBER}|Scale`,
  BigInteger: `${NUMBER}|ToByteArray|TryWriteBytes|Is(?:Even|One|PowerOfTwo|Zero)|Sign`,
}

const patterns = new Map<string, RegExp>()

export function isLeftOut(value: Value, name: string): boolean {
  const isArray = value instanceof ArrayValue && !(value instanceof DictionaryView)
  const type = isArray ? 'Array' : value instanceof Dictionary ? value.type : typeName(value)!
  let pattern = patterns.get(type)
  if (!pattern) {
    const accessors = type === 'PSCustomObject' ? '' : '|[gs]et_\\w+'
    patterns.set(
      type,
      (pattern = new RegExp(
        `^(?:${EVERYWHERE}|${LEFT_OUT[type] ?? `${NUMBER}|HasFlag`}${accessors})$`,
        'i',
      )),
    )
  }
  return pattern.test(name)
}
