import { dateFromJs } from '../dotnet/time/date-time.js'
import { toLocal, type Place } from '../dotnet/time/zone.js'
import type { DateTime } from '../dotnet/value.js'
import { instant, type Settings } from './options.js'

const WITHOUT_OFFSET = /^(\d{4}-\d\d-\d\d)(?:[T ]([\d:.]+))?$/

/** Reads the clock, in local time. Text that has no offset is local time already, whatever the machine's zone. */
export function currentTime({ now = Date.now }: Settings, place: Place): DateTime {
  const given = typeof now === 'function' ? now() : now
  const [, day, time = '00:00'] = (typeof given === 'string' && WITHOUT_OFFSET.exec(given)) || []
  return day
    ? dateFromJs(instant(`${day}T${time}Z`), 'Local')
    : toLocal(dateFromJs(instant(given)), place)
}
