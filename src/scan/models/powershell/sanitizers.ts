// What makes text safe in PowerShell, and for which place.
import { words } from '../../words.js'
import { rows, type SanitizerModel } from '../model.js'

export const SANITIZERS: readonly SanitizerModel[] = [
  { name: 'CodeGeneration::EscapeSingleQuotedStringContent', safeIn: 'single-quoted' },
  { name: 'CodeGeneration::EscapeFormatStringContent', safeIn: 'format' },
  { name: 'CodeGeneration::EscapeBlockCommentContent', safeIn: 'block-comment' },
  { name: 'WildcardPattern::Escape', safeIn: 'wildcard' },
  { name: 'Regex::Escape', safeIn: 'regex' },
  ...rows('Uri::EscapeDataString HttpUtility::UrlEncode WebUtility::UrlEncode', { safeIn: 'uri' }),
  ...rows('HttpUtility::HtmlEncode WebUtility::HtmlEncode SecurityElement::Escape', {
    safeIn: 'html',
  }),
  // Whatever they are given, these give a number, a flag, a date, a hash or the system's own text.
  ...rows(
    `Get-Date Get-Random New-Guid New-TimeSpan Get-FileHash Get-Culture Get-UICulture
     Get-Host Get-Module Get-ExecutionPolicy Get-PSDrive Get-PSCallStack Test-Path Test-Json Test-NetConnection
     Test-Connection Test-WSMan New-TemporaryFile New-SelfSignedCertificate hostname whoami
     Math::* BitConverter::* Environment::* Path::* RuntimeInformation::* Enum::* ProxyCommand::*
     Dns::GetHostName Forest::Get* Domain::Get* ActiveDirectorySite::Get* IPGlobalProperties::*
     Convert::To* *::Is* *::Exists *::Equals *::Compare* *::Try*
     .Contains* .StartsWith .EndsWith .IndexOf* .LastIndexOf* .Equals .CompareTo .Is* .Has* .Try*
     .Next .GetType .GetHashCode .ComputeHash .GetCertHashString .Should* .AddDays .AddHours
     .AddMinutes .AddSeconds .AddMilliseconds .AddMonths .AddYears .AddTicks .ToShort* .ToLong*
     .ToUniversalTime .ToLocalTime .ToFileTime* .ToInt* .ToUInt* .ExecuteNonQuery`,
    { safeIn: 'anywhere' },
  ),
]

export const NUMBER_TYPES = words(`int int16 int32 int64 long short uint uint16 uint32 uint64 ulong
  ushort byte sbyte double single float decimal bigint biginteger`)

/** No value of these types has free text in it. */
export const HARMLESS_TYPES =
  words(`bool boolean switch switchparameter guid datetime datetimeoffset
  timespan version semver semanticversion ipaddress physicaladdress securityidentifier cultureinfo
  type encoding consolecolor dayofweek consolekey platformid architecture actionpreference
  confirmimpact errorcategory authenticationmechanism registryhive registryview storelocation
  storename httpstatuscode webrequestmethod executionpolicy environmentvariabletarget specialfolder
  random stopwatch`)

/** How .NET names its enums. */
export const ENUM_NAME =
  /[a-z](?:mode|kind|type|options?|level|style|scope|rights|flags|access|attributes|status|state|priority|priorityclass|comparison)$/

/** Of .NET's own objects, these are numbers, dates, flags or hashes. Data can have any text there. */
export const HARMLESS_MEMBERS =
  words(`longlength ticks year month day hour minute second millisecond
  totaldays totalhours totalminutes totalseconds totalmilliseconds major minor exitcode processid
  linenumber success ispresent exists psiscontainer lastwritetime lastwritetimeutc creationtime
  creationtimeutc lastaccesstime thumbprint sid objectguid objectsid timecreated recordid`)

/** A directory or a mail service sets these itself, to a GUID, base64 or a plain word. */
export const SERVICE_IDS =
  words(`id objectid appid deviceid tenantid guid exchangeguid userid groupid
  principalid azureaddeviceid azureactivedirectorydeviceid skuid skupartnumber serviceplanid
  exchangeobjectid externaldirectoryobjectid objectclass conversationid`)

/** By attribute, the characters that Active Directory refuses in it. */
export const REFUSED_BY_DIRECTORY: ReadonlyMap<string, string> = new Map([
  ['samaccountname', '"/\\[]:;|=,+*?<>'],
])
